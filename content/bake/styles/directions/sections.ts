import { h, type XmlElement } from "../../../xml/index.ts";
import type { Baking } from "../engine/baking.ts";
import { childOfType, select, takeTitle } from "../engine/dom.ts";
import { titleElementOf } from "../engine/structure.ts";

/** Gives the sections of some classes a fixed heading, or fixed words before their title. */
export function titleSections(baking: Baking): void {
  for (const [selector, { heading, prefix, keepTitle }] of Object.entries(baking.style.sections ?? {})) {
    for (const section of select(baking.body, selector)) {
      const title = childOfType(section, "title");
      if (prefix) title?.prepend(baking.fill(prefix));
      if (!heading) continue;
      if (keepTitle && title) title.rename("h4");
      const values = { title: keepTitle ? undefined : takeTitle(section), number: baking.pageOf(section)?.number };
      section.prepend(baking.render(heading, values));
    }
  }
}

/** Gives the pages of some classes a fixed title, under which their own becomes a subtitle. The contents keep their own. */
export function renamePages(baking: Baking): void {
  for (const page of baking.pages) {
    const [, text] = Object.entries(baking.style.pageTitles ?? {}).find(([name]) => page.element.hasClass(name)) ?? [];
    const title = titleElementOf(page.element);
    const words = title?.elements().find((part) => part.hasClass("os-text"));
    if (!text || !title || !words) continue;
    title.after(subtitleOf(words));
    words.append(baking.fill(text));
  }
}

const subtitleOf = (title: XmlElement): XmlElement =>
  h("h3", { class: "os-subtitle", "data-type": "document-subtitle" }, title.takeChildren());
