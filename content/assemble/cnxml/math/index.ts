import { NS, XmlElement } from "../../../xml/index.ts";
import { type Handler, isCnxml } from "../state.ts";
import { m, row } from "./build.ts";
import { isContentMath, present } from "./content.ts";
import { repair, withoutScripts } from "./repair.ts";

/** Takes the formula out of the CNXML tree instead of copying it: most elements of a book are MathML. */
export const math: Handler = (node, state) => {
  const formula = new XmlElement("math", NS.mathml, [...node.attributeList]);
  formula.children = node.takeChildren();
  for (const child of formula.children) child.parent = formula;
  const inEquation = isCnxml(node.parent, "equation");
  const display = node.attr("display") ?? (node.attr("mode") === "display" || inEquation ? "block" : "inline");
  return state.mark(prepareMath(formula).setAttr("display", display).setAttr("overflow", undefined), node);
};

/** MathML outside any `math`. */
export const strayMath: Handler = (node, state) =>
  state.mark(prepareMath(m("math", node.clone())).setAttr("display", "inline"), node);

/** Makes a `math` element one that every renderer can show. Its Content MathML is kept as an annotation. */
export function prepareMath(formula: XmlElement): XmlElement {
  let annotation: XmlElement | undefined;
  repair(formula, (element) => {
    if (!isContentMath(element)) return undefined;
    annotation ??= m("annotation-xml").setAttr("encoding", "MathML-Content");
    annotation.append(withoutScripts(element.clone()));
    return present(element);
  });
  if (annotation) formula.append(m("semantics", row(formula.takeChildren()), annotation));
  return formula;
}
