import { extentOf } from "../extent.ts";
import type { Scope } from "../scope.ts";
import type { Grid } from "./grid.ts";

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

const sum = (numbers: number[]): number => numbers.reduce((total, number) => total + number, 0);

/**
 * Shares out the width as a browser does. Typst's own sharing lets long words run into the next cell, and never makes
 * the text smaller for a table that has too many columns.
 */
export function columnsOf(grid: Grid, scope: Scope): Columns {
  const usual = { ...scope, size: Math.min(scope.size, scope.writer.design.fonts.size * 0.9) };
  const rows = [...grid.head, ...grid.body].map((row) =>
    row.flatMap(({ element, ...place }) => (element ? { ...place, ...extentOf(element, usual) } : [])),
  );
  const cells = rows.flat().sort((a, b) => a.colspan - b.colspan);
  const needs = (key: "least" | "most"): number[] => {
    const widths = Array<number>(grid.columns).fill(PADDING + 1);
    for (const cell of cells) {
      const lack = cell[key] + PADDING - sum(widths.slice(cell.column, cell.column + cell.colspan));
      for (let x = cell.column; lack > 0 && x < cell.column + cell.colspan; x++) {
        widths[x] = (widths[x] ?? 0) + lack / cell.colspan;
      }
    }
    return widths;
  };
  const least = needs("least");
  const size = Math.min(usual.size, scope.width / sum(least));
  // A paragraph wants no more than a line, or it would take all the room from a column of short phrases.
  const room = scope.width / size;
  const wishes = needs("most").map((most, x) => Math.max(0, Math.min(most, room) - (least[x] ?? 0)));
  const granted = share(wishes, room - sum(least));
  const widths = least.map((width, x) => width + (granted[x] ?? 0));
  const linesOf = (cell: (typeof cells)[number]): number =>
    cell.lines * Math.ceil(cell.most / (sum(widths.slice(cell.column, cell.column + cell.colspan)) - PADDING + 0.01));
  const lines = sum(rows.map((row) => Math.max(1, ...row.map(linesOf)) + 0.6));
  return { size, widths: widths.map((width) => width * size), height: lines * size * 1.25 };
}

/** Half of the spare room goes out evenly, so that small wishes are met in full, and half in proportion. */
function share(wishes: number[], spare: number): number[] {
  if (sum(wishes) <= spare) return wishes;
  const even = spare / 2 / wishes.filter(Boolean).length;
  const first = wishes.map((wish) => Math.min(wish, even));
  const ratio = (spare - sum(first)) / (sum(wishes) - sum(first) || 1);
  return first.map((given, x) => given + ((wishes[x] ?? 0) - given) * ratio);
}
