import type { XmlElement } from "../xml/index.ts";
import { type Alignment, alignmentOf } from "./markup.ts";
import { lengthInPoints } from "./pictures.ts";

export interface GridCell {
  /** None where a short row was filled up. */
  element: XmlElement | undefined;
  row: number;
  column: number;
  rowSpan: number;
  columnSpan: number;
  isHead: boolean;
  align: Alignment | undefined;
  verticalAlign: "top" | "middle" | "bottom" | undefined;
  /** For text that is aligned at a character: how many digits wide the gap after it is. */
  tail?: number | undefined;
  /** Whether its text runs upwards. */
  turned?: boolean;
  /** Whether its row is set off by a tint. */
  shaded?: boolean;
  /** Which of its edges have a line. `start` is the side on which its row begins. */
  rules: Record<"top" | "bottom" | "start" | "end", boolean>;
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
      cells[column] ??= {
        element: undefined,
        row,
        column,
        rowSpan: 1,
        columnSpan: 1,
        isHead: false,
        align: undefined,
        verticalAlign: undefined,
        rules: noRules(),
      };
    }
  });
  drawRules(table, rows);
  alignAtCharacters(rows, columns);
  return width > 0 ? rows : [];
}

function placeCells(rows: GridRow[], index: number, offset: number, columns: XmlElement[]): void {
  const { element: tr, group, cells } = rows[index] as GridRow;
  const table = tr.closest(({ name }) => name === "table");
  const headed = table?.hasClass("column-header") ?? false;
  const striped = group === "tbody" && index % 2 === 1 && !!table?.hasClass("alternate-shading");
  const shaded = striped || tr.hasClass("gray-shading") || tr.hasClass("alternate-shading");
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
      isHead: group === "thead" || element.name === "th" || tr.hasClass("header-row") || (headed && column === 0),
      turned: /^[^0]/.test(element.attr("data-rotate") ?? ""),
      shaded,
      align,
      verticalAlign: verticalAlignOf(element),
      rules: noRules(),
    };
    for (const row of rows.slice(index, index + rowSpan)) {
      for (let at = column; at < column + columnSpan; at++) row.cells[at] = cell;
    }
  }
}

/** Pads the cells of a column so that their decimal points, or the characters that they name, stand in one line. */
function alignAtCharacters(rows: GridRow[], columns: XmlElement[]): void {
  for (const column of rows[0]?.cells.keys() ?? []) {
    const asks = ({ element, columnSpan, align }: GridCell): boolean =>
      align === "right" &&
      columnSpan === 1 &&
      (element?.attr("data-align") ?? columns[column]?.attr("data-align")) === "char";
    const cells = rows.map(({ cells }) => cells[column] as GridCell).filter(asks);
    const texts = cells.map(({ element }) => element?.text().trim() ?? "");
    const usual =
      texts.some((text) => /\.\d/.test(text)) || !texts.some((text) => /,(\d\d?|\d{4,})\b/.test(text)) ? "." : ",";
    const tails = texts.map((text, at) => {
      const found = text.indexOf(cells[at]?.element?.attr("data-char") || usual);
      // A whole number ends where the point would be. Words are flush right.
      const tail = found < 0 ? /\d(\D*)$/.exec(text)?.[1] : text.slice(found);
      return tail === undefined
        ? undefined
        : sum([...tail].map((sign) => (/[.,:; ()]/.test(sign) ? 0.5 : sign === "%" ? 1.7 : 1)));
    });
    const longest = tails.reduce((most: number, tail) => Math.max(most, tail ?? 0), 0);
    for (const [at, cell] of cells.entries()) cell.tail = Math.min(longest - (tails[at] ?? longest), 12);
  }
}

/** Whether a table is to be turned on its side, or to have a page that is. */
export function isLandscape(table: XmlElement | undefined): boolean {
  return table?.attr("data-orient") === "land";
}

function verticalAlignOf(cell: XmlElement): GridCell["verticalAlign"] {
  const value =
    cell.attr("data-valign") ??
    cell.attr("valign") ??
    cell.parent?.attr("valign") ??
    cell.parent?.parent?.attr("valign");
  return value === "top" || value === "middle" || value === "bottom" ? value : undefined;
}

