import type { Element } from "../element.ts";
import type { Kind } from "./kinds.ts";
import type { Search } from "./search.ts";

/** A selector that the element itself matches, or a test. */
export type Filter = string | ((element: Element) => unknown);

export interface Filters {
  only?: Filter;
  except?: Filter;
}

export interface Query extends Filters {
  css?: string;
  xpath?: string;
  /** What a bare `$` stands for. */
  kind?: Kind;
}

/** A book search takes a selector in which `$` is the default one, or filters, or both. */
type Narrowing = [selector?: string, filters?: Filters] | [filters: Filters];

/** What a document, an element and a search have in common: each can be searched. */
export abstract class Searchable {
  protected abstract query(query: Query): Search;

  /** The elements inside that match a CSS selector. `> p` finds children, and `$figure` names a kind. */
  search(selector: string, filters?: Filters): Search {
    return this.query({ css: selector, ...filters });
  }

  xpath(expression: string, filters?: Filters): Search {
    return this.query({ xpath: expression, ...filters });
  }

  units(...narrowing: Narrowing): Search {
    return this.#ofKind("unit", narrowing);
  }

  chapters(...narrowing: Narrowing): Search {
    return this.#ofKind("chapter", narrowing);
  }

  pages(...narrowing: Narrowing): Search {
    return this.#ofKind("page", narrowing);
  }

  compositeChapters(...narrowing: Narrowing): Search {
    return this.#ofKind("compositeChapter", narrowing);
  }

  compositePages(...narrowing: Narrowing): Search {
    return this.#ofKind("compositePage", narrowing);
  }

  sections(...narrowing: Narrowing): Search {
    return this.#ofKind("section", narrowing);
  }

  figures(...narrowing: Narrowing): Search {
    return this.#ofKind("figure", narrowing);
  }

  tables(...narrowing: Narrowing): Search {
    return this.#ofKind("table", narrowing);
  }

  notes(...narrowing: Narrowing): Search {
    return this.#ofKind("note", narrowing);
  }

  examples(...narrowing: Narrowing): Search {
    return this.#ofKind("example", narrowing);
  }

  exercises(...narrowing: Narrowing): Search {
    return this.#ofKind("exercise", narrowing);
  }

  solutions(...narrowing: Narrowing): Search {
    return this.#ofKind("solution", narrowing);
  }

  equations(...narrowing: Narrowing): Search {
    return this.#ofKind("equation", narrowing);
  }

  terms(...narrowing: Narrowing): Search {
    return this.#ofKind("term", narrowing);
  }

  #ofKind(kind: Kind, [first = "$", filters]: Narrowing): Search {
    return this.query(typeof first === "string" ? { kind, css: first, ...filters } : { kind, css: "$", ...first });
  }
}
