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

export type Direction = "ltr" | "rtl";

const RIGHT_TO_LEFT_SCRIPTS = /^(Arab|Aran|Hebr|Thaa|Syrc|Nkoo|Adlm|Rohg|Mand|Samr|Yezi)$/;

/** Which way a language is written. That follows from its script: `pa-Arab` runs to the left, and `pa` to the right. */
export function directionOfLanguage(tag: string): Direction {
  // The tables of scripts are slow to load.
  if (/^en(-[A-Z]{2})?$/.test(tag)) return "ltr";
  try {
    return RIGHT_TO_LEFT_SCRIPTS.test(new Intl.Locale(tag.trim().replaceAll("_", "-")).maximize().script ?? "")
      ? "rtl"
      : "ltr";
  } catch {
    return "ltr";
  }
}

/** `es-MX` gets Spanish, and a language without words of its own gets English. */
export function wordsFor(tag: string): Language {
  return LANGUAGES.get(baseLanguage(tag)) ?? en;
}
