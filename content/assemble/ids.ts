import type { XmlElement } from "../xml/index.ts";

/** Attributes that hold ids of their own page. */
export const ID_REFERENCES = new Set(["aria-labelledby", "aria-describedby", "aria-details", "headers"]);

/** Keeps the ids of a book unique: later copies of an id become `ID_copy_1`, `ID_copy_2`. */
export class BookIds {
  /** For each id in use, how many copies of it have been made. */
  readonly #copies = new Map<string, number>();

  claim(id: string): string {
    let copies = this.#copies.get(id);
    let unique = id;
    if (copies !== undefined) {
      do unique = `${id}_copy_${++copies}`;
      while (this.#copies.has(unique));
      this.#copies.set(id, copies);
    }
    this.#copies.set(unique, 0);
    return unique;
  }

  /** Gives every id of these elements the prefix, and a number if it is taken. */
  claimAll(elements: readonly XmlElement[], prefix: string): void {
    for (const { attributeList: list } of elements) {
      for (let i = 0; i < list.length; i += 2) {
        const [name, value] = [list[i] as string, list[i + 1] as string];
        if (name === "id") list[i + 1] = this.claim(prefix + value);
        else if (ID_REFERENCES.has(name)) list[i + 1] = value.replace(/\S+/g, (id) => prefix + id);
      }
    }
  }
}

export function prefixOf(uuid: string): string {
  return `auto_${uuid}_`;
}
