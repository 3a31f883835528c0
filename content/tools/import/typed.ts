import type { Report } from "../../diagnostics/index.ts";
import type { XmlElement } from "../../xml/index.ts";
import { labelOf } from "./figures.ts";
import { Lists } from "./lists.ts";
import { isSpace, stripStart, wordsOf } from "./manuscript.ts";
import { importGuess } from "./problems.ts";

// People type what a word processor has styles for. This finds the headings and lists among plain paragraphs.

export const CHAPTER_LABEL =
  /^(?:Chapter|Kapitel|Capítulo|Chapitre|Rozdział)\s+(?:\d+|[IVXL]+|One|Two|Three|Four|Five|Six|Seven|Eight|Nine|Ten|Eleven|Twelve)\b[\s.:–—-]*/iu;
export const SECTION_NUMBER = /^\d{1,2}(?:\.\d{1,2})+\.?\s+(?=\S)/;
const MARKER = /^\s*(?:([•·▪◦‣●○■*–-])|\(?(\d{1,3})[.)]|\(?([a-z])[.)])[ \t\u00a0]+/;
/** In half points. Text is seldom set this large. */
const LARGE = 28;

function isBold(para: XmlElement): boolean {
  const isBoldPart = (element: XmlElement): boolean =>
    element.attr("effect") === "bold" ||
    (element.name === "emphasis" &&
      element.children.every((node) => isSpace(node) || (node.kind === "element" && isBoldPart(node))));
  return (
    para.attr("role") === "bold" ||
    para.children.every((node) => isSpace(node) || (node.kind === "element" && isBoldPart(node)))
  );
}

/** In a file that has real headings, a bold line is more likely meant as such, unless it has a section's number. */
export function findTypedHeadings(blocks: XmlElement[], report: Report): void {
  const hasReal = blocks.some((block) => block.name === "heading" && block.attr("level") !== "0");
  const sizes = blocks
    .filter(({ name }) => name === "para")
    .map((para) => Number(para.attr("size") ?? 0))
    .sort((a, b) => a - b);
  const usual = sizes[Math.floor((sizes.length - 1) / 2)] ?? 0;
  const found = blocks.flatMap((para, index) => {
    if (para.name !== "para" || /^(?:caption|label)$/.test(para.attr("role") ?? "") || index === blocks.length - 1)
      return [];
    const [text, size] = [wordsOf(para), Number(para.attr("size") ?? 0)];
    if (
      text.length > 100 ||
      !/\p{L}/u.test(text) ||
      /[.,;:]$/.test(text) ||
      labelOf(text) ||
      para.find(({ name }) => name === "media")
    )
      return [];
    const depth = CHAPTER_LABEL.test(text) ? 1 : (SECTION_NUMBER.exec(text)?.[0].match(/\d+/g)?.length ?? 0);
    const standsOut = isBold(para) || (size >= LARGE && size > usual);
    return (hasReal ? standsOut && depth > 0 : standsOut) ? [{ para, text, size, depth }] : [];
  });
  const ranks = [...new Set(found.map(({ size }) => size))].sort((a, b) => b - a);
  const numbered = found.filter(({ depth }) => depth > 0);
  for (const { para, text, size, depth } of found) {
    // Among numbered headings, one without a number is like those of its size. If all have one size, it is below them.
    const alike = ranks.length > 1 ? numbered.find((one) => one.size === size)?.depth : undefined;
    const isAbove = numbered.every((one) => one.size < size);
    const isTitle = para === blocks[0] && !depth && numbered.some((one) => one.depth === 1);
    const level =
      depth ||
      (isTitle
        ? 0
        : (alike ?? (isAbove ? ranks.indexOf(size) + 1 : Math.max(...numbered.map((one) => one.depth)) + 1)));
    para.rename("heading").setAttr("level", String(level));
    report(importGuess(para, { what: `"${text}" has no heading's style, but was taken for a heading.` }));
  }
}

/** Two or more paragraphs in a row that begin with one bullet, or with numbers or letters that count up. */
export function withTypedLists(blocks: XmlElement[]): XmlElement[] {
  const marks = blocks.map((block) => {
    const [marker, bullet, digits, letter] =
      (block.name === "para" && block.children[0]?.kind === "text" && MARKER.exec(block.children[0].value)) || [];
    const style = digits ? "arabic" : letter && "lower-alpha";
    return marker
      ? {
          key: bullet ?? `${style}`,
          style,
          number: letter ? letter.charCodeAt(0) - 96 : Number(digits ?? 0),
          level: 0,
          indent: 0,
        }
      : undefined;
  });
  const follows = (index: number): boolean => {
    const [before, mark] = [marks[index - 1], marks[index]];
    return Boolean(before && mark && before.key === mark.key && (!mark.style || before.number + 1 === mark.number));
  };
  const result: XmlElement[] = [];
  const lists = new Lists(result);
  for (const [index, block] of blocks.entries()) {
    const mark = marks[index];
    if (mark && (follows(index) || follows(index + 1))) lists.item(stripStart(block, MARKER), mark);
    else lists.after([block]);
  }
  return result;
}
