import { toMathmlCore } from "../../formats/site/math/index.ts";
import { createElement, NS, serialize, type XmlElement } from "../../xml/index.ts";

const ELEMENTS =
  /^(math|m(i|n|o|s|text|space|row|frac|sqrt|root|style|padded|phantom|sub|sup|subsup|under|over|underover|multiscripts|prescripts|table|tr|td))$/;
const ATTRIBUTES =
  /^(display(style)?|math(variant|color|size)|stretchy|accent(under)?|form|[lr]space|linethickness|width|(column|row)span|largeop|movablelimits)$/;

/** A formula as MathML that a browser shows, and that can hold no script, link or HTML. */
export function safeMathml(math: XmlElement): string {
  return serialize(copy(toMathmlCore(math.clone())), { context: NS.xhtml });
}

function copy(element: XmlElement): XmlElement {
  return createElement(
    NS.mathml,
    ELEMENTS.test(element.name) ? element.name : "mrow",
    Object.fromEntries(element.attributes().filter(([name]) => ATTRIBUTES.test(name))),
    element.children.map((child) =>
      child.kind === "element"
        ? !child.name.startsWith("annotation") && copy(child)
        : child.kind === "text" && child.value,
    ),
  );
}
