import type { XmlElement, XmlNode } from "./tree.ts";

/** The characters of an element, or of some nodes, on one line. For what a reader of the book sees, use `plainText`. */
export function oneLine(content: XmlElement | readonly XmlNode[] | undefined): string {
  const texts = [content ?? []]
    .flat()
    .map((node) => (node.kind === "element" ? node.text() : node.kind === "text" ? node.value : ""));
  return texts
    .join("")
    .replace(/[ \t\r\n]+/g, " ")
    .trim();
}
