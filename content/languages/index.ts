import { en, type Language } from "./en.ts";
import { es } from "./es.ts";
import { pl } from "./pl.ts";

export type { LabelTree, Language } from "./en.ts";

/** The languages that Nisaba has words for, by their ISO 639 code. */
export const LANGUAGES: ReadonlyMap<string, Language> = new Map(Object.entries({ en, es, pl }));

/** `es-MX` gives `es`. */
export function baseLanguage(tag: string): string {
  return tag
    .trim()
    .toLowerCase()
    .replace(/[-_].*/, "");
}

/** `es-MX` gets Spanish, and a language without words of its own gets English. */
export function wordsFor(tag: string): Language {
  return LANGUAGES.get(baseLanguage(tag)) ?? en;
}
