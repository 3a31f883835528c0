import { askedWidths, type GridRow, sum, withLeastWidths } from "../../../book/index.ts";
import type { XmlElement } from "../../../xml/index.ts";
import { columnNeeds, linesIn, type MeasuredCell, measureCells, PADDING } from "../extent.ts";
import type { Scope } from "../scope.ts";

export interface Columns {
  /** Of the text, in points. */
  size: number;
  /** With their padding, in points. */
  widths: number[];
  /** Of each row: an estimate, in points. */
  heights: number[];
  /** For a table that is too wide even in the smallest type: the columns of each of the tables that it must become. */
  bands: number[][] | undefined;
}

/** In points: the size below which programs are broken and pictures made small, and the size below which nothing is set. */
const [SMALL, SMALLEST] = [7.5, 6.5];

/**
 * Shares out the width as a browser does. Typst's own sharing lets long words run into the next cell, and never makes
 * the text smaller for a table that has too many columns. `table` is not given for a band, which has no widths of its own.
 */
export function columnsOf(table: XmlElement | undefined, grid: GridRow[], scope: Scope): Columns {
  const usual = { ...scope, size: Math.min(scope.size, scope.writer.design.fonts.size * 0.9) };
  const rows = measureCells(grid, usual);
  // A program must not squeeze the prose beside it to a word a line.
  if (rows.flat().some(({ tight, least }) => least > tight + 4))
    for (const cell of rows.flat()) cell.least = Math.max(cell.least, Math.min(cell.most, Math.sqrt(cell.total), 10));
  const count = grid[0]?.cells.length ?? 0;
  const [tight, wanted, most] = (["tight", "least", "most"] as const).map((key) => columnNeeds(rows, count, key)) as [
    number[],
    number[],
    number[],
  ];
  const fitting = (needs: number[]): number => scope.width / sum(needs);
  const size = Math.min(usual.size, Math.max(fitting(wanted), Math.min(SMALL, fitting(tight))));
  const room = scope.width / size;
  const least = withLeastWidths(wanted, tight, room);
  const wishes = most.map((width, x) => Math.max(0, width - (least[x] ?? 0)));
  // A table is lowest when the widths of its columns go with the square roots of how much they hold.
  const totals = Array<number>(count).fill(1);
  for (const cell of rows.flat())
    if (cell.columnSpan === 1) totals[cell.column] = (totals[cell.column] ?? 0) + cell.total;
  const granted = share(wishes, totals.map(Math.sqrt), room - sum(least));
  const asked = table && askedWidths(table, count, scope.width)?.map((width) => width / size);
  const shared = asked ? withLeastWidths(asked, least, room) : least.map((width, x) => width + (granted[x] ?? 0));
  const widths = table?.hasClass("full-width") ? shared.map((width) => (width * room) / sum(shared)) : shared;
  const linesOf = (cell: MeasuredCell): number =>
    linesIn(cell, sum(widths.slice(cell.column, cell.column + cell.columnSpan)) - PADDING) / cell.rowSpan;
  const heights = rows.map((row) => (Math.max(1, ...row.map(linesOf)) + 0.6) * size * 1.25);
  const tooSmall = size < Math.min(SMALLEST, usual.size) - 0.01 && count > 1;
  const bands = tooSmall ? bandsOf(tight, scope.width / Math.min(SMALL, usual.size), namesRows(grid)) : undefined;
  return { size, widths: widths.map((width) => width * size), heights, bands };
}

/** Whether the first column seems to say what each row is. */
function namesRows(grid: GridRow[]): boolean {
  return grid.some(({ cells: [first] }) => first?.isHead || /\p{L}/u.test(first?.element?.text() ?? ""));
}

/** Each band has the column that names the rows, unless that takes too much of the room. */
function bandsOf(needs: number[], room: number, named: boolean): number[][] {
  const stub = named && (needs[0] ?? 0) < room / 4 ? [0] : [];
  const widthOf = (band: number[]): number => sum(band.map((column) => needs[column] ?? 0));
  const fill = (limit: number): number[][] => {
    const bands: number[][] = [];
    for (let column = stub.length; column < needs.length; column++) {
      const last = bands.at(-1);
      if (last && widthOf([...last, column]) <= limit) last.push(column);
      else bands.push([...stub, column]);
    }
    return bands;
  };
  const fewest = fill(room);
  return [0.6, 0.7, 0.8, 0.9].map((part) => fill(room * part)).find(({ length }) => length === fewest.length) ?? fewest;
}

/** Gives out the spare room by weight, and to no column more than it wishes. */
function share(wishes: number[], weights: number[], spare: number): number[] {
  const columns = wishes.map((wish, x) => ({ wish, weight: weights[x] ?? 1, granted: 0 }));
  let [room, weight] = [spare, sum(weights)];
  for (const column of columns.toSorted((a, b) => a.wish / a.weight - b.wish / b.weight)) {
    column.granted = Math.min(column.wish, (room * column.weight) / weight);
    room -= column.granted;
    weight -= column.weight;
  }
  return columns.map(({ granted }) => granted);
}
