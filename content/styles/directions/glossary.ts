import { h, type XmlElement } from "../../xml/index.ts";
import type { Baking } from "../engine/baking.ts";
import { ofType, plainText, selectOutermost } from "../engine/dom.ts";
import type { Page } from "../engine/structure.ts";
import { Alphabet } from "./alphabet.ts";

const textOf = (entry: XmlElement, name: string): string => plainText(entry.child(name)?.children ?? []);

/** Takes the definitions out of these pages' glossaries, and lists them in the order of the alphabet. */
export function collectGlossary(baking: Baking, pages: Page[]): XmlElement[] {
  const glossaries = pages.flatMap((page) => selectOutermost(page.element, ofType("glossary")));
  for (const glossary of glossaries) glossary.remove();
  const entries = glossaries
    .flatMap((glossary) => selectOutermost(glossary, "dl"))
    .map((entry) => ({ entry, term: textOf(entry, "dt"), meaning: textOf(entry, "dd") }));
  if (entries.length === 0) return [];

  const { compare } = new Alphabet(baking);
  entries.sort((a, b) => compare(a.term, b.term) || compare(a.meaning, b.meaning));
  const items = entries.map(({ entry }) => h("div", { class: "os-glossary-list-item" }, entry));
  return [h("div", { class: "os-glossary-list" }, items)];
}
