import { breakLines, classifyCells, inVariant, isToken, tidyFormula } from "../../book/math/index.ts";
import { POSITION_ATTRIBUTE, type XmlElement } from "../../xml/index.ts";

/**
 * Makes a formula fit for an EPUB. Readers built on Chromium ignore `mathvariant`, which would make a bold vector look like a
 * number, so such letters become Unicode's mathematical ones.
 */
export function epubMath(math: XmlElement): XmlElement {
  adapt(tidyFormula(math), undefined);
  return math.setAttr(POSITION_ATTRIBUTE, undefined);
}

function adapt(element: XmlElement, inherited: string | undefined): void {
  const variant = element.attr("mathvariant") ?? inherited;
  // Chromium knows no enclosures, and the style sheet can draw only those that are named, but for a root.
  if (element.name === "menclose") element.setAttr("notation", element.attr("notation") ?? "longdiv");
  if (element.attr("notation") === "radical") element.setAttr("notation", undefined).name = "msqrt";
  if (element.name === "mtable") classifyCells(element);
  if (!isToken(element)) {
    for (const child of element.elements()) adapt(child, variant);
    breakLines(element);
  } else if (variant) {
    element.setAttr("mathvariant", variant);
    // Words stay searchable, and the style sheet makes them bold or italic.
    if (element.name !== "mtext" || !/^(bold|italic|bold-italic)$/.test(variant))
      element.replaceChildren(inVariant(element.text(), variant));
  }
}
