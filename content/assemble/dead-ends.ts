import type { Language } from "../languages/index.ts";
import { isMediaObject } from "../source/repository/references.ts";
import { DEAD_END_ATTRIBUTE } from "../source/resources/sources.ts";
import { createElement, NS, type XmlElement } from "../xml/index.ts";

type Words = Language["conversion"];

const LINK_ATTRIBUTES = ["url", "src", "document", "version", "target-id", "target", "resource", "window", "download"];

/**
 * Puts a mark that readers see wherever fetch-metadata found a dead link or a missing file. The mark is plain CNXML, bold
 * words in brackets, so every style and every format can show it.
 */
export function showDeadEnds(page: XmlElement, words: Words): void {
  if (!page.source?.text.includes(DEAD_END_ATTRIBUTE)) return;
  for (const element of page.findAll((one) => isDead(one) && isSparePrintPicture(one))) element.remove();
  for (const element of page.findAll(isDead)) {
    const [, kind = "", name = ""] = /^(\w*):?(.*)$/s.exec(element.attr(DEAD_END_ATTRIBUTE) ?? "") ?? [];
    const label = { picture: words.missingPicture, file: words.missingFile }[kind] ?? words.brokenLink;
    const text = `[${name ? `${label}: ${name}` : label}]`;
    const mark = inPlaceOf(element, "emphasis", { effect: "bold", class: "dead-end" }).append(text);
    if (isMediaObject(element)) replaceMedium(element, mark);
    else unlink(element, kind === "absent" ? name : mark);
  }
}

function isDead(element: XmlElement): boolean {
  return element.attr(DEAD_END_ATTRIBUTE) !== undefined;
}

/** Many books have a second picture for print. Where that one is missing, print takes the first. */
function isSparePrintPicture(medium: XmlElement): boolean {
  const isForAll = (other: XmlElement): boolean =>
    isMediaObject(other) && (other.attr("for") ?? "default") === "default";
  return medium.attr("for")?.toLowerCase() === "pdf" && Boolean(medium.parent?.elements().some(isForAll));
}

function replaceMedium(medium: XmlElement, mark: XmlElement): void {
  const media = medium.parent?.name === "media" ? medium.parent : undefined;
  const description = media?.elements().filter(isMediaObject).length === 1 && media.attr("alt")?.trim();
  medium.replaceWith(mark.setAttr("id", medium.attr("id")), description && ` ${description}`);
}

/** Keeps the link's words and its id. A link without words gets the title of its page, or else only the mark. */
function unlink(link: XmlElement, instead: XmlElement | string): void {
  const isEmpty = link.elements().length === 0 && !link.text().trim();
  const added = isEmpty ? instead : typeof instead !== "string" && [" ", instead];
  if (link.name === "link" || link.name === "cnxn") {
    const id = link.attr("id");
    const content = [link.takeChildren(), added];
    link.replaceWith(id ? inPlaceOf(link, "span", { id }).append(content) : content);
    return;
  }
  for (const attribute of [...LINK_ATTRIBUTES, DEAD_END_ATTRIBUTE]) link.setAttr(attribute, undefined);
  // A term's own words go into the index, and a definition has room for nothing beside its term.
  if (link.name === "term" && link.parent?.name !== "definition") link.after(added);
  else link.append(added);
}

function inPlaceOf({ source, offset }: XmlElement, name: string, attributes: Record<string, string>): XmlElement {
  return Object.assign(createElement(NS.cnxml, name, attributes), { source, offset });
}
