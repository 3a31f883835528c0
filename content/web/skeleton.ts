import { h, type XmlElement } from "../xml/index.ts";
import { parseInPart } from "../xml/parse.ts";
import { hasType, isPage } from "./baked.ts";

/** What an outline reads inside a page, and what could be mistaken for a tag or an id. */
const NEEDS_PARSING = /data-type="(?:metadata|document-title)"|<[!?]| id="[^"]*&| id="[ />]/;
/** Our writer puts one space before an attribute, quotes it this way, and escapes `<` and `>` everywhere else. */
const ID_IN_TAG = / id="([^"<>]*)"(?=[^<>]*>)/g;

/**
 * Parses a baked book for its outline and its ids. Inside each part of a page, an empty element stands for each one
 * that has an id, and the rest is left out. The file has passed a hand-off, so it is known to be well-formed.
 */
export function parseSkeleton(bytes: Uint8Array, file: string): XmlElement {
  const unread = new Map<XmlElement, string>();
  const html = parseInPart(bytes, file, (element, content) => {
    if (!element.parent || !isPage(element.parent) || hasType(element, "metadata")) return false;
    const text = content();
    if (NEEDS_PARSING.test(text)) return false;
    unread.set(element, text);
    return true;
  });
  for (const [element, text] of unread) {
    element.append(Array.from(text.matchAll(ID_IN_TAG), ([, id]) => h("span", { id })));
  }
  return html;
}
