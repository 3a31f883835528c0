import type { StyleConfig } from "../../../../schemas/style/index.ts";
import type { XmlElement } from "../../../xml/index.ts";
import { type Division, type Structure, titleElementOf } from "./structure.ts";

const titleMatches = (element: XmlElement, pattern: string | undefined): boolean =>
  pattern !== undefined && new RegExp(pattern, "u").test(titleElementOf(element)?.text() ?? "");

/**
 * The number in a title. It is worked out as for the published book, in which all that has no number stands before
 * the first numbered one, but for one at the end.
 */
const titleCount = (index: number, unnumbered: number): number => Math.max(1, index + 1 - Math.max(0, unnumbered - 1));

/** Renumbers a book whose chapters are the lessons of its units. Pages count only numbered units and lessons. */
export function numberLessons({ units, divisions }: Structure, style: NonNullable<StyleConfig["lessons"]>): void {
  const numbered = units.filter(({ element }) => !titleMatches(element, style.unnumberedUnits));
  for (const [index, unit] of units.entries()) {
    const count = numbered.indexOf(unit) + 1;
    unit.number = count ? String(titleCount(index, units.length - numbered.length)) : undefined;

    const chapters = divisions.filter(({ kind, element }) => kind === "chapter" && element.parent === unit.element);
    const lessons = chapters
      .slice(1)
      .filter(({ element }) => count && !titleMatches(element, style.unnumberedChapters));
    for (const [place, chapter] of chapters.entries()) {
      if (!lessons.includes(chapter)) removeNumbers(chapter);
      else {
        chapter.number = `${count}.${lessons.indexOf(chapter) + 1}`;
        chapter.titleNumber = `${unit.number}.${titleCount(place, chapters.length - lessons.length)}`;
        numberPages(chapter);
      }
    }
  }
}

/** Its figures and tables still go by the chapter's place in the book. */
function removeNumbers(chapter: Division): void {
  chapter.titleNumber = undefined;
  for (const page of chapter.pages) page.number = undefined;
}

function numberPages({ number, pages }: Division): void {
  for (const page of pages) {
    if (page.section !== undefined) page.section--;
    const isNumbered = page.section !== undefined && !page.element.hasClass("unit-closer");
    page.number = isNumbered ? `${number}.${page.section}` : undefined;
  }
}
