import type { Book } from "./book.ts";
import type { Document } from "./document.ts";
import type { LabelsByLanguage } from "./labels.ts";
import type { Selectors } from "./search/kinds.ts";

export interface Recipe<Target extends Document = Book> {
  name: string;
  /** Added to the document's labels before the recipe runs. */
  labels?: LabelsByLanguage;
  /** Selectors in place of the default ones, while the recipe runs. */
  selectors?: Selectors;
  /** Remembers the answers to CSS searches until an edit could change them. Edits through `raw` go unnoticed. */
  cacheSearches?: boolean;
  /** `false` leaves out what is otherwise done after a book's recipes: heading order, link labels and the like. */
  finish?: boolean;
  bake(document: Target): void | Promise<void>;
}

type Definition<Target extends Document> = Omit<Recipe<Target>, "name"> & { name?: string };

/** Makes a recipe from a function, or from a function and its settings. */
export function recipe<Target extends Document = Book>(
  definition: Definition<Target> | Recipe<Target>["bake"],
): Recipe<Target> {
  const settings = typeof definition === "function" ? { bake: definition } : definition;
  return { name: "recipe", ...settings };
}
