import { plainText, typeOf } from "../../book/index.ts";
import { h, NS, parseFragment, serialize, type XmlElement } from "../../xml/index.ts";
import { type Entry, groupsOf } from "./contents.ts";
import type { Words } from "./words.ts";

interface Definition {
  page: Entry;
  /** Its address, from any page. */
  href: string;
  term: XmlElement;
  meanings: XmlElement[];
}

/** The markup of the definitions of a page that has been through `prepareProse`. */
export function definitionsOf(content: XmlElement): string {
  const lists: XmlElement[] = [];
  content.walk((element) => element.name !== "dl" || !lists.push(element));
  return serialize(lists, { context: NS.xhtml });
}

/** The definitions of a book, and the terms of its text that they explain. */
export class Glossary {
  readonly #byHref = new Map<string, Definition>();
  readonly #byKey = new Map<string, Definition[]>();

  constructor(private readonly words: Words) {}

  collect(page: Entry, definitions: string): void {
    for (const list of h("div", {}, parseFragment(definitions)).findAll(({ name }) => name === "dl")) {
      const [term, id] = [list.child("dt"), list.attr("id")];
      if (!term) continue;
      const href = `${page.slug}.html${id ? `#${id}` : ""}`;
      const meanings = list.elements("dd").map((meaning) => portable(meaning, page));
      const definition = { page, href, term: portable(term, page), meanings };
      if (id) this.#byHref.set(href, definition);
      for (const key of keysOf(plainText(term))) this.#byKey.set(key, [...(this.#byKey.get(key) ?? []), definition]);
    }
  }

  /** Links each defined term of a page to its definition, and returns the hidden copies that are shown beside them. */
  explain(page: Entry, content: XmlElement): XmlElement[] {
    const tips = new Map<Definition, string>();
    const terms: XmlElement[] = [];
    content.walk((element) => {
      if (typeOf(element) === "term") terms.push(element);
      return element.ns === NS.xhtml && element.name !== "dt" && typeOf(element) !== "term";
    });
    for (const term of terms) {
      const written = term.closest(({ name }) => name === "a");
      const definition = written ? this.#linked(written, page) : this.#named(term, page);
      if (!definition || term.find(({ name }) => name === "a")) continue;
      const link = written ?? h("a", { href: definition.href });
      if (!written) term.append(link.append(term.takeChildren()));
      const tip = tips.get(definition) ?? `site:definition-${tips.size + 1}`;
      tips.set(definition, tip);
      link.addClass("defined").setAttr("data-tip", tip).setAttr("aria-describedby", `${tip}-meaning`);
    }
    return [...tips].map(([definition, id]) => this.#tip(definition, id));
  }

  #linked(link: XmlElement, page: Entry): Definition | undefined {
    const href = link.attr("href") ?? "";
    return this.#byHref.get(href.startsWith("#") ? `${page.slug}.html${href}` : href);
  }

  /** A word may be defined anew in each chapter, so the definition nearest in the book's tree wins. */
  #named(term: XmlElement, page: Entry): Definition | undefined {
    if (term.hasClass("no-emphasis")) return undefined;
    const keys = [plainText(term), term.attr("data-reference") ?? ""].flatMap(keysOf);
    const candidates = keys.flatMap((key) => this.#byKey.get(key) ?? []);
    for (const near of [page, ...groupsOf(page).reverse()]) {
      const found = candidates.find((other) => other.page === near || groupsOf(other.page).includes(near));
      if (found) return found;
    }
    return candidates[0];
  }

  #tip({ href, term, meanings }: Definition, id: string): XmlElement {
    const copies = meanings.map((meaning) => meaning.clone());
    const content = [
      h("div", { class: "tip-term" }, term.clone().takeChildren()),
      h("div", { id: `${id}-meaning` }, copies),
      h("a", { class: "tip-more", href }, this.words.inGlossary),
    ];
    return h("div", { id, hidden: "" }, h("div", { class: "tip-content" }, content));
  }
}

/** A copy that can stand on any page. */
function portable(element: XmlElement, page: Entry): XmlElement {
  const copy = h("div", {}, element.clone().takeChildren());
  copy.walk((inner) => {
    inner.setAttr("id", undefined);
    if (inner.attr("href")?.startsWith("#")) inner.setAttr("href", `${page.slug}.html${inner.attr("href")}`);
  });
  return copy;
}

/** The endings of number and case in English, Spanish and Polish. Too wide a net for text, but terms are marked. */
const ENDING = /(?<=\p{L}{3})i?(?:[eao]?s|ego|emu|ej|[ya]?ch|[ya]?mi|[eoy]?m|ów|[aąeęiouy])(?= |$)/gu;

/** The forms under which a term is looked for: as it stands, without a bracketed part, and without endings. */
function keysOf(term: string): string[] {
  const exact = term
    .toLowerCase()
    .replace(/[.,:;\s]+$/, "")
    .replace(/[-‐–\s]+/g, " ");
  const bare = exact.replace(/ ?\([^)]*\)/g, "").trim();
  return bare ? [exact, `(${bare}`, `~${bare.replace(/^the /, "").replace(ENDING, "")}`] : [];
}
