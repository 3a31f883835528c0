import { convertPage } from "../../../../content/assemble/cnxml/index.ts";
import { Page } from "../../../../content/source/repository/index.ts";
import { NS, POSITION_ATTRIBUTE, parseXml, serialize, type XmlElement } from "../../../../content/xml/index.ts";
import type { Diagnostic } from "../../../../schemas/diagnostic.ts";
import { page } from "../../../support/books.ts";

/** Markup without positions and namespace declarations. */
export function markupOf(element: XmlElement | undefined) {
  const copy = element?.clone();
  copy?.walk((inner) => inner.setAttr(POSITION_ATTRIBUTE, undefined));
  return serialize(copy?.children ?? [], { context: NS.xhtml })
    .replace(/ xmlns(?::\w+)?="[^"]*"/g, "")
    .trim();
}

/** Converts a page with this content. `html` leaves out the page's title. */
export function convert(content: string, { after = "", language = "en" } = {}) {
  const file = "modules/m1/index.cnxml";
  const diagnostics: Diagnostic[] = [];
  const source = new Page("m1", file, parseXml(page("m1", content, { after }), file));
  const converted = convertPage(source, language, (diagnostic) => diagnostics.push(diagnostic));
  converted.element.child("div")?.remove();
  return { ...converted, html: markupOf(converted.element), diagnostics };
}
