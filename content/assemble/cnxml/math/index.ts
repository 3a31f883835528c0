import { h, NS, XmlElement } from "../../../xml/index.ts";
import { unknownSymbol } from "../problems.ts";
import { type Handler, isBlank, isCnxml } from "../state.ts";
import { m, row } from "./build.ts";
import { isContentMath, present, unknownSymbols } from "./content.ts";
import { definedName } from "./named.ts";
import { repair, withoutScripts } from "./repair.ts";

/** Takes the formula out of the CNXML tree instead of copying it: most elements of a book are MathML. */
export const math: Handler = (node, state) => {
  const formula = new XmlElement("math", NS.mathml, [...node.attributeList]);
  formula.children = node.takeChildren();
  for (const child of formula.children) child.parent = formula;
  const inEquation = isCnxml(node.parent, "equation");
  const display = node.attr("display") ?? (node.attr("mode") === "display" || inEquation ? "block" : "inline");
  const tex = onlyTex(formula);
  // Assembling sets it, as it does any other TeX.
  if (tex)
    return state.mark(h(display === "block" ? "div" : "span", { "data-math": tex, id: node.attr("id") }, tex), node);
  const warn = (symbol: XmlElement): void => state.report(unknownSymbol(symbol, { name: definedName(symbol) ?? "?" }));
  return state.mark(prepareMath(formula, warn).setAttr("display", display).setAttr("overflow", undefined), node);
};

function onlyTex(formula: XmlElement): string | undefined {
  const [semantics, other] = formula.elements();
  if (other || semantics?.name !== "semantics") return undefined;
  const parts = semantics
    .elements()
    .filter((part) => part.name !== "mrow" || part.children.some((child) => !isBlank(child)));
  if (parts.some(({ name }) => name !== "annotation")) return undefined;
  return parts
    .find((part) => /tex/i.test(part.attr("encoding")?.replace(/^text\//, "") ?? ""))
    ?.text()
    .trim();
}

/** MathML outside any `math`. */
export const strayMath: Handler = (node, state) =>
  state.mark(prepareMath(m("math", node.clone())).setAttr("display", "inline"), node);

/** Makes a `math` element one that every renderer can show. Its Content MathML is kept as an annotation. */
export function prepareMath(formula: XmlElement, onUnknown?: (symbol: XmlElement) => void): XmlElement {
  let annotation: XmlElement | undefined;
  repair(formula, (element) => {
    if (!isContentMath(element)) return undefined;
    for (const symbol of unknownSymbols(element)) onUnknown?.(symbol);
    annotation ??= m("annotation-xml").setAttr("encoding", "MathML-Content");
    annotation.append(withoutScripts(element.clone()));
    return present(element);
  });
  if (annotation) formula.append(m("semantics", row(formula.takeChildren()), annotation));
  return formula;
}
