import { h, XmlText } from "../../../xml/index.ts";
import { oneLine } from "../../../xml/text.ts";
import type { Baking } from "../engine/baking.ts";
import { childOfType, select, takeTitle } from "../engine/dom.ts";

const DASH = "—";

/** Where a generated page's one section kept its title, makes that the page's subtitle. */
export function subtitleGeneratedPages({ body, targets }: Baking): void {
  for (const page of select(body, "$compositePage.os-eoc")) {
    const [section, ...others] = page.elements("section");
    const heading = childOfType(page, "document-title");
    const title = heading && section && others.length === 0 ? takeTitle(section) : undefined;
    if (!heading || !title) continue;
    const subtitle = oneLine(title.children);
    heading.append(h("span", { class: "os-divider" }, DASH), h("span", { class: "os-subtitle" }, subtitle));
    targets.set(page, { title: [new XmlText(oneLine(heading.children))] });
  }
}
