import { BARS, breakLines, CLOSING, isGroup, isToken, OPENING, signOf } from "../../../book/math/index.ts";
import { createElement, NS, type XmlElement } from "../../../xml/index.ts";
import { formulaWidth } from "./width.ts";

const ROW_GAP = 0.35;
/** A derivation is cut into pieces of about this many ems, so that it can begin low on a page. */
const PIECE = 8;

/** An estimate in ems, on the high side. */
export function formulaHeight(element: XmlElement): number {
  if (isToken(element)) return element.name === "mo" && /[∑∏∫]/.test(element.text()) ? 2.2 : 1.1;
  const parts = element.children as XmlElement[];
  const heights = parts.map(formulaHeight);
  const [base = 0] = heights;
  const total = heights.reduce((sum, height) => sum + height, 0);
  if (element.name === "mtable") return total + ROW_GAP * parts.length;
  if (element.name === "mfrac") return total + 0.1;
  if (/^m(under|over)/.test(element.name)) return base + (total - base) * 0.7;
  if (/^msu[bp]/.test(element.name)) return base + (total - base) * 0.3;
  let [lines, line] = [0, 0];
  for (const [at, part] of parts.entries()) {
    if (part.attr("linebreak")) [lines, line] = [lines + Math.max(line, 1) + ROW_GAP, 0];
    else line = Math.max(line, heights[at] ?? 0);
  }
  return Math.max(lines + line, 1.1);
}

/**
 * Cuts a formula that is higher than `room` ems between its lines, or the rows of its highest table. Each piece of a matrix has its
 * brackets. Gives the formula alone if it has no table to cut.
 */
export function cutBetweenRows(math: XmlElement, room: number): XmlElement[] {
  for (const row of [math, ...math.findAll(() => true)]) breakLines(row);
  const table = tableIn(math);
  if (!table) return [math];
  const rows = table.takeChildren() as XmlElement[];
  const siblings = (table.parent as XmlElement).elements();
  const bracketed = [-1, 1].some((step) => isBracket(siblings[siblings.indexOf(table) + step]));
  const pieces: XmlElement[][] = [];
  let used = Number.POSITIVE_INFINITY;
  for (const row of rows) {
    const height = formulaHeight(row) + ROW_GAP;
    if (used + height > (bracketed ? room : PIECE)) {
      pieces.push([]);
      used = 0;
    }
    pieces.at(-1)?.push(row);
    used += height;
  }
  const strut = strutFor(rows);
  const lines = table.attr("rowlines")?.split(/ +/);
  const path = pathTo(table, math);
  const cut = pieces.map((piece, index) => {
    const copy = math.clone();
    let inner = copy;
    for (const step of path) {
      const parts = inner.elements();
      const isKept = (at: number): boolean =>
        at === step ||
        (at < step ? index === 0 : index === pieces.length - 1) ||
        (Math.abs(at - step) === 1 && isBracket(parts[at]));
      inner.replaceChildren(parts.filter((_, at) => isKept(at)));
      inner = parts[step] as XmlElement;
    }
    const own = lines && piece.map((row) => lines[rows.indexOf(row)] ?? lines.at(-1));
    inner
      .append(
        piece.map((row) => row.clone()),
        strut.clone(),
      )
      .setAttr("rowlines", own?.join(" "));
    return copy;
  });
  table.append(rows);
  return cut;
}

/** The highest table that stands in the formula's own line, or alone in a table that does. */
function tableIn(element: XmlElement): XmlElement | undefined {
  if (element.name === "mtable" && element.children.length > 1) return element;
  if (!isGroup(element) && !/^m(table|tr|td|enclose)$/.test(element.name)) return undefined;
  const [highest] = element.elements().sort((a, b) => formulaHeight(b) - formulaHeight(a));
  return highest && tableIn(highest);
}

function pathTo(element: XmlElement, root: XmlElement): number[] {
  const { parent } = element;
  return element === root || !parent ? [] : [...pathTo(parent, root), parent.children.indexOf(element)];
}

function isBracket(element: XmlElement | undefined): boolean {
  return [OPENING, CLOSING, BARS].some((signs) => signs.has(signOf(element)));
}

/** A row without height that is as wide in each column as the widest cell, which keeps the pieces' columns in line. */
function strutFor(rows: XmlElement[]): XmlElement {
  const widest: XmlElement[] = [];
  for (const [at, cell] of rows.flatMap((row) => [...row.elements().entries()])) {
    const other = widest[at];
    if (!cell.attr("columnspan") && (!other || formulaWidth(cell) > formulaWidth(other))) widest[at] = cell;
  }
  const m = createElement.bind(undefined, NS.mathml);
  const hidden = (cell: XmlElement): XmlElement =>
    m("mpadded", { height: 0, depth: 0 }, m("mphantom", {}, cell.clone().takeChildren()));
  return m(
    "mtr",
    {},
    Array.from(widest, (cell) => m("mtd", { columnalign: cell?.attr("columnalign") }, cell && hidden(cell))),
  );
}

export function isStrut(padded: XmlElement): boolean {
  return padded.attr("height") === "0" && padded.attr("depth") === "0" && padded.child("mphantom") !== undefined;
}
