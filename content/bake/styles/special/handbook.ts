import type { Part } from "../../../../schemas/style/index.ts";
import { h, type XmlElement } from "../../../xml/index.ts";
import type { Baking } from "../engine/baking.ts";
import { childOfType, quote, select } from "../engine/dom.ts";
import { titleElementOf } from "../engine/structure.ts";

const TITLE: Part[] = [
  { "os-part-text": "H" },
  { "os-number": "%{number}" },
  { "os-divider": ". " },
  { "os-text": "%{title}" },
];

/** Numbers a handbook's sections H1, H2, … and lists them under its title. */
export function numberHandbook(baking: Baking): void {
  for (const { element: page } of baking.pages.filter(({ element }) => element.hasClass("handbook"))) {
    for (const heading of select(page, "section > :is(h3, h4, h5, h6)[data-type=title]")) {
      heading.rename(`h${Number(heading.name[1]) - 1}`);
    }
    const items = page.elements("section").flatMap((section, index) => numberSection(baking, section, index + 1));
    const heading = h("h2", { class: "os-title" }, baking.label("handbook_outline_title"));
    if (items.length > 0) titleElementOf(page)?.after(h("div", { class: "os-handbook-outline" }, heading, items));
  }
}

function numberSection(baking: Baking, section: XmlElement, count: number): XmlElement[] {
  const title = childOfType(section, "title");
  if (!title) return [];
  title.replaceChildren(baking.render(TITLE, { number: String(count), title }));
  const link = h("a", { class: "os-handbook-objective", href: `#${section.attr("id")}` }, quote(title.children));
  return [h("div", { class: "os-handbook-objective" }, link)];
}
