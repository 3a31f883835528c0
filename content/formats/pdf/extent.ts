import {
  cellsStartingIn,
  type GridCell,
  type GridRow,
  gridOf,
  isFootnote,
  isMath,
  printedAddressOf,
  sum,
} from "../../book/index.ts";
import type { XmlElement } from "../../xml/index.ts";
import { formulaHeight } from "./math/height.ts";
import { formulaWidth, unbrokenWidth } from "./math/width.ts";
import type { Scope } from "./scope.ts";
import { textWidth } from "./text-width.ts";

/** An estimate, in ems, of the room that content needs across. */
export interface Extent {
  /** With pictures made small and the lines of programs broken, too. */
  tight: number;
  /** With every line broken where it can be. */
  least: number;
  /** With no line broken. */
  most: number;
  /** How high it is then, in lines. */
  lines: number;
  /** Of all its lines together. */
  total: number;
}

const BLOCKS = new Set("p div li table br dt dd pre figure figcaption blockquote section h1 h2 h3 h4 h5 h6".split(" "));

/** A word that is wider than this is hyphenated. Any other run of characters is broken only when it is twice as wide. */
const LONGEST_WORD = 9;

/** The width of a letter of program code, in ems of its own size. */
export const CODE_LETTER = 0.603;
/** On both sides of a cell together, in ems, as the template has it. */
export const PADDING = 1.1;
/** A formula of up to so many ems is not broken in a table. */
export const SHORT_FORMULA = 9;

export const codeLinesOf = (listing: XmlElement): string[] => listing.text().replaceAll("\t", "    ").split("\n");

export function extentOf(element: XmlElement, scope: Scope): Extent {
  const extent: Extent = { tight: 0, least: 0, most: 0, lines: 0, total: 0 };
  let line = 0;
  const add = (width: number, least: number, indent: number, tight = least): void => {
    if (line === 0) extent.lines++;
    line += width;
    extent.total += width;
    extent.tight = Math.max(extent.tight, tight + indent);
    extent.least = Math.max(extent.least, least + indent);
    extent.most = Math.max(extent.most, line + indent);
  };
  const visit = (parent: XmlElement, indent: number, isCode: boolean): void => {
    for (const node of parent.children) {
      if (node.kind === "text") {
        for (const word of node.value.match(/[^ \t\n\r]+/g) ?? []) {
          const width = isCode ? word.length * CODE_LETTER * 0.92 : textWidth(word);
          add(
            width + (isCode ? 0.55 : 0.25),
            Math.min(width, LONGEST_WORD * (isCode || /[\d_]/.test(word) ? 2 : 1)),
            indent,
          );
        }
      }
      if (node.kind !== "element" || isFootnote(node)) continue;
      const ownLine = BLOCKS.has(node.name);
      if (node.name === "br" && line === 0) extent.lines++;
      if (ownLine) line = 0;
      if (isMath(node)) {
        const width = formulaWidth(node);
        // The estimate can be a little short, and a short formula must have all its room.
        add(width + 0.4, width <= SHORT_FORMULA ? width + 0.4 : Math.min(unbrokenWidth(node), 22), indent);
        extent.lines += Math.max(0, formulaHeight(node) - 2.5);
      } else if (node.name === "img") {
        const { width, height } = scope.writer.pictures.sizeOf(node, scope.writer.design.area);
        add(width / scope.size, Math.min(width / scope.size, 10), indent, Math.min(width / scope.size, 6));
        extent.lines += height / scope.size / 1.25;
      } else if (node.name === "pre") {
        const lines = codeLinesOf(node).map(({ length }) => length * CODE_LETTER * 0.88 + 1);
        const width = lines.reduce((most, each) => Math.max(most, each));
        add(width, Math.min(width, 36), indent, Math.min(width, 14));
        extent.lines += lines.length;
        extent.total += sum(lines) - width;
      } else if (node.name === "table") {
        const { tight, least, most, lines } = extentOfTable(node, scope);
        add(most, least, indent, tight);
        extent.lines += lines;
      } else {
        visit(node, node.name === "li" ? indent + 2 : indent, isCode || node.name === "code");
        // The addresses of a table's head stand below it.
        const address = node.name === "a" && !node.closest(({ name }) => name === "thead") && printedAddressOf(node);
        if (address) add(textWidth(address), Math.min(textWidth(address), LONGEST_WORD), indent);
      }
      if (ownLine) line = 0;
    }
  };
  visit(element, 0, false);
  return extent;
}

export type MeasuredCell = GridCell & Extent;

/** The cells that begin in each row, with their extents. */
export function measureCells(grid: GridRow[], scope: Scope): MeasuredCell[][] {
  return grid.map((row, at) =>
    cellsStartingIn(row, at).flatMap((cell) => {
      if (!cell.element) return [];
      const extent = extentOf(cell.element, scope);
      if (!cell.turned) {
        const tail = (cell.tail ?? 0) * DIGIT;
        return { ...cell, ...extent, tight: extent.tight + tail, least: extent.least + tail, most: extent.most + tail };
      }
      const length = Math.min(extent.most, LONGEST_TURNED);
      const across = linesIn(extent, length) * 1.3;
      return { ...cell, tight: across, least: across, most: across, total: 0, lines: length / 1.25 };
    }),
  );
}

/** In ems. */
export const [DIGIT, LONGEST_TURNED] = [0.497, 14];

/** What each column needs, in ems and with its padding. */
export function columnNeeds(rows: MeasuredCell[][], count: number, key: "tight" | "least" | "most"): number[] {
  const widths = Array<number>(count).fill(PADDING + 1);
  for (const cell of rows.flat().sort((a, b) => a.columnSpan - b.columnSpan)) {
    const lack = cell[key] + PADDING - sum(widths.slice(cell.column, cell.column + cell.columnSpan));
    for (let x = cell.column; lack > 0 && x < cell.column + cell.columnSpan; x++) {
      widths[x] = (widths[x] ?? 0) + lack / cell.columnSpan;
    }
  }
  return widths;
}

function extentOfTable(table: XmlElement, scope: Scope): Omit<Extent, "total"> {
  const grid = gridOf(table);
  const rows = measureCells(grid, scope);
  const across = (key: "tight" | "least" | "most"): number => sum(columnNeeds(rows, grid[0]?.cells.length ?? 0, key));
  const lines = sum(rows.map((row) => Math.max(1, ...row.map((cell) => cell.lines)) + 0.6));
  // A wider table is cut into bands.
  return { tight: Math.min(across("tight"), 30), least: across("least"), most: across("most"), lines };
}

/** How many lines content takes, at most, when they are so many ems long. */
export function linesIn({ most, lines, total }: Extent, width: number): number {
  return most <= width + 0.01 ? lines : lines + Math.floor(total / Math.max(width, 1));
}
