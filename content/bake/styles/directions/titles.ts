import type { Part } from "../../../../schemas/style/index.ts";
import type { XmlElement } from "../../../xml/index.ts";
import type { Baking } from "../engine/baking.ts";
import { ofType, quote, select } from "../engine/dom.ts";
import { type Page, titleElementOf } from "../engine/structure.ts";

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
  const titles = baking.style.titles ?? {};
  baking.body.setAttr("data-book-content", "true");
  for (const page of baking.pages) page.element.setAttr("data-book-content", "true");

  const unitPages = new Set<XmlElement>();
  for (const [index, unit] of baking.units.entries()) {
    retitle(baking, unit, "h1", titles.unit, String(index + 1));
    for (const page of unit.elements().filter(ofType("page"))) {
      if (page.hasClass("appendix")) continue;
      const parts = page.hasClass("unit-opener") ? titles.unitPage : undefined;
      retitle(baking, page, "h2", parts ?? titles.unnumbered, parts && String(index + 1));
      unitPages.add(page);
    }
  }

  for (const { kind, element, number, pages } of baking.divisions) {
    if (kind === "chapter") {
      retitle(baking, element, "h1", titles.chapter, number)?.setAttr("id", `chapTitle${number}`);
      for (const page of pages) titleSection(baking, page);
    } else if (!unitPages.has(element)) {
      if (kind === "appendix") raiseHeadings(element);
      retitle(baking, element, "h1", kind === "appendix" ? titles.appendix : titles.unnumbered, number);
    }
  }
}

function titleSection(baking: Baking, page: Page): void {
  const titles = baking.style.titles ?? {};
  if (page.number) page.element.addClass("chapter-content-module");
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
