import type { XmlElement } from "../xml/index.ts";
import { type Alignment, alignmentOf } from "./markup.ts";

export interface GridCell {
  /** None where a short row was filled up. */
  element: XmlElement | undefined;
  row: number;
  column: number;
  rowSpan: number;
  columnSpan: number;
  isHead: boolean;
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
      cells[column] ??= { element: undefined, row, column, rowSpan: 1, columnSpan: 1, isHead: false, align: undefined };
    }
  });
  return width > 0 ? rows : [];
}

function placeCells(rows: GridRow[], index: number, offset: number, columns: XmlElement[]): void {
  const { element: tr, group, cells } = rows[index] as GridRow;
  let column = 0;
  for (const element of tr.elements()) {
    while (cells[column]) column++;
    const rowSpan = span(element.attr("rowspan"), rows.length - index);
    const asked = span(element.attr("colspan"), 200);
    let columnSpan = 1;
    while (columnSpan < asked && !cells[column + columnSpan]) columnSpan++;
    const align = alignmentOf(element) ?? alignmentOf(columns[column]);
    const cell = {
      element,
      row: offset + index,
      column,
      rowSpan,
      columnSpan,
      isHead: group === "thead" || element.name === "th",
      align,
    };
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

/** What a table says of itself for those who cannot see it. */
export function descriptionOf(table: XmlElement): string | undefined {
  return (table.attr("data-summary") ?? table.attr("summary") ?? table.attr("aria-label"))?.trim() || undefined;
}

/** The cells that begin in a row. */
export function cellsStartingIn({ cells }: GridRow, row: number): GridCell[] {
  return cells.filter((cell, column) => cell.row === row && cell.column === column);
}
