import { decodeXml, NS, parseXml, serialize } from "../../xml/index.ts";

/**
 * An SVG picture without what browsers ignore in an `img` and EPUB forbids: a document type, scripts, links, files
 * from elsewhere, and a drawing program's own markup. Throws an `XmlError` for a file that cannot be read.
 */
export function selfContainedSvg(bytes: Uint8Array): string {
  const root = parseXml(withoutEntities(decodeXml(bytes, "picture")));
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

/** Illustrator declares its namespaces and styles as entities. Only short ones of plain text are put in, in one pass. */
function withoutEntities(text: string): string {
  const [doctype, subset = ""] = /<!DOCTYPE[^>[]*\[([^\]]*)\]\s*>/.exec(text) ?? [];
  if (!doctype) return text;
  const entities = new Map(
    [...subset.matchAll(/<!ENTITY\s+([\w.-]+)\s+"([^"&<]{0,300})"/g)].map(([, name, value]) => [name, value]),
  );
  return text.replace(doctype, "").replace(/&([\w.-]+);/g, (whole, name) => entities.get(name) ?? whole);
}
