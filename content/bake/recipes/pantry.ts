import { RecipeError } from "./errors.ts";

/** Keeps values under keys for a later direction or recipe, such as the text for links to each id. */
export class Pantry<Value> extends Map<string, Value> {
  constructor(readonly name: string) {
    super();
  }

  getOrThrow(key: string): Value {
    if (!this.has(key)) throw new RecipeError(`The pantry "${this.name}" holds nothing under "${key}".`);
    return this.get(key) as Value;
  }
}
