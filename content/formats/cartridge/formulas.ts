import { breakLines, cellsOf, inVariant, isToken } from "../../book/math/index.ts";
import { h, POSITION_ATTRIBUTE, type XmlElement } from "../../xml/index.ts";
import { texOf } from "./tex.ts";

/** A formula of only these reads the same when its tags are taken away. */
const ON_ONE_LINE = /^(?:m[inos]|mrow|mtext|mspace|mstyle|mpadded)$/;

/**
 * Canvas keeps MathML. Moodle keeps only its characters, so that a half reads "12". It also drops `hidden` and
 * `display`, hides the class `accesshide`, and typesets TeX. So each platform shows one of the two forms written here.
 */
export function formula(source: XmlElement): XmlElement {
  const math = source.clone().setAttr(POSITION_ATTRIBUTE, undefined).setAttr("id", undefined);
  const tex = math.find(({ name }) => !ON_ONE_LINE.test(name)) && texOf(math);
  withoutStyleSheet(math, undefined);
  if (!tex) return math;
  const delimited = math.attr("display") === "block" ? `\\[${tex}\\]` : `\\(${tex}\\)`;
  return h(
    "span",
    {},
    h("span", { class: "accesshide" }, math),
    h("span", { hidden: "hidden", style: "display:none" }, delimited),
  );
}

/** Writes out what Chromium's MathML leaves to a style sheet. */
function withoutStyleSheet(element: XmlElement, inherited: string | undefined): void {
  const variant = element.attr("mathvariant") ?? inherited;
  if (isToken(element)) {
    if (variant) element.setAttr("mathvariant", variant).replaceChildren(inVariant(element.text(), variant));
    return;
  }
  const notation = element.name === "menclose" ? (element.attr("notation") ?? "longdiv") : "";
  if (notation === "radical") element.setAttr("notation", undefined).rename("msqrt");
  else if (notation) element.setAttr("style", enclosure(notation));
  for (const { element: cell, align, lineAfter, lineBelow } of element.name === "mtable"
    ? cellsOf(element).flat()
    : []) {
    const rules = [
      align !== "center" && `text-align:${align}`,
      lineAfter && "border-right:1px solid",
      lineBelow && "border-bottom:1px solid",
    ];
    cell?.setAttr("style", rules.filter(Boolean).join(";") || undefined);
  }
  for (const child of element.elements()) {
    if (child.name.startsWith("annotation")) child.remove();
    else withoutStyleSheet(child, variant);
  }
  breakLines(element);
}

function enclosure(notation: string): string | undefined {
  if (/strike/.test(notation)) return "text-decoration:line-through";
  const sides = {
    top: /box|circle|top|actuarial|longdiv/,
    bottom: /box|circle|bottom/,
    left: /box|circle|left|longdiv/,
    right: /box|circle|right|actuarial/,
  };
  return (
    Object.entries(sides)
      .flatMap(([side, pattern]) => (pattern.test(notation) ? `border-${side}:1px solid` : []))
      .join(";") || undefined
  );
}