const noRules = (): GridCell["rules"] => ({ top: false, bottom: false, start: false, end: false });

/**
 * A table has every line unless it says otherwise. `colsep` and `rowsep` ask for the line after a cell and below it,
 * and `frame` for those round the table. One without a frame has inside only the lines that it asks for.
 */
function drawRules(table: XmlElement, rows: GridRow[]): void {
  if (["unstyled", "no-cellborder", "no-style"].some((name) => table.hasClass(name))) return;
  const frame = table.attr("data-frame") ?? "all";
  const asks = ({ element }: GridCell, row: GridRow, name: string): boolean => {
    const value = element?.attr(name) ?? row.element.attr(name) ?? table.attr(name);
    return value === undefined ? frame !== "none" : Number(value) !== 0;
  };
  for (const [y, row] of rows.entries()) {
    for (const [x, cell] of row.cells.entries()) {
      const [next, below] = [row.cells[x + 1], rows[y + 1]?.cells[x]];
      if (y === 0) cell.rules.top = /^(all|top)/.test(frame);
      if (x === 0) cell.rules.start = /^(all|sides)$/.test(frame);
      if (next !== cell) cell.rules.end = next ? asks(cell, row, "data-colsep") : /^(all|sides)$/.test(frame);
      if (below !== cell)
        cell.rules.bottom = below ? asks(cell, row, "data-rowsep") : /^(all|bottom|topbot)$/.test(frame);
      if (next && next !== cell) next.rules.start ||= cell.rules.end;
      if (below && below !== cell) below.rules.top ||= cell.rules.bottom;
    }
  }
}

/** Whether a grid has all its lines, none, or some. */
export function rulingOf(rows: { cells: GridCell[] }[]): "all" | "none" | "some" {
  const edges = new Set(rows.flatMap(({ cells }) => cells.flatMap(({ rules }) => Object.values(rules))));
  return edges.size > 1 ? "some" : edges.has(false) ? "none" : "all";
}

/**
 * The widths that the author has given the columns, in points for a table that has this much room. Nothing if there
 * are none. A width such as "2*" is a share of what the others leave, and a column without one has one share.
 */
export function askedWidths(table: XmlElement, count: number, room: number): number[] | undefined {
  const written = Array.from({ length: count }, (_, at) => columnsOf(table)[at]?.attr("data-width")?.trim());
  if (!written.some(Boolean)) return undefined;
  const fixed = written.map((width) => lengthInPoints(width, room));
  const shares = written.map((width, at) => (fixed[at] ? 0 : Number.parseFloat(width ?? "") || 1));
  const left = Math.max(room - sum(fixed.map((width) => width ?? 0)), room / 10);
  const widths = fixed.map((width, at) => width ?? (left * (shares[at] ?? 0)) / sum(shares));
  return widths.map((width) => width * Math.min(1, room / sum(widths)));
}

/** Widens the columns that need more than was asked for, and takes that from the others if room runs out. */
export function withLeastWidths(asked: number[], least: number[], room: number): number[] {
  const extras = asked.map((width, at) => Math.max(0, width - (least[at] ?? 0)));
  const kept = Math.max(0, Math.min(1, (room - sum(least)) / (sum(extras) || 1)));
  return extras.map((extra, at) => (least[at] ?? 0) + extra * kept);
}

export function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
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

/** A grid of only these rows and columns. A cell that spans is cut to them. */
export function partOfGrid(grid: GridRow[], rows: number[], columns: number[]): GridRow[] {
  const parts = new Map<GridCell, GridCell>();
  return rows.map((y, row) => {
    const line = grid[y] as GridRow;
    const cells = columns.map((x, column) => {
      const cell = line.cells[x] as GridCell;
      const part = parts.get(cell) ?? { ...cell, row, column };
      parts.set(cell, Object.assign(part, { rowSpan: row - part.row + 1, columnSpan: column - part.column + 1 }));
      return part;
    });
    return { ...line, cells };
  });
}
