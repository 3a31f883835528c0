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

/** A heading, or the title of something that has none, such as a list. */
export function isTitle(element: XmlElement): boolean {
  return isHeading(element) || (element.name === "div" && typeOf(element) === "title");
}

const CAPTIONS = ["os-caption-container", "os-caption-title-container", "os-caption-text-container"];

export function isCaption(node: XmlNode): node is XmlElement {
  return node.kind === "element" && (/^(fig)?caption$/.test(node.name) || CAPTIONS.some((name) => node.hasClass(name)));
}

/** What is there for the pipeline or for a style sheet, or what its author has hidden. No reader sees it. */
export function isHidden(element: XmlElement): boolean {
  if (element.name === "cnx-pi" || element.name === "script" || element.name === "style") return true;
  if (element.attributeList.length === 0) return false;
  if (element.attr("data-display") === "none" || element.attr("hidden") !== undefined) return true;
  // An old list of the page's files, and running heads.
  return /^(metadata|resources)$/.test(typeOf(element) ?? "") || !!element.attr("class")?.startsWith("folio-");
}

export function isBlank(node: XmlNode): boolean {
  return node.kind !== "element" && (node.kind !== "text" || !node.value.trim());
}

/** The number that a problem or a solution begins with, in its parts. */
export function leadingNumberOf(element: XmlElement): XmlNode[] {
  const isPart = (node: XmlNode): boolean =>
    node.kind === "element" &&
    ["os-prefix", "os-number", "os-divider", "problem-letter"].some((name) => node.hasClass(name));
  const end = element.children.findIndex((node) => !isBlank(node) && !isPart(node));
  const number = element.children.slice(0, Math.max(end, 0));
  return number.some(isPart) ? number : [];
}

export type Alignment = "left" | "center" | "right";

/** Text that is aligned at a character, such as the decimal point, is flush right but for its cell's `tail`. */
export function alignmentOf(element: XmlElement | undefined): Alignment | undefined {
  if (element?.hasClass("centered-text")) return "center";
  const value =
    element?.attr("data-align") ??
    element?.attr("align") ??
    /text-align:\s*(\w+)/.exec(element?.attr("style") ?? "")?.[1];
  return value === "left" || value === "center" || value === "right" ? value : value === "char" ? "right" : undefined;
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
