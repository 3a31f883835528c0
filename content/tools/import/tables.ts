import type { XmlElement } from "../../xml/index.ts";
import { cnxml, fill } from "./manuscript.ts";

export interface Cell {
  blocks: XmlElement[];
  /** Counted from 0. */
  column: number;
  columns: number;
  rows: number;
  align?: string | undefined;
}

/** Word allows 63, and a wrong span must not fill the memory. */
export const MAX_COLUMNS = 200;

/** A CALS table. Each row lists the cells that begin in it. */
export function tableOf(given: Cell[][], headRows: number, summary = ""): XmlElement | undefined {
  // CNXML has no row without a cell of its own.
  const rows = given.filter((cells) => cells.length > 0);
  const keptIn = (from: number, count: number): number =>
    given.slice(from, from + count).filter((cells) => cells.length > 0).length;
  const spans = new Map(
    given.flatMap((cells, index) => cells.map((cell) => [cell, cell.rows > 1 ? keptIn(index, cell.rows) : 1] as const)),
  );
  if (rows.length === 0) return undefined;
  const width = rows.flat().reduce((most, { column, columns }) => Math.max(most, column + columns), 1);
  const isRegular = rows.every((cells) =>
    cells.every(({ column, columns, rows: down }, index) => column === index && columns === 1 && down === 1),
  );
  const written = rows.map((cells) =>
    cnxml(
      "row",
      {},
      cells.map((cell) => {
        const { column, columns, align } = cell;
        const place =
          columns > 1
            ? { namest: `c${column + 1}`, nameend: `c${column + columns}` }
            : { colname: !isRegular && `c${column + 1}` };
        return fill(
          cnxml("entry", { ...place, morerows: (spans.get(cell) ?? 1) - 1 || undefined, align }),
          cell.blocks,
        );
      }),
    ),
  );
  // No cell may reach from the head into the body, and the body needs a row.
  let head = keptIn(0, headRows);
  for (let index = 0; index < head && index < rows.length; index++) {
    for (const cell of rows[index] ?? []) head = Math.max(head, index + (spans.get(cell) ?? 1));
  }
  if (head >= rows.length) head = 0;
  const columns = isRegular
    ? []
    : Array.from({ length: width }, (_, index) => cnxml("colspec", { colnum: index + 1, colname: `c${index + 1}` }));
  const group = cnxml(
    "tgroup",
    { cols: width },
    columns,
    head > 0 && cnxml("thead", {}, written.slice(0, head)),
    cnxml("tbody", {}, written.slice(head)),
  );
  return cnxml("table", { class: "unnumbered", summary }, group);
}
