import { NS, type XmlElement, type XmlNode } from "../xml/index.ts";

export function typeOf(element: XmlElement): string | undefined {
  return element.attr("data-type");
}

export function isMath(element: XmlElement): boolean {
  return element.name === "math" && element.ns === NS.mathml;
}

export function isFootnote(element: XmlElement): boolean {
  return element.attr("role") === "doc-footnote" || element.attr("epub:type") === "footnote";
}

export function isFootnoteCall(element: XmlElement): boolean {
  return element.attr("role") === "doc-noteref" || element.attr("epub:type") === "noteref";
}

/** Text such as "end underline", which stands for something that other readers see. */
export function isForScreenReaders(element: XmlElement): boolean {
  return element.attr("data-media") === "screenreader";
}

export function isHeading(element: XmlElement): boolean {
  return /^h[1-6]$/.test(element.name) || typeOf(element) === "document-title";
}

/** One line of text for a title or a label, without footnote marks and the annotations of formulas. */
export function plainText(element: XmlElement): string {
  return rawText(element)
    .replace(/[ \t\n\r]+/g, " ")
    .trim();
}

function rawText(element: XmlElement): string {
  if (element.name === "br") return " ";
  if (element.name.startsWith("annotation") || isFootnoteCall(element) || isFootnote(element)) return "";
  let text = "";
  for (const child of element.children) {
    if (child.kind === "element") text += rawText(child);
    else if (child.kind === "text" && (element.ns !== NS.mathml || element.name === "mtext")) text += child.value;
    else if (child.kind === "text") text += child.value.trim();
  }
  return text;
}

const LABEL = /(^| )(os-term|os-abstract-token|os-stepwise-token|token|lo-reference|os-title-label)( |$)/;
const DIVIDER = /(^| )os-(divider|index-link-separator)( |$)/;

/**
 * A bake leaves the gaps round its labels to a style sheet. This puts a space after a label such as "1.2.1", and takes
 * out the one that indentation leaves between a number and the ". " after it.
 */
export function settleSpaces(root: XmlElement): void {
  const isOf = (pattern: RegExp, node: XmlNode | undefined): node is XmlElement =>
    node?.kind === "element" && pattern.test(node.attr("class") ?? "");
  const unspaced: XmlElement[] = [];
  root.walk((element) => {
    if (element.ns !== NS.xhtml) return false;
    element.children.forEach((node, index) => {
      const next = element.children[index + 1];
      if (node.kind === "text" && isOf(DIVIDER, next) && next.text()) node.value = node.value.replace(/[ \t\n]+$/, "");
      if (!next || !isOf(LABEL, node) || !/\S$/.test(node.text())) return;
      if (/^[\p{L}\p{N}]/u.test(next.kind === "element" ? next.text() : next.value)) unspaced.push(node);
    });
    return true;
  });
  for (const label of unspaced) label.after(" ");
}
