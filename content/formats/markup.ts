import { NS, type XmlElement } from "../xml/index.ts";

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

/** Takes out the white space that indentation leaves between a number and the ". " after it. */
export function closeUpDividers(element: XmlElement): void {
  element.walk((child) => {
    if (child.ns !== NS.xhtml) return false;
    child.children.forEach((node, index) => {
      const next = child.children[index + 1];
      if (
        node.kind !== "text" ||
        next?.kind !== "element" ||
        !/\bos-(divider|index-link-separator)\b/.test(next.attr("class") ?? "")
      )
        return;
      if (next.text() !== "") node.value = node.value.replace(/[ \t\n]+$/, "");
    });
    return true;
  });
}
