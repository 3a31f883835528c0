import { h, isElement, type XmlElement, type XmlNode } from "../../../xml/index.ts";
import { oneLine } from "../../../xml/text.ts";
import type { Baking } from "../engine/baking.ts";
import { ofType, selectOutermost } from "../engine/dom.ts";
import type { Page } from "../engine/structure.ts";
import { Alphabet } from "./alphabet.ts";

const STACKED = /^m(?:su[bp]|frac|sqrt|root|over|under)/;

const textOf = (entry: XmlElement, name: string): string => oneLine(entry.child(name)?.children ?? []);

/**
 * enki sorts by the source's text, so a term that starts with white space comes first. A formula with scripts
 * or fractions is written over several lines, and so starts with some.
 */
function comesFirst(entry: XmlElement): boolean {
  const term = entry.child("dt");
  const [first] = term?.children ?? [];
  if (first?.kind === "element" && first.name === "math")
    return first.find(({ name }) => STACKED.test(name)) !== undefined;
  return /^[ \t\n]/.test(term?.text() ?? "");
}

/** In enki's markup a formula repeats itself in an annotation, so "R – range" is filed as "RR – range". */
function enkiTextOf(entry: XmlElement): string {
  const isPlain = (node: XmlNode) => !isElement(node, "math") || node.child("semantics") !== undefined;
  return oneLine((entry.child("dt")?.children ?? []).flatMap((node) => (isPlain(node) ? node : [node, node])));
}

/** Takes the definitions out of these pages' glossaries, and lists them in the order of the alphabet. */
export function collectGlossary(baking: Baking, pages: Page[]): XmlElement[] {
  const glossaries = pages.flatMap((page) => selectOutermost(page.element, ofType("glossary")));
  for (const glossary of glossaries) glossary.remove();
  const entries = glossaries
    .flatMap((glossary) => selectOutermost(glossary, "dl"))
    .map((entry) => ({
      entry,
      rank: baking.style.index?.sortLikeEnki && comesFirst(entry) ? 0 : 1,
      term: baking.style.index?.sortLikeEnki ? enkiTextOf(entry) : textOf(entry, "dt"),
      meaning: textOf(entry, "dd"),
    }));
  if (entries.length === 0) return [];

  const { compare } = new Alphabet(baking);
  entries.sort((a, b) => a.rank - b.rank || compare(a.term, b.term) || compare(a.meaning, b.meaning));
  const items = entries.map(({ entry }) => h("div", { class: "os-glossary-list-item" }, entry));
  return [h("div", { class: "os-glossary-list" }, items)];
}
