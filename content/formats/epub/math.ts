import { classifyCells, inVariant, isToken, tidyFormula } from "../../book/math/index.ts";
import { POSITION_ATTRIBUTE, type XmlElement } from "../../xml/index.ts";

/**
 * A formula in MathML 3. Readers built on Chromium ignore `mathvariant`, which would make a bold vector look like a
 * number, so such letters become Unicode's mathematical ones.
 */
export function epubMath(math: XmlElement): XmlElement {
  const copy = tidyFormula(math.clone()).setAttr(POSITION_ATTRIBUTE, undefined);
  spellVariants(copy, undefined);
  return copy;
}

function spellVariants(element: XmlElement, inherited: string | undefined): void {
  const variant = element.attr("mathvariant") ?? inherited;
  if (element.name === "mtable") classifyCells(element);
  if (!isToken(element)) for (const child of element.elements()) spellVariants(child, variant);
  else if (variant) {
    element.setAttr("mathvariant", variant);
    // Words stay searchable, and the style sheet makes them bold or italic.
    if (element.name !== "mtext" || !/^(bold|italic|bold-italic)$/.test(variant))
      element.replaceChildren(inVariant(element.text(), variant));
  }
}
