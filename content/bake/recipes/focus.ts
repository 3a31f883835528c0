import type { XmlElement } from "../../xml/index.ts";

/** Knows which element a recipe is at, so that any error thrown in a loop can name it. */
export class Focus {
  #current: XmlElement | undefined;
  /** A loop learns that it was left early, but not why. If an error arrives before any loop goes on, that was why. */
  #leftAt: XmlElement | undefined;

  get element(): XmlElement | undefined {
    return this.#leftAt ?? this.#current;
  }

  follow<Item extends { raw: XmlElement }>(items: readonly Item[]): IterableIterator<Item> {
    const outer = this.#current;
    let next = 0;
    const iterator: IterableIterator<Item> = {
      next: () => {
        const value = items[next++];
        this.#leftAt = undefined;
        this.#current = value?.raw ?? outer;
        return value ? { value, done: false } : { value, done: true };
      },
      return: () => {
        this.#leftAt ??= this.#current;
        this.#current = outer;
        return { value: undefined, done: true };
      },
      [Symbol.iterator]: () => iterator,
    };
    return iterator;
  }

  /** The recipe went on, so the loop that it last left did not end in an error. */
  resume(): void {
    this.#leftAt = undefined;
  }
}
