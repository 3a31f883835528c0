import { isFootnote, isMath } from "../../book/index.ts";
import type { XmlElement } from "../../xml/index.ts";
import { formulaHeight } from "./math/height.ts";
import { formulaWidth, unbrokenWidth } from "./math/width.ts";
import type { Scope } from "./scope.ts";
import { textWidth } from "./text-width.ts";

/** An estimate, in ems, of the room that content needs across. */
export interface Extent {
  /** With every line broken where it can be. */
  least: number;
  /** With no line broken. */
  most: number;
  /** How high it is then, in lines. */
  lines: number;
  /** Of all its lines together. */
  total: number;
}

const BLOCKS = new Set("p div li tr br dt dd pre figure figcaption blockquote section h1 h2 h3 h4 h5 h6".split(" "));

/** A word that is wider than this is hyphenated. Any other run of characters is broken only when it is twice as wide. */
const LONGEST_WORD = 9;

export function extentOf(element: XmlElement, scope: Scope): Extent {
  const extent: Extent = { least: 0, most: 0, lines: 0, total: 0 };
  let line = 0;
  const add = (width: number, least: number, indent: number): void => {
    if (line === 0) extent.lines++;
    line += width;
    extent.total += width;
    extent.least = Math.max(extent.least, least + indent);
    extent.most = Math.max(extent.most, line + indent);
  };
  const visit = (parent: XmlElement, indent: number): void => {
    for (const node of parent.children) {
      if (node.kind === "text") {
        for (const word of node.value.match(/[^ \t\n\r]+/g) ?? []) {
          const width = textWidth(word);
          add(width + 0.25, Math.min(width, LONGEST_WORD * (/[\d_]/.test(word) ? 2 : 1)), indent);
        }
      }
      if (node.kind !== "element" || isFootnote(node)) continue;
      const ownLine = BLOCKS.has(node.name);
      if (node.name === "br" && line === 0) extent.lines++;
      if (ownLine) line = 0;
      if (isMath(node)) {
        const width = formulaWidth(node);
        add(width, Math.min(unbrokenWidth(node), 22), indent);
        extent.lines += Math.max(0, formulaHeight(node) - 2.5);
      } else if (node.name === "img") {
        const { width, height } = scope.writer.pictures.sizeOf(node, scope.writer.design.area);
        add(width / scope.size, Math.min(width / scope.size, 10), indent);
        extent.lines += height / scope.size;
      } else {
        if (node.name === "td" || node.name === "th") add(1.5, 0, indent);
        visit(node, node.name === "li" ? indent + 2 : indent);
      }
      if (ownLine) line = 0;
    }
  };
  visit(element, 0);
  return extent;
}

/** How many lines content takes, at most, when they are so many ems long. */
export function linesIn({ most, lines, total }: Extent, width: number): number {
  return most <= width + 0.01 ? lines : lines + Math.floor(total / Math.max(width, 1));
}
