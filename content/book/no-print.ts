import type { XmlElement } from "../xml/index.ts";
import { isPage, type Part } from "./parts.ts";

/**
 * Takes out the pages of the class `no-print`, and the chapters and units that held nothing else. They have been
 * numbered, so the others keep the numbers that they have on the web. Links to them lead to their `addressOf`.
 */
export function withoutUnprinted(
  parts: Part[],
  body: XmlElement,
  addressOf: (part: Part) => string | undefined,
): Part[] {
  const gone = new Map<string, Part>();
  const keep = (list: Part[]): Part[] =>
    list.filter((part) => {
      const held = part.parts;
      part.parts = keep(held);
      // What a style made of the pages that went, such as a summary, does not keep their chapter.
      const authored = (parts: Part[]): boolean => parts.some(({ kind }) => !kind.startsWith("composite"));
      const emptied = authored(held) && !authored(part.parts);
      if (isPage(part) ? !part.element.hasClass("no-print") : !emptied) return true;
      const home = isPage(part) ? part : (held[0] as Part);
      for (const element of [part.element, ...part.element.findAll(() => true)])
        gone.set(`#${element.attr("id")}`, home);
      part.element.remove();
      return false;
    });
  const kept = keep(parts);
  if (gone.size === 0) return kept;
  for (const link of body.findAll((element) => element.name === "a" && gone.has(element.attr("href") ?? ""))) {
    const entry = link.closest((element) => element.hasClass("os-index-item"));
    if (link.hasClass("os-chapter-objective"))
      (link.parent?.hasClass("os-chapter-objective") ? link.parent : link).remove();
    else if (entry && link.hasClass("os-term-section-link")) {
      link.remove();
      if (!entry.find(({ name }) => name === "a")) dropIndexEntry(entry);
    } else link.setAttr("href", addressOf(gone.get(link.attr("href") ?? "") as Part));
  }
  return kept;
}

function dropIndexEntry(entry: XmlElement): void {
  const group = entry.parent;
  entry.remove();
  if (group?.hasClass("group-by") && !group.find((other) => other.hasClass("os-index-item"))) group.remove();
}
