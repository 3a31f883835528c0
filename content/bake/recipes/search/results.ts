import type { XmlElement } from "../../../xml/index.ts";
import type { Finder } from "./finder.ts";
import type { Kind } from "./kinds.ts";

/** An element and those round it, as they stood when a search ran. */
interface Lineage {
  element: XmlElement;
  up: Lineage | undefined;
}

/** The matches of one run of a search. They keep their ancestors and their counts, wherever they are moved. */
export class Results {
  readonly #lineages: (Lineage | undefined)[];
  readonly #counts = new Map<Kind, number[]>();

  constructor(
    matches: readonly XmlElement[],
    private readonly finder: Finder,
  ) {
    const known = new Map<XmlElement, Lineage>();
    const lineageOf = (element: XmlElement | undefined): Lineage | undefined => {
      if (!element) return undefined;
      let lineage = known.get(element);
      if (!lineage) {
        lineage = { element, up: lineageOf(element.parent) };
        known.set(element, lineage);
      }
      return lineage;
    };
    this.#lineages = matches.map(({ parent }) => lineageOf(parent));
  }

  ancestor(index: number, kind: Kind): XmlElement | undefined {
    return nearest(this.#lineages[index], this.finder.tester("$", kind));
  }

  /** The place of a match among those with the same nearest ancestor of this kind, from 1. */
  count(index: number, kind: Kind): number {
    let counts = this.#counts.get(kind);
    if (!counts) {
      const test = this.finder.tester("$", kind);
      const totals = new Map<XmlElement | undefined, number>();
      counts = this.#lineages.map((lineage) => {
        const ancestor = nearest(lineage, test);
        const count = (totals.get(ancestor) ?? 0) + 1;
        totals.set(ancestor, count);
        return count;
      });
      this.#counts.set(kind, counts);
    }
    return counts[index] ?? 0;
  }
}

function nearest(lineage: Lineage | undefined, test: (element: XmlElement) => boolean): XmlElement | undefined {
  for (let at = lineage; at; at = at.up) if (test(at.element)) return at.element;
  return undefined;
}
