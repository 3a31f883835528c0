import { messageOf } from "../../support/errors.ts";
import type { Report } from "../diagnostics/index.ts";
import { markPosition, parseXml, positionOf, type XmlElement } from "../xml/index.ts";
import { prepareMath } from "./cnxml/index.ts";
import { malformedTex } from "./exercises/problems.ts";

/** Puts MathML in place of each of these elements that has TeX in `data-math`. A `div` gives a displayed formula. */
export async function typesetTex(elements: readonly XmlElement[], report: Report): Promise<void> {
  const formulas = elements.filter((element) => element.attr("data-math") !== undefined);
  if (formulas.length === 0) return;
  const { default: temml } = await import("temml");
  for (const element of formulas) {
    const tex = element.attr("data-math")?.trim() || element.text();
    const displayMode = element.name === "div" || element.name === "p";
    try {
      const markup = temml.renderToString(tex, { displayMode, xml: true, annotate: true, throwOnError: true });
      const math = prepareMath(parseXml(markup)).setAttr("display", displayMode ? "block" : "inline");
      math.setAttr("class", undefined).setAttr("style", undefined);
      math.walk(alignWithoutCss);
      const position = positionOf(element);
      if (position) markPosition(math, position);
      if (element.attr("id") || (element.name !== "span" && element.name !== "div")) {
        element.setAttr("data-math", undefined).replaceChildren(math);
      } else element.replaceWith(math);
    } catch (error) {
      report(malformedTex(element, { tex, reason: messageOf(error).trim().split("\n")[0] ?? "" }));
      element.setAttr("data-math", undefined).replaceChildren(tex);
    }
  }
}

/** Temml aligns cells by classes of its own style sheet, which no format of a book has. */
function alignWithoutCss(element: XmlElement): void {
  const side = ["left", "right"].find((name) => element.name === "mtd" && element.hasClass(`tml-${name}`));
  if (side) element.setAttr("columnalign", side);
}
