import { h } from "../../../xml/index.ts";
import { oneLine } from "../../../xml/text.ts";
import type { Baking } from "../engine/baking.ts";
import { select } from "../engine/dom.ts";

/** Shortens a link of the class `lo-reference` to "LO 4.2". A screen reader still hears the section's title. */
export function shortenObjectiveLinks(baking: Baking): void {
  const numbers = new Map(baking.pages.map(({ element, number }) => [`#${element.attr("id")}`, number]));
  for (const link of select(baking.body, "a.lo-reference")) {
    const number = numbers.get(link.attr("href") ?? "");
    if (!number) continue;
    link.setAttr("aria-label", baking.text("%{generic_link_desc}", { link_text: oneLine(link.children) }));
    link.replaceChildren(
      h("span", { class: "label-text" }, baking.label("lo_label_text")),
      h("span", { class: "label-counter" }, number),
    );
  }
}
