import type { XmlElement } from "../../../xml/index.ts";

export interface Cell {
  /** Nothing for a column that the row skips. */
  entry: XmlElement | undefined;
  columns: number;
  rows: number;
  /** The `spanspec` and the `colspec` that speak for it, the nearer first. */
  specs: XmlElement[];
}

/** HTML's own limit on `colspan`. */
const MAX_COLUMNS = 1000;

/** CALS places and stretches cells by the names of columns. HTML counts them. */
export function layOut(part: XmlElement): { row: XmlElement; cells: Cell[] }[] {
  const group = part.parent ?? part;
  const numbers = columnNumbers(part.child("colspec") ? part : group);
  const spans = new Map(group.elements("spanspec").map((spec) => [spec.attr("spanname"), spec]));
  const width = widthOf(group);
  const specs = [...numbered(part), ...numbered(group)];
  const specsAt = (column: number): XmlElement[] => specs.flatMap(([at, spec]) => (at === column ? [spec] : []));
  /** For each column, the first row that no cell from above reaches into. */
  const freeFrom: number[] = [];
  return part.elements("row").map((row, rowIndex) => {
    const isTaken = (column: number): boolean => (freeFrom[column] ?? 0) > rowIndex;
    const entries = row.elements().map((entry) => {
      const range = spans.get(entry.attr("spanname") ?? "") ?? entry;
      const start = numbers.get(range.attr("namest") ?? entry.attr("colname"));
      const end = numbers.get(range.attr("nameend"));
      const columns = start !== undefined && end !== undefined && end > start ? end - start + 1 : 1;
      return {
        entry,
        range,
        start,
        columns,
        rows: Math.max(0, Number.parseInt(entry.attr("morerows") ?? "", 10) || 0) + 1,
      };
    });
    // A full row has no gaps, whatever its cells say of their places.
    let gaps =
      width - entries.reduce((sum, { columns }) => sum + columns, freeFrom.filter((free) => free > rowIndex).length);
    const cells: Cell[] = [];
    let column = 0;
    for (const { start = 0, range, ...cell } of entries) {
      for (; isTaken(column) || (column < start && gaps > 0); column++) {
        if (!isTaken(column) && gaps-- > 0)
          cells.push({ entry: undefined, columns: 1, rows: 1, specs: specsAt(column) });
      }
      cells.push({ ...cell, specs: [...(range === cell.entry ? [] : [range]), ...specsAt(column)] });
      for (const end = column + cell.columns; column < end; column++) freeFrom[column] = rowIndex + cell.rows;
    }
    return { row, cells };
  });
}

/** The `colspec` of each column of a group, where it has one. */
export function columnSpecs(group: XmlElement): (XmlElement | undefined)[] {
  const specs = new Map(numbered(group).reverse());
  return Array.from({ length: widthOf(group) || specs.size }, (_, column) => specs.get(column));
}

function widthOf(group: XmlElement): number {
  return Math.max(0, Math.min(Number.parseInt(group.attr("cols") ?? "", 10) || 0, MAX_COLUMNS));
}

function columnNumbers(parent: XmlElement): Map<string | undefined, number> {
  const named = numbered(parent).filter(([, spec]) => spec.attr("colname"));
  return new Map(named.reverse().map(([column, spec]) => [spec.attr("colname"), column]));
}

/** From 0. A `colspec` without a number follows the one before it. */
function numbered(parent: XmlElement): [column: number, spec: XmlElement][] {
  let number = 0;
  return parent.elements("colspec").map((spec) => {
    number = Math.max(1, Math.min(Number.parseInt(spec.attr("colnum") ?? "", 10) || number + 1, MAX_COLUMNS));
    return [number - 1, spec];
  });
}
