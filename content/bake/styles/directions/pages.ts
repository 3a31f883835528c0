import type { GeneratedPage } from "../../../../schemas/style/index.ts";
import { letter } from "../../../languages/numerals.ts";
import { type XmlElement, XmlText } from "../../../xml/index.ts";
import type { Baking, Later } from "../engine/baking.ts";
import { childOfType, ofType, quote, wrap } from "../engine/dom.ts";
import type { Division, Page } from "../engine/structure.ts";
import { answerKeyPages, collectSolutions } from "./answer-key.ts";
import { buildIndex } from "./book-index.ts";
import { collectCitations } from "./citations.ts";
import { type Collected, chapterAreas, collect, sectionTitle, sourcesOf } from "./collect.ts";
import { createGroup, createPage, type End, nameOf, titleOf } from "./generated-pages.ts";
import { collectGlossary } from "./glossary.ts";
import { retitle } from "./titles.ts";

interface Scope {
  end: End;
  pages: Page[];
  division?: Division;
  level: number;
}

function contentOf(baking: Baking, spec: GeneratedPage, { end, pages }: Scope): Collected {
  if (spec.kind === "glossary") return { content: glossariesOf(baking, spec, pages, end) };
  if (spec.kind === "citations") return { content: collectCitations(baking, spec) };
  if (spec.kind === "index" || spec.kind === "solutions") return { content: [] };
  return collect(baking, spec, pages, end);
}

function glossariesOf(baking: Baking, spec: GeneratedPage, pages: Page[], end: End): XmlElement[] {
  if (spec.cluster === "section") {
    return pages.flatMap((page) =>
      collectGlossary(baking, [page]).flatMap((list) => [sectionTitle(baking, spec, page, end), list]),
    );
  }
  if (spec.cluster !== "chapter" || end !== "eob") return collectGlossary(baking, pages);
  const lists = baking.chapters.map((chapter) => [chapter, collectGlossary(baking, chapter.pages)] as const);
  return chapterAreas(baking, spec, new Map(lists.filter(([, list]) => list.length > 0)));
}

function keyOf(spec: GeneratedPage, end: End): string {
  const bare = spec.name === undefined && spec.kind !== undefined && spec.kind !== "collection";
  return spec.key ?? (bare && !(spec.kind === "solutions" && end === "eob") ? nameOf(spec) : `.${nameOf(spec)}`);
}

/** Makes a page or a group of pages, unless it would be empty. */
function generate(baking: Baking, spec: GeneratedPage, scope: Scope, later: Later): XmlElement | undefined {
  const { end, level, division } = scope;
  const name = nameOf(spec);
  const isGroup = spec.pages !== undefined || (spec.kind === "solutions" && end === "eob");
  const collected = spec.pages || spec.late ? { content: [] } : contentOf(baking, spec, scope);
  const number = end === "eos" ? scope.pages[0]?.number : division?.number;
  const title = titleOf(baking, spec, end, number) ?? collected.title ?? [new XmlText(name)];
  const frame = { end, name, key: keyOf(spec, end), title, level };

  const children = (spec.kind === "solutions" ? [] : (spec.pages ?? [])).flatMap(
    (child) => generate(baking, child, { ...scope, level: level + 1 }, later) ?? [],
  );
  const element = isGroup ? createGroup(baking, frame, children) : createPage(baking, frame, collected.content);
  const isFilledLater = spec.kind === "solutions" || spec.kind === "index" || spec.late;
  if (!isFilledLater && !spec.keepEmpty && collected.content.length + children.length === 0) return undefined;

  if (spec.pages && !isFilledLater) {
    later.push(() => {
      if (!spec.keepEmpty && !element.elements().some(ofType("composite-page"))) element.remove();
    });
  } else if (isFilledLater) {
    (spec.late ? baking.later.book : later).push(() => {
      const content = spec.late ? contentOf(baking, spec, scope).content : lateContentOf(baking, spec, division);
      if (content.length > 0 || spec.keepEmpty || spec.keepGroup) element.append(content);
      else element.remove();
    });
  }
  return element;
}

function lateContentOf(baking: Baking, spec: GeneratedPage, division: Division | undefined): XmlElement[] {
  if (spec.kind === "index") return buildIndex(baking, spec);
  return division ? collectSolutions(baking, spec, division, "chapter") : answerKeyPages(baking, spec);
}

/** Gathers sections at the end of the page that they are on. */
export function makeSectionPages(baking: Baking): void {
  for (const page of baking.chapters.flatMap((chapter) => chapter.pages)) {
    for (const spec of baking.style.sectionPages ?? []) {
      if (spec.inPlace) frameSections(baking, spec, page);
      else page.element.append(generate(baking, spec, { end: "eos", pages: [page], level: 3 }, baking.later.chapter));
    }
  }
}

/** The frame's heading takes the place of a section's own, if that is of the same level. */
function frameSections(baking: Baking, spec: GeneratedPage, page: Page): void {
  for (const section of sourcesOf(spec, page)) {
    const own = childOfType(section, "title");
    if (own?.name === "h3" && !spec.keepTitles) own.remove();
    const title = titleOf(baking, spec, "eos", page.number) ?? quote(own?.children ?? []);
    wrap(section, createPage(baking, { end: "eos", name: nameOf(spec), key: keyOf(spec, "eos"), title, level: 3 }, []));
  }
}

export function makeChapterPages(baking: Baking): void {
  for (const division of baking.chapters) {
    const scope: Scope = { end: "eoc", pages: division.pages, division, level: 2 };
    for (const spec of baking.style.chapterPages ?? []) {
      division.element.append(generate(baking, spec, scope, baking.later.chapter));
    }
  }
}

export function makeBookPages(baking: Baking): void {
  const pages = baking.chapters.flatMap((chapter) => chapter.pages);
  const appendixes: XmlElement[] = [];
  for (const spec of baking.style.bookPages ?? []) {
    const hasIndex = [spec, ...(spec.pages ?? [])].some(({ kind }) => kind === "index");
    const element = generate(baking, spec, { end: "eob", pages, level: 1 }, baking.later[hasIndex ? "index" : "book"]);
    baking.body.append(element);
    if (element && spec.appendix) appendixes.push(element);
  }
  baking.later.index.push(() => letterAppendixes(baking, appendixes));
}

/** Fills the pages whose content had to wait for its numbers, and drops those that stay empty. */
export const fillPages = (moment: keyof Baking["later"]) => (baking: Baking) => {
  for (const work of baking.later[moment].splice(0)) work();
};

function letterAppendixes(baking: Baking, pages: XmlElement[]): void {
  let count = baking.divisions.filter(({ kind }) => kind === "appendix").length;
  for (const page of pages.filter((each) => each.parent)) {
    page.addClass("appendix").elements()[0]?.replaceChildren(baking.targets.get(page)?.title);
    retitle(baking, page, "h1", baking.style.titles?.appendix, letter(++count));
  }
}
