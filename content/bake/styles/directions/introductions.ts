import { h, type XmlElement } from "../../../xml/index.ts";
import type { Baking } from "../engine/baking.ts";
import { childOfType, select, selectOutermost, takeTitle, typeOf } from "../engine/dom.ts";
import type { Division, Page } from "../engine/structure.ts";

/** Lays out each chapter's opening page: the splash picture, the outline, then the title and the text. */
export function layOutIntroductions(baking: Baking): void {
  const { outline, before } = baking.style.introduction ?? {};
  for (const chapter of baking.chapters) {
    for (const { element, section } of chapter.pages) {
      if (section !== undefined) continue;
      const beside = before ? selectOutermost(element, before) : [];
      const stays = (child: XmlElement) => typeOf(child) === "metadata" || isSplash(child);
      const text = h("div", { class: "intro-text" });
      for (const node of element.takeChildren()) (node.kind === "element" && stays(node) ? element : text).append(node);
      element.append(h("div", { class: "intro-body" }, outline && outlineOf(baking, chapter), beside, text));
    }
  }
}

const isSplash = (element: XmlElement): boolean =>
  element.hasClass("has-splash") || (element.name === "figure" && element.hasClass("splash"));

function outlineOf(baking: Baking, chapter: Division): XmlElement | undefined {
  const { outlineTitle, outlineObjectives } = baking.style.introduction ?? {};
  const items = chapter.pages
    .filter((page) => page.number)
    .map((page) => {
      const title = baking.render(baking.style.titles?.section, { number: page.number, title: page.title });
      const link = h("a", { class: "os-chapter-objective", href: `#${page.element.attr("id")}` }, title);
      const objectives = outlineObjectives && childOfType(page.element, "abstract");
      const listed = objectives && h("div", { class: "learning-objective" }, objectives);
      return h("li", { class: "os-chapter-objective" }, link, listed);
    });
  if (items.length === 0) return undefined;
  const list = h("ul", { class: "os-chapter-objectives" }, items);
  return h("div", { class: "os-chapter-outline" }, baking.render(outlineTitle), list);
}

/** Titles, numbers or drops each section's learning objectives. */
export function bakeObjectives(baking: Baking): void {
  const { select: selector = '[data-type="abstract"]', show, title, appendixes } = baking.style.objectives ?? {};
  for (const page of baking.pages) {
    const isSection = page.section !== undefined || (appendixes && page.division.kind === "appendix");
    if (!isSection && !baking.style.objectives?.keepOthers) childOfType(page.element, "abstract")?.remove();
    if (!isSection || show === "plain") continue;
    for (const objectives of selectOutermost(page.element, selector)) {
      if (show === "discard") {
        objectives.remove();
        continue;
      }
      objectives.prepend(takeTitle(objectives) ?? baking.render(title));
      if (show === "numbered") numberObjectives(baking, objectives, page);
    }
  }
}

function numberObjectives(baking: Baking, objectives: XmlElement, page: Page): void {
  const format = baking.style.objectives?.number ?? "%{count}";
  let count = 0;
  for (const list of select(objectives, "ul").slice(0, 1)) {
    list.addClass("os-abstract");
    for (const item of list.elements("li")) {
      const values = { chapter: page.division.number, section: page.section?.toString(), count: String(++count) };
      const number = baking.text(format, values) || `${page.number}.${count}`;
      const content = h("span", { class: "os-abstract-content" }, item.takeChildren());
      item.append(h("span", { class: "os-abstract-token" }, number), " ", content);
    }
  }
}
