import { h } from "../../xml/index.ts";
import type { Baking } from "../engine/baking.ts";
import { childOfType, plainText, quote, select, takeTitle } from "../engine/dom.ts";

const DASH = "—";

/** Where a generated page's one section kept its title, makes that the page's subtitle, also in the contents. */
export function subtitleGeneratedPages({ body }: Baking): void {
  const entries = new Map(select(body, "nav#toc a").map((link) => [link.attr("href"), link]));
  for (const page of select(body, "$compositePage.os-eoc")) {
    const [section, ...others] = page.elements("section");
    const heading = childOfType(page, "document-title");
    const title = heading && section && others.length === 0 ? takeTitle(section) : undefined;
    if (!heading || !title) continue;
    const [entry] = entries.get(`#${page.attr("id")}`)?.elements() ?? [];
    entry?.append(DASH, plainText(quote(title.children)));
    heading.append(h("span", { class: "os-divider" }, DASH), h("span", { class: "os-subtitle" }, title.takeChildren()));
  }
}
