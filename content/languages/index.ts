import { de } from "./de.ts";
import { en, type Language } from "./en.ts";
import { es } from "./es.ts";
import { fr } from "./fr.ts";
import { pl } from "./pl.ts";
import { pt } from "./pt.ts";

export type { LabelTree, Language } from "./en.ts";

/** The languages that Nisaba has words for, by their ISO 639 code. */
export const LANGUAGES: ReadonlyMap<string, Language> = new Map(Object.entries({ de, en, es, fr, pl, pt }));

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

/** The groups of words that a style replaces with labels such as `site.search`. */
export const REPLACEABLE_WORDS = ["book", "site", "accessibility"] as const;

const keysOf = (value: unknown, key: string): string[] =>
  typeof value === "object" && value
    ? Object.entries(value).flatMap(([name, inner]) => keysOf(inner, `${key}.${name}`))
    : [key];

/** Each word in those groups. */
export const WORD_KEYS: readonly string[] = REPLACEABLE_WORDS.flatMap((group) => keysOf(en[group], group));

/** The names of the holes in the words that are functions, in the order of their arguments. */
const HOLES: Record<string, string[]> = { "book.coverOf": ["title"], "accessibility.undescribed": ["missing", "all"] };

/** `es-MX` gets Spanish, and a language without words of its own gets English. `own` are a style's, by key. */
export function wordsFor(tag: string, own: Readonly<Record<string, string>> = {}): Language {
  const words = LANGUAGES.get(baseLanguage(tag)) ?? en;
  if (Object.keys(own).length === 0) return words;
  const replaced = (value: unknown, key: string): unknown => {
    if (typeof value === "object" && value) {
      return Object.fromEntries(
        Object.entries(value).map(([name, inner]) => [name, replaced(inner, `${key}.${name}`)]),
      );
    }
    const text = own[key];
    // The locale is no word, and a wrong one would stop the formatting of numbers.
    if (text === undefined || key === "site.locale") return value;
    if (typeof value === "string") return text;
    return (...values: unknown[]) =>
      text.replace(/%\{(\w+)\}/g, (hole, name) => String(values[HOLES[key]?.indexOf(name) ?? -1] ?? hole));
  };
  return { ...words, ...Object.fromEntries(REPLACEABLE_WORDS.map((group) => [group, replaced(words[group], group)])) };
}

/** Of a text that may be given for several languages, the one for this language, or else the English one. */
export function inLanguage(text: string | Record<string, string> | undefined, tag: string): string | undefined {
  return typeof text === "object" ? (text[tag] ?? text[baseLanguage(tag)] ?? text.en) : text;
}
