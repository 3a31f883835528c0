import type { XmlElement } from "../xml/index.ts";
import { parseSparsely, type Wanted } from "../xml/sparse.ts";
import type { Watch } from "../xml/watch.ts";

/** Attributes that list ids of the same page. */
export const ID_LISTS = new Set([
  "aria-describedby",
  "aria-labelledby",
  "aria-details",
  "aria-controls",
  "headers",
  "for",
]);

/**
 * Parses all of a baked book that outlining, linking and disassembling read. Inside a page that is its metadata, its
 * links, and whatever has an id or names one.
 */
export function parseBaked(bytes: Uint8Array, file: string, watch?: Watch): XmlElement {
  const wanted: Wanted = {
    elements: ["a"],
    attributes: ["id", "href", "data-type", ...ID_LISTS],
    within: (element, inherited) => (inherited ? !hasType(element, "metadata") : isPage(element)),
  };
  return parseSparsely(bytes, file, wanted, watch);
}

export function hasType(element: XmlElement, type: string): boolean {
  return element.attr("data-type") === type;
}

export function isPage(element: XmlElement): boolean {
  const type = element.attr("data-type");
  return type === "page" || type === "composite-page";
}

/** A unit or a chapter, generated or not. */
export function isGroup(element: XmlElement): boolean {
  const type = element.attr("data-type");
  return type === "chapter" || type === "unit" || type === "composite-chapter";
}

/** The element of one `data-type` in the hidden metadata of the body, a group or a page. */
export function metadataOf(owner: XmlElement | undefined, type: string): XmlElement | undefined {
  const metadata = owner?.elements().find((child) => hasType(child, "metadata"));
  return metadata?.find((element) => hasType(element, type));
}

export function metadataValue(owner: XmlElement | undefined, type: string): string | undefined {
  return metadataOf(owner, type)?.attr("data-value");
}

/** Keeps a link's words, and its id. */
export function unlink(link: XmlElement): void {
  link.name = "span";
  for (const attribute of ["href", "aria-label", "target", "rel", "role"]) link.setAttr(attribute, undefined);
}
