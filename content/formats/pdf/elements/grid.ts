import type { XmlElement } from "../../../xml/index.ts";

export interface Cell {
  /** Nothing for a gap in a short row. */
  element: XmlElement | undefined;
  column: number;
  colspan: number;
  rowspan: number;
}

/** A table as a full rectangle. Each row lists the cells that start in it. */
export interface Grid {
  columns: number;
  head: Cell[][];
  /** With the foot at its end. */
  body: Cell[][];
}

const MOST_COLUMNS = 200;

function spanOf(cell: XmlElement, name: string, most: number): number {
  return Math.max(1, Math.min(Number.parseInt(cell.attr(name) ?? "", 10) || 1, most));
}

/** Places the cells of one group of rows, which no span may leave. `taken` gets the columns that each row fills. */
function place(rows: XmlElement[], taken: boolean[][]): Cell[][] {
  const filled = rows.map((): boolean[] => []);
  taken.push(...filled);
  return rows.map((row, y) => {
    let column = 0;
    return row.elements().map((element) => {
      while (filled[y]?.[column]) column++;
      const wanted = spanOf(element, "colspan", MOST_COLUMNS);
      let colspan = 1;
      while (colspan < wanted && !filled[y]?.[column + colspan]) colspan++;
      const rowspan = spanOf(element, "rowspan", rows.length - y);
      for (const line of filled.slice(y, y + rowspan)) for (let x = 0; x < colspan; x++) line[column + x] = true;
      return { element, column, colspan, rowspan };
    });
  });
}

export function gridOf(table: XmlElement): Grid {
  const groups = (name: string): XmlElement[][] => table.elements(name).map((group) => group.elements("tr"));
  const taken: boolean[][] = [];
  const head = groups("thead").flatMap((rows) => place(rows, taken));
  const body = [table.elements("tr"), ...groups("tbody"), ...groups("tfoot")].flatMap((rows) => place(rows, taken));
  const columns = taken.reduce((most, line) => Math.max(most, line.length), 0);
  for (const [y, row] of [...head, ...body].entries()) {
    for (let column = 0; column < columns; column++) {
      if (!taken[y]?.[column]) row.push({ element: undefined, column, colspan: 1, rowspan: 1 });
    }
    row.sort((a, b) => a.column - b.column);
  }
  return body.length > 0 ? { columns, head, body } : { columns, head: [], body: head };
}
