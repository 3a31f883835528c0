import type { XmlElement } from "../xml/index.ts";
import { plainText } from "./markup.ts";

export type Alignment = "left" | "center" | "right";

export interface GridCell {
  /** None where a short row was filled up. */
  element: XmlElement | undefined;
  row: number;
  column: number;
  rowSpan: number;
  columnSpan: number;
  align: Alignment | undefined;
}

export interface GridRow {
  element: XmlElement;
  group: "thead" | "tbody" | "tfoot";
  /** One for each column. A cell that spans stands in each place that it covers. */
  cells: GridCell[];
}

/** A table as a full rectangle: head, body and foot in that order, and no span that reaches outside its group. */
export function gridOf(table: XmlElement): GridRow[] {
  const columns = columnsOf(table);
  const rows: GridRow[] = [];
  for (const group of ["thead", "tbody", "tfoot"] as const) {
    const holders = [...table.elements(group), ...(group === "tbody" ? [table] : [])];
    for (const holder of holders) {
      const own = holder.elements("tr").map((element): GridRow => ({ element, group, cells: [] }));
      for (const index of own.keys()) placeCells(own, index, rows.length, columns);
      rows.push(...own);
    }
  }
  const width = rows.reduce((widest, { cells }) => Math.max(widest, cells.length), 0);
  rows.forEach(({ cells }, row) => {
    for (let column = 0; column < width; column++) {
      cells[column] ??= { element: undefined, row, column, rowSpan: 1, columnSpan: 1, align: undefined };
    }
  });
  return width > 0 ? rows : [];
}

function placeCells(rows: GridRow[], index: number, offset: number, columns: XmlElement[]): void {
  const { element: tr, cells } = rows[index] as GridRow;
  let column = 0;
  for (const element of tr.elements()) {
    while (cells[column]) column++;
    const rowSpan = span(element.attr("rowspan"), rows.length - index);
    const asked = span(element.attr("colspan"), 200);
    let columnSpan = 1;
    while (columnSpan < asked && !cells[column + columnSpan]) columnSpan++;
    const align = alignmentOf(element) ?? alignmentOf(columns[column]);
    const cell = { element, row: offset + index, column, rowSpan, columnSpan, align };
    for (const row of rows.slice(index, index + rowSpan)) {
      for (let at = column; at < column + columnSpan; at++) row.cells[at] = cell;
    }
  }
}

function span(value: string | undefined, most: number): number {
  return Math.max(1, Math.min(Number.parseInt(value ?? "", 10) || 1, most));
}

function columnsOf(table: XmlElement): XmlElement[] {
  return table.elements("colgroup").flatMap((group) => group.elements("col"));
}

export function alignmentOf(element: XmlElement | undefined): Alignment | undefined {
  const value =
    element?.attr("data-align") ??
    element?.attr("align") ??
    /text-align:\s*(\w+)/.exec(element?.attr("style") ?? "")?.[1];
  return value === "left" || value === "center" || value === "right" ? value : undefined;
}

/** What a column needs, in characters: to break no word, and to break no line. */
export interface ColumnNeed {
  least: number;
  most: number;
}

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
export function columnWidths(needs: ColumnNeed[], room: number, letter: number, padding: number): number[] {
  const least = needs.map((need) => need.least * letter + padding);
  const most = needs.map((need) => need.most * letter + padding);
  const [tight, loose] = [sum(least), sum(most)];
  if (tight >= room) return least.map((width) => (width * room) / tight);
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

export function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}
