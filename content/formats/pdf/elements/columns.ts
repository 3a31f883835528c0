import { askedWidths, cellsStartingIn, type GridRow, sum, withLeastWidths } from "../../../book/index.ts";
import type { XmlElement } from "../../../xml/index.ts";
import { extentOf, linesIn } from "../extent.ts";
import type { Scope } from "../scope.ts";

export interface Columns {
  /** Of the text, in points. */
  size: number;
  /** With their padding, in points. */
  widths: number[];
  /** An estimate, in points. */
  height: number;
}

/** On both sides of a cell together, in ems, as the template has it. */
export const PADDING = 1.1;

/**
 * Shares out the width as a browser does. Typst's own sharing lets long words run into the next cell, and never makes
 * the text smaller for a table that has too many columns.
 */
export function columnsOf(table: XmlElement, grid: GridRow[], scope: Scope): Columns {
  const usual = { ...scope, size: Math.min(scope.size, scope.writer.design.fonts.size * 0.9) };
  const rows = grid.map((row, at) =>
    cellsStartingIn(row, at).flatMap(({ element, ...place }) =>
      element ? { ...place, ...extentOf(element, usual) } : [],
    ),
  );
  const cells = rows.flat().sort((a, b) => a.columnSpan - b.columnSpan);
  const needs = (key: "least" | "most"): number[] => {
    const widths = Array<number>(grid[0]?.cells.length ?? 0).fill(PADDING + 1);
    for (const cell of cells) {
      const lack = cell[key] + PADDING - sum(widths.slice(cell.column, cell.column + cell.columnSpan));
      for (let x = cell.column; lack > 0 && x < cell.column + cell.columnSpan; x++) {
        widths[x] = (widths[x] ?? 0) + lack / cell.columnSpan;
      }
    }
    return widths;
  };
  const least = needs("least");
  const size = Math.min(usual.size, scope.width / sum(least));
  const wishes = needs("most").map((most, x) => Math.max(0, most - (least[x] ?? 0)));
  // A table is lowest when the widths of its columns go with the square roots of how much they hold.
  const weights = least.map((_, x) =>
    Math.sqrt(1 + sum(cells.map((cell) => (cell.column === x && cell.columnSpan === 1 ? cell.total : 0)))),
  );
  const granted = share(wishes, weights, scope.width / size - sum(least));
  const asked = askedWidths(table, least.length, scope.width)?.map((width) => width / size);
  const widths = asked
    ? withLeastWidths(asked, least, scope.width / size)
    : least.map((width, x) => width + (granted[x] ?? 0));
  const linesOf = (cell: (typeof cells)[number]): number =>
    linesIn(cell, sum(widths.slice(cell.column, cell.column + cell.columnSpan)) - PADDING);
  const lines = sum(rows.map((row) => Math.max(1, ...row.map(linesOf)) + 0.6));
  return { size, widths: widths.map((width) => width * size), height: lines * size * 1.25 };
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
