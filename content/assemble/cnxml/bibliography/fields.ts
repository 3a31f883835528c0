import type { XmlElement } from "../../../xml/index.ts";
import { oneLine } from "../../../xml/text.ts";
import { properCharacters } from "../characters.ts";

/** The fields of a BibTeXML entry. Each is given out once, so that none is shown twice and none is lost. */
export class Fields {
  readonly #values = new Map<string, string>();

  constructor(work: XmlElement) {
    for (const field of work.elements()) {
      const values = [this.#values.get(field.name), properCharacters(oneLine(field))];
      this.#values.set(field.name, values.filter(Boolean).join(", "));
    }
  }

  /** Empty where the entry lacks the field, or it has been taken. */
  take(name: string): string {
    const value = this.#values.get(name) ?? "";
    this.#values.delete(name);
    return value;
  }

  rest(): string[] {
    return [...this.#values.keys()].map((name) => this.take(name));
  }
}
