import type { AssembledMetadata } from "../../schemas/hand-offs/assembled-metadata.ts";
import { h, NS, POSITION_ATTRIBUTE, serialize, type XmlElement } from "../xml/index.ts";
import { parseInPart } from "../xml/sparse.ts";

/** The abstract and the date of each page of an assembled book. */
export function assembledMetadata(html: XmlElement): AssembledMetadata {
  return metadataOf(html, html.find((element) => element.ns === NS.mathml) !== undefined);
}

/** The same from the file that `serializeBook` wrote, without reading the pages' bodies. */
export function metadataOfAssembledFile(bytes: Buffer, file: string): AssembledMetadata {
  const isPageBody = (element: XmlElement): boolean =>
    element.parent?.attr("data-type") === "page" && element.attr("data-type") !== "metadata";
  return metadataOf(parseInPart(bytes, file, isPageBody), bytes.includes("<m:"));
}

function metadataOf(html: XmlElement, hasMath: boolean): AssembledMetadata {
  const metadata: AssembledMetadata = {};
  const prefixes = hasMath ? { m: NS.mathml } : undefined;
  html.walk((element) => {
    if (element.attr("data-type") !== "page") return true;
    const fields = ofType(element, "metadata");
    const value = (type: string): string => (fields && ofType(fields, type)?.attr("data-value")) ?? "";
    const description = fields && ofType(fields, "description");
    metadata[value("cnx-archive-uri")] = {
      abstract: description ? abstractHtml(description, prefixes) : null,
      revised: value("revised"),
    };
    return false;
  });
  return metadata;
}

function ofType(parent: XmlElement, type: string): XmlElement | undefined {
  return parent.elements().find((child) => child.attr("data-type") === type);
}

/** The web reader shows this as HTML, away from the book. So its ids are the author's, and `math` has no prefix. */
function abstractHtml(description: XmlElement, prefixes: Record<string, string> | undefined): string {
  const copy = description.clone();
  for (const math of copy.findAll(({ name }) => name === "math")) {
    const content = math.clone().takeChildren();
    const annotation = h("annotation-xml", { encoding: "MathML-Content" }, content);
    math.append(h("semantics", {}, h("mrow", {}, math.takeChildren()), annotation));
  }
  copy.walk((element) => {
    element.ns = NS.xhtml;
    element.setAttr(POSITION_ATTRIBUTE, undefined).setAttr("id", element.attr("id")?.replace(/_copy_\d+$/, ""));
  });
  const parts = copy.children.filter((node) => node.kind !== "text" || node.value.trim() !== "");
  return serialize(parts, { prefixes }).trim();
}
