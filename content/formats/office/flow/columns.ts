import {
  askedWidths,
  type GridCell,
  type GridRow,
  gridOf,
  plainText,
  sum,
  withLeastWidths,
} from "../../../book/index.ts";
import type { XmlElement } from "../../../xml/index.ts";
import type { ColumnNeed, Table } from "./model.ts";

export function columnNeeds(rows: GridRow[]): ColumnNeed[] {
  const needs = (rows[0]?.cells ?? []).map(() => ({ least: 2, most: 2 }));
  for (const cell of new Set(rows.flatMap((row) => row.cells))) {
    if (!cell.element) continue;
    const text = plainText(cell.element);
    const wide = cell.element.findAll(({ name }) => /^(math|img|pre|table)$/.test(name)).map(lettersAcross);
    const words = Math.max(...wide, ...text.split(" ").map((word) => Math.min(word.length, 24))) + (cell.tail ?? 0);
    const least = cell.turned ? 3 : words;
    for (const need of needs.slice(cell.column, cell.column + cell.columnSpan)) {
      need.least = Math.max(need.least, least / cell.columnSpan);
      need.most = Math.max(need.most, need.least, (cell.turned ? 3 : Math.min(text.length, 120)) / cell.columnSpan);
    }
  }
  return needs;
}

/** How many letters wide something is that should not be broken. */
function lettersAcross(element: XmlElement): number {
  if (element.name === "img") return 18;
  if (element.name === "math") return Math.min(plainText(element).length * 1.2, 50);
  if (element.name === "table") return sum(columnNeeds(gridOf(element)).map(({ least }) => least + 2.5));
  return Math.min(
    Math.max(
      ...element
        .text()
        .split("\n")
        .map(({ length }) => length),
    ) * 1.1,
    56,
  );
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
/** That of a digit in the usual font, to the thousandth. */
export const DIGIT_WIDTH = 0.507;

/** How high a cell must be for its text to run upwards, in points. It is 0 for an upright one. */
export function turnedLength({ turned, element, rowSpan }: GridCell, size: number): number {
  return turned && element ? ((Math.min(plainText(element).length, 30) + 2) * size * LETTER_WIDTH) / rowSpan : 0;
}
