import { LANGUAGES, type LabelTree } from "../../languages/index.ts";
import { RecipeError } from "./errors.ts";

export type { LabelTree };

/** Labels by language, such as `{ en: { figure: "Fig." } }`. */
export type LabelsByLanguage = Readonly<Record<string, LabelTree | undefined>>;

/** What fills a label's `%{name}` holes. `case` picks the grammatical case, where the label has several. */
export type LabelValues = Readonly<Record<string, string | number | undefined>>;

const BUILT_IN: LabelsByLanguage = Object.fromEntries([...LANGUAGES].map(([code, { labels }]) => [code, labels]));

/** The words that baking adds to a book. What the book's language lacks is taken from English. */
export class Labels {
  /** For `pt-BR`: pt-br, pt, en. */
  readonly #tables = new Map<string, Map<string, string>>();

  constructor(readonly language: string) {
    const tag = language.toLowerCase();
    for (const name of [tag, tag.replace(/[-_].*/, ""), "en"]) this.#tables.set(name, new Map());
    this.extend(BUILT_IN);
  }

  /** Adds labels, or replaces those of the same key. */
  extend(labels: LabelsByLanguage): this {
    for (const [language, tree] of Object.entries(labels)) {
      const table = this.#tables.get(language.toLowerCase());
      if (table && tree) addTree(table, tree, "");
    }
    return this;
  }

  has(key: string): boolean {
    return this.#find(key) !== undefined;
  }

  get(key: string, values: LabelValues = {}): string {
    const text = this.#find(key, values.case);
    if (text === undefined) throw new RecipeError(`There is no label "${key}" for the language "${this.language}".`);
    if (!text.includes("%{")) return text;
    return text.replace(/%\{(\w+)\}/g, (_, name: string) => {
      if (values[name] === undefined) throw new RecipeError(`The label "${key}" needs a value for "${name}".`);
      return String(values[name]);
    });
  }

  #find(key: string, form?: string | number): string | undefined {
    for (const table of this.#tables.values()) {
      const text = (form ? table.get(`${key}.${form}`) : undefined) ?? table.get(key) ?? table.get(`${key}.nominative`);
      if (text !== undefined) return text;
    }
    return undefined;
  }
}

function addTree(table: Map<string, string>, tree: LabelTree, prefix: string): void {
  for (const [name, value] of Object.entries(tree)) {
    const key = prefix + name;
    const isLabel = typeof value === "string" || "nominative" in value;
    // A new word must not be mixed with the grammatical cases of the word that it replaces.
    if (isLabel && table.has(`${key}.nominative`)) {
      for (const old of table.keys()) if (old.startsWith(`${key}.`)) table.delete(old);
    }
    if (isLabel) table.delete(key);
    if (typeof value === "string") table.set(key, value);
    else addTree(table, value, `${key}.`);
  }
}
