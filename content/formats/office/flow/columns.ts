import { askedWidths, type GridRow, plainText, sum, withLeastWidths } from "../../../book/index.ts";
import type { ColumnNeed, Table } from "./model.ts";

export function columnNeeds(rows: GridRow[]): ColumnNeed[] {
  const needs = (rows[0]?.cells ?? []).map(() => ({ least: 2, most: 2 }));
  for (const cell of new Set(rows.flatMap((row) => row.cells))) {
    if (!cell.element) continue;
    const text = plainText(cell.element);
    const wide = cell.element.findAll((inner) => inner.name === "math" || inner.name === "img");
    const unbroken = wide.map((inner) => (inner.name === "img" ? 18 : Math.min(plainText(inner).length * 1.2, 50)));
    const least = Math.max(...unbroken, ...text.split(" ").map((word) => Math.min(word.length, 24)));
    for (const need of needs.slice(cell.column, cell.column + cell.columnSpan)) {
      need.least = Math.max(need.least, least / cell.columnSpan);
      need.most = Math.max(need.most, need.least, Math.min(text.length, 120) / cell.columnSpan);
    }
  }
  return needs;
}

/** Shares `room` among the columns much as a browser does. `letter` and `padding` are in the unit of `room`. */
export function columnWidths({ needs, element }: Table, room: number, letter: number, padding: number): number[] {
  const least = needs.map((need) => need.least * letter + padding);
  const most = needs.map((need) => need.most * letter + padding);
  const [tight, loose] = [sum(least), sum(most)];
  if (tight >= room) return least.map((width) => (width * room) / tight);
  const asked = element && askedWidths(element, needs.length, room);
  if (asked) return withLeastWidths(asked, least, room);
  if (loose <= room) return most.map((width) => width + Math.min((room - loose) / needs.length, 8 * letter));
  return least.map((width, column) => width + (((most[column] as number) - width) * (room - tight)) / (loose - tight));
}

/** The largest of `sizes` (in points, falling) at which no word of the table must break, else the smallest. */
export function tableTextSize(needs: ColumnNeed[], room: number, padding: number, sizes: readonly number[]): number {
  const letters = sum(needs.map((need) => need.least));
  return (
    sizes.find((size) => letters * size * LETTER_WIDTH + needs.length * padding <= room) ?? (sizes.at(-1) as number)
  );
}

/** The width of a letter or digit as a share of the font size, with a little to spare. */
export const LETTER_WIDTH = 0.54;
