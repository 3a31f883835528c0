import type { Part } from "../../../../schemas/style/index.ts";
import { BookError } from "../../../diagnostics/index.ts";
import type { XmlElement } from "../../../xml/index.ts";
import type { Baking } from "../engine/baking.ts";
import { ofType, quote, select } from "../engine/dom.ts";
import { type Page, titleElementOf } from "../engine/structure.ts";
import { bakedAlready } from "../problems.ts";

/** The id of a page's title. Links in published books lead to it, so it keeps the name that it has always had. */
export const titleIdOf = (page: Page): string => `${page.element.attr("id")}_titlecreatedbycookbook`;

export function retitle(baking: Baking, owner: XmlElement, tag: string, parts: Part[] | undefined, number?: string) {
  const title = titleElementOf(owner);
  baking.targets.set(owner, { number, title: quote(title?.children ?? []) });
  if (!title) return undefined;
  title.rename(tag);
  return title.replaceChildren(baking.render(parts, { number, title }));
}

/** Numbers the titles of units, chapters, sections and appendixes. */
export function numberTitles(baking: Baking): void {
  refuseSecondBake(baking);
  const titles = baking.style.titles ?? {};
  baking.body.setAttr("data-book-content", "true");
  for (const page of baking.pages) page.element.setAttr("data-book-content", "true");

  const unitPages = new Set<XmlElement>();
  for (const { element: unit, number } of baking.units) {
    retitle(baking, unit, "h1", number ? titles.unit : titles.unnumbered, number);
    for (const page of unit.elements().filter(ofType("page"))) {
      if (page.hasClass("appendix")) continue;
      const parts = number && page.hasClass("unit-opener") ? titles.unitPage : undefined;
      retitle(baking, page, "h2", parts ?? titles.unnumbered, parts && number);
      unitPages.add(page);
    }
  }

  for (const { kind, element, titleNumber: number, ordinal, pages } of baking.divisions) {
    if (kind === "chapter") {
      const parts = number ? titles.chapter : titles.unnumbered;
      retitle(baking, element, "h1", parts, number)?.setAttr("id", `chapTitle${ordinal}`);
      for (const page of pages) titleSection(baking, page);
    } else if (!unitPages.has(element)) {
      if (kind === "appendix") raiseHeadings(element);
      retitle(baking, element, "h1", kind === "appendix" ? titles.appendix : titles.unnumbered, number);
    }
  }
}

/** Assembling gives a title no parts, and marks no page as content. */
function refuseSecondBake({ body, divisions, pages }: Baking): void {
  const isBaked = ({ element }: { element: XmlElement }) =>
    element.attr("data-book-content") !== undefined ||
    titleElementOf(element)
      ?.elements()
      .some((part) => part.hasClass("os-text"));
  const baked = [...divisions, ...pages, { element: body }].find(isBaked);
  if (baked) throw new BookError(bakedAlready(baked.element));
}

function titleSection(baking: Baking, page: Page): void {
  const titles = baking.style.titles ?? {};
  if (page.section !== undefined) page.element.addClass("chapter-content-module");
  retitle(baking, page.element, "h2", page.number ? titles.section : titles.unnumbered, page.number)
    ?.setAttr("id", titleIdOf(page))
    .setAttr("data-rex-keep", "true");
}

/** An appendix's title is a level above a section's, and so are the headings in it. */
function raiseHeadings(page: XmlElement): void {
  for (const heading of select(page, "section > :is(h3, h4, h5, h6)[data-type=title]")) {
    heading.rename(`h${Number(heading.name[1]) - 1}`);
  }
}
