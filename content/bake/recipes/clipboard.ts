import type { XmlElement } from "../../xml/index.ts";
import type { Element } from "./element.ts";

/** Holds elements that were cut or copied, until they are pasted. */
export class Clipboard implements Iterable<Element> {
  #items: Element[] = [];

  get size(): number {
    return this.#items.length;
  }

  add(element: Element): this {
    this.#items.push(element);
    return this;
  }

  /** The nodes to insert. The first paste gives the elements themselves, and later ones give copies with new ids. */
  paste(): XmlElement[] {
    return this.#items.map((item) => item.paste());
  }

  sort(compare: (a: Element, b: Element) => number): this {
    this.#items.sort(compare);
    return this;
  }

  clear(): this {
    this.#items = [];
    return this;
  }

  [Symbol.iterator](): Iterator<Element> {
    const items = [...this.#items];
    return items[0]?.document.focus.follow(items) ?? items.values();
  }
}
