import { h, type XmlElement } from "../../xml/index.ts";
import type { Baking } from "../engine/baking.ts";
import { isBlank, ofType, plainText, selectOutermost } from "../engine/dom.ts";
import type { Page } from "../engine/structure.ts";
import { Alphabet } from "./alphabet.ts";

const textOf = (entry: XmlElement, name: string): string => plainText(entry.child(name)?.children ?? []);

/** enki sorts by the raw text, in which a formula that is laid out over several lines starts with white space. */
function opensWithFormula(entry: XmlElement): boolean {
  const first = entry.child("dt")?.children.find((node) => !isBlank(node));
  return first?.kind === "element" && first.name === "math" && /^\s/.test(first.text());
}

/** Takes the definitions out of these pages' glossaries, and lists them in the order of the alphabet, formulas first. */
export function collectGlossary(baking: Baking, pages: Page[]): XmlElement[] {
  const glossaries = pages.flatMap((page) => selectOutermost(page.element, ofType("glossary")));
  for (const glossary of glossaries) glossary.remove();
  const entries = glossaries
    .flatMap((glossary) => selectOutermost(glossary, "dl"))
    .map((entry) => ({
      entry,
      rank: opensWithFormula(entry) ? 0 : 1,
      term: textOf(entry, "dt"),
      meaning: textOf(entry, "dd"),
    }));
  if (entries.length === 0) return [];

  const { compare } = new Alphabet(baking);
  entries.sort((a, b) => a.rank - b.rank || compare(a.term, b.term) || compare(a.meaning, b.meaning));
  const items = entries.map(({ entry }) => h("div", { class: "os-glossary-list-item" }, entry));
  return [h("div", { class: "os-glossary-list" }, items)];
}
