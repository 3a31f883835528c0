import type { GeneratedPage, Part } from "../../../../schemas/style/index.ts";
import { h, type XmlElement, type XmlNode } from "../../../xml/index.ts";
import { oneLine } from "../../../xml/text.ts";
import type { Baking } from "../engine/baking.ts";
import { childOfType, matcher, quote, select, selectOutermost, takeTitle } from "../engine/dom.ts";
import type { Division, Page } from "../engine/structure.ts";
import { Alphabet } from "./alphabet.ts";
import { type End, nameOf } from "./generated-pages.ts";
import { titleIdOf } from "./titles.ts";

export interface Collected {
  content: XmlNode[];
  /** The title that the first section had. */
  title?: XmlNode[] | undefined;
}

const sectionsByPage = new WeakMap<Page, XmlElement[]>();

/** A style collects a dozen classes from each page, and one walk serves them all. */
export function sourcesOf(spec: GeneratedPage, page: Page): XmlElement[] {
  if (spec.select) return selectOutermost(page.element, spec.select);
  const sections = sectionsByPage.get(page) ?? select(page.element, "section");
  sectionsByPage.set(page, sections);
  const isWanted = matcher(`section.${spec.collect}`);
  const stopsAt = (element: XmlElement) => element === page.element || isWanted(element);
  return sections.filter((section) => isWanted(section) && section.parent?.closest(stopsAt) === page.element);
}

/** Takes the sections that a generated page asks for out of these pages. */
export function collect(baking: Baking, spec: GeneratedPage, pages: Page[], end: End): Collected {
  const found = pages.flatMap((page) => sourcesOf(spec, page).map((section) => ({ page, section })));
  const firstTitle = found[0] && childOfType(found[0].section, "title");
  const title = firstTitle && quote(firstTitle.children);

  const byDivision = new Map<Division, XmlNode[]>();
  for (const { page, section } of found) {
    section.remove();
    if (!spec.keepTitles) takeTitle(section);
    if (spec.cluster === "section") section.prepend(sectionTitle(baking, spec, page, end));
    const content = spec.unwrap ? section.takeChildren() : [section];
    const nodes = byDivision.get(page.division) ?? [];
    byDivision.set(page.division, nodes);
    for (const node of spec.wrap ? [h("div", { class: "os-section-area" }, content)] : content) nodes.push(node);
  }
  const content = spec.cluster === "chapter" ? chapterAreas(baking, spec, byDivision) : [...byDivision.values()].flat();
  if (spec.sort) {
    const { compare } = new Alphabet(baking);
    const texts = new Map(content.map((node) => [node, oneLine([node])]));
    content.sort((a, b) => compare(texts.get(a) ?? "", texts.get(b) ?? ""));
  }
  return {
    title,
    content: spec.wrap && content.length > 0 ? [h("div", { class: `os-${nameOf(spec)}` }, content)] : content,
  };
}

function clusterTitle(baking: Baking, tag: string, parts: Part[] | undefined, owner: Page | Division, id?: string) {
  const content = baking.render(parts, { number: owner.number, title: owner.title });
  const heading = h(tag, { "data-type": "document-title" }, content);
  return id ? h("a", { href: `#${id}` }, heading) : heading;
}

export function sectionTitle(baking: Baking, spec: GeneratedPage, page: Page, end: End): XmlElement {
  const titles = baking.style.titles ?? {};
  const parts = spec.clusterTitle ?? (page.number ? titles.section : titles.unnumbered);
  const linked = spec.link ?? end !== "eob";
  return clusterTitle(
    baking,
    spec.clusterHeading ?? (end === "eob" ? "h2" : "h3"),
    parts,
    page,
    linked ? titleIdOf(page) : undefined,
  );
}

/** Puts each chapter's share of a page under the chapter's title. */
export function chapterAreas(baking: Baking, spec: GeneratedPage, shares: Map<Division, XmlNode[]>): XmlElement[] {
  const parts = spec.clusterTitle ?? baking.style.titles?.unnumbered;
  return baking.chapters
    .filter((chapter) => spec.keepEmpty || shares.has(chapter))
    .map((chapter) => {
      const [first] = chapter.pages;
      const title = clusterTitle(
        baking,
        spec.clusterHeading ?? "h2",
        parts,
        chapter,
        spec.link && first ? titleIdOf(first) : undefined,
      );
      return h("div", { class: "os-chapter-area" }, title, shares.get(chapter));
    });
}
