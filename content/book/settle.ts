import { h, NS, type XmlElement } from "../xml/index.ts";
import { writeItemText } from "./lists.ts";
import { isMath } from "./markup.ts";
import { tidyFormula } from "./math/index.ts";

/**
 * What every format does to a page before it reads it. Formulas are tidied, and the text that the web archive leaves
 * to its style sheet, such as the labels of items, is written out.
 */
export function settle(root: XmlElement): void {
  const elements: XmlElement[] = [];
  root.walk((element) => {
    elements.push(element);
    return element.ns === NS.xhtml;
  });
  for (const element of elements) {
    if (isMath(element)) settleFormula(element);
    else writeItemText(element);
  }
}

/** A formula is rewritten, so a link into one leads to the whole of it. */
function settleFormula(math: XmlElement): void {
  const named = math.findAll((part) => part.attr("id") !== undefined);
  if (named.length > 0) math.before(named.map((part) => h("span", { id: part.attr("id") })));
  tidyFormula(math);
}
