import { isToken } from "../../../book/math/index.ts";
import { createElement, NS, type XmlElement } from "../../../xml/index.ts";

const FENCE = /^[()[\]{}|‖⟨⟩〈〉⌊⌋⌈⌉]$/;
const EXPECTS_OPERAND = /^[=≈≠<>≤≥→,([{]$/;
const FUNCTION_APPLICATION = "\u2061";
const TALL_SIGN = /[∑∏∫∬∭∮⋃⋂]/;
const LOW = new Set(["mrow", "mstyle", "mspace", "msub", "msup", "mover"]);
const SCRIPTED = new Set(["msub", "msup", "msubsup", "munder", "mover", "munderover", "mmultiscripts"]);

/**
 * Brings Chromium's spacing nearer to TeX's. Left alone, it gives every bracket and root the width of the largest one,
 * and spaces out "i = 1" under a sum as if it stood in the line.
 */
export function tighten(element: XmlElement, inScript = false): void {
  const children = element.children as XmlElement[];
  let low: boolean | undefined;
  for (const [index, child] of children.entries()) {
    const small = inScript || (index > 0 && SCRIPTED.has(element.name));
    if (!isToken(child)) tighten(child, small);
    if (child.name !== "mo") continue;
    const sign = child.text();
    if (FENCE.test(sign)) {
      low ??= children.every(isLow);
      if (low && children.length > 1 && !SCRIPTED.has(element.name)) child.setAttr("stretchy", "false");
    }
    const [before, after] = [children[index - 1], children[index + 1]];
    if (sign === FUNCTION_APPLICATION && after && !/^[([]/.test(after.text())) child.setAttr("rspace", "0.17em");
    else if (/^[-−+±]$/.test(sign) && before?.name === "mo" && EXPECTS_OPERAND.test(before.text())) closeUp(child);
    else if (/^[./|‖]$/.test(sign) || (small && sign !== ",")) closeUp(child);
    else if (sign === "," && index === children.length - 1 && element.name === "math") closeUp(child);
  }
  if (element.name === "msqrt" && children.every(isLow)) {
    // Without this strut, the sign over a small letter hangs below the line.
    element.addClass("low").append(createElement(NS.mathml, "mspace", { height: "0.65em" }));
  }
}

export function closeUp(operator: XmlElement): void {
  for (const side of ["lspace", "rspace"]) operator.setAttr(side, operator.attr(side) ?? "0");
}

/** Whether something is no higher than a line of text, give or take an index. */
function isLow(element: XmlElement): boolean {
  if (isToken(element)) return element.name !== "mo" || !TALL_SIGN.test(element.text());
  return LOW.has(element.name) && (element.children as XmlElement[]).every(isLow);
}
