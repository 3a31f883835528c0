import { NS, parseXml, serialize, type XmlElement, XmlError } from "../xml/index.ts";

/**
 * An SVG picture without what browsers ignore in an `img` and EPUB forbids: a document type, scripts, links, files
 * from elsewhere, and a drawing program's own markup. A file that cannot be read is left as it is.
 */
export function selfContainedSvg(bytes: Uint8Array): string | Uint8Array {
  let root: XmlElement;
  try {
    root = parseXml(bytes);
  } catch (error) {
    if (error instanceof XmlError) return bytes;
    throw error;
  }
  for (const element of [root, ...root.findAll(() => true)]) {
    const href = element.attr("href") ?? element.attr("xlink:href") ?? "#";
    const outside = !/^(#|data:)/.test(href.trim());
    if (element.name === "script" || (element.ns !== NS.svg && element.ns !== NS.xhtml && element.ns !== NS.mathml))
      element.remove();
    else if (outside && element.name === "a") element.setAttr("href", undefined).setAttr("xlink:href", undefined);
    else if (outside) element.remove();
    for (const [name] of element.attributes()) if (/^(on|\{)/.test(name)) element.setAttr(name, undefined);
  }
  return serialize(root);
}
