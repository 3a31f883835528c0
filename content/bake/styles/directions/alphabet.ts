import type { Baking } from "../engine/baking.ts";

const LETTER = "^[^\\p{Script=Latin}]";

/** The order of words in the book's language, and the headings that an index files them under. */
export class Alphabet {
  readonly #words: Intl.Collator;
  readonly #letters: Intl.Collator;
  readonly #symbols: RegExp;
  readonly #language: string;

  constructor({ style, language }: Baking) {
    this.#language = supported(style.index?.collation ?? language);
    this.#words = new Intl.Collator(this.#language, { sensitivity: "accent" });
    this.#letters = new Intl.Collator(this.#language, { sensitivity: "base" });
    const isLatin = new Intl.Locale(this.#language).maximize().script === "Latn";
    this.#symbols = new RegExp(style.index?.symbols ?? (isLatin ? LETTER : "^\\P{L}"), "u");
  }

  /** Without regard to case. */
  compare = (a: string, b: string): number => this.#words.compare(a, b);

  /** Like `compare`, with lower case first among equals. */
  compareExactly = (a: string, b: string): number => this.compare(a, b) || (a < b ? 1 : a > b ? -1 : 0);

  /** "E" for "Émile", but "Ć" for the Polish "ćma". A symbol has none. */
  initialOf(word: string): string | undefined {
    if (this.#symbols.test(word)) return undefined;
    const [first = ""] = word.normalize("NFC").toLocaleUpperCase(this.#language);
    return [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"].find((plain) => this.#letters.compare(plain, first) === 0) ?? first;
  }
}

// An unknown language would otherwise be sorted by the machine's.
function supported(language: string): string {
  try {
    return Intl.Collator.supportedLocalesOf(language)[0] ?? "en";
  } catch {
    return "en";
  }
}
