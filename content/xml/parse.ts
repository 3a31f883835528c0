import { NS } from "./namespaces.ts";
import { Parser } from "./parser.ts";
import type { XmlElement, XmlNode } from "./tree.ts";

/**
 * Parses a whole XML document strictly, and returns its root element. Throws an `XmlError` at the first fault.
 * `npm run bench:xml` measures it against saxes, and the tests hold it to libxml2's verdicts.
 */
export function parseXml(input: string | Uint8Array, file = "(text)"): XmlElement {
  return new Parser(input, file).parse();
}

/** Parses markup that may have several top-level nodes. It is XHTML, and the prefix `m` is MathML. */
export function parseFragment(markup: string, file = "(markup)"): XmlNode[] {
  const declarations = `xmlns="${NS.xhtml}" xmlns:m="${NS.mathml}" xmlns:epub="${NS.epub}"`;
  return parseXml(`<fragment ${declarations}>${markup}</fragment>`, file).takeChildren();
}
