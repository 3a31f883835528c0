import type { XmlElement } from "../../../xml/index.ts";
import { type CompiledSelector, select } from "./css.ts";
import type { Kind, Selectors } from "./kinds.ts";
import { SelectorTable } from "./selectors.ts";
import { selectByXPath } from "./xpath.ts";

/** What one selector cost over a whole bake. */
export interface SearchProfile {
  selector: string;
  calls: number;
  /** How many of the calls the cache answered. */
  cached: number;
  matches: number;
  seconds: number;
}

/** Selectors whose answer cannot change through an edit outside the searched element. */
const LOOKS_OUTSIDE = /:(?:is|not|where|matches)\([^)]*[ >+~]|:scope|:root|:lang|\$/;

/** Runs a document's searches, with the selectors, the cache and the profile of the recipe at work. */
export class Finder {
  #table = new SelectorTable();
  #overridden = false;
  #cache: Map<XmlElement, Map<CompiledSelector, XmlElement[]>> | undefined;
  /** Answers that any edit may spoil. */
  #fragile = new Map<XmlElement, Map<CompiledSelector, XmlElement[]>>();
  profile: Map<string, SearchProfile> | undefined;

  constructor(private readonly skipMath: boolean) {}

  configure(selectors: Selectors | undefined, cache: boolean): void {
    if (selectors || this.#overridden) this.#table = new SelectorTable(selectors);
    this.#overridden = selectors !== undefined;
    this.#cache = cache ? new Map() : undefined;
    this.#fragile.clear();
  }

  matches(element: XmlElement, selector: string, kind?: Kind): boolean {
    return this.#table.compile(selector, kind).test(element, undefined);
  }

  /** A test for many elements, which looks the selector up once. */
  tester(selector: string, kind?: Kind): (element: XmlElement) => boolean {
    const { test } = this.#table.compile(selector, kind);
    return (element) => test(element, undefined);
  }

  css(scope: XmlElement, selector: string, kind?: Kind, most = Infinity): readonly XmlElement[] {
    const compiled = this.#table.compile(selector, kind);
    if (!this.#cache && !this.profile) return select(scope, compiled, this.skipMath, most);
    const began = performance.now();
    const local = !LOOKS_OUTSIDE.test(this.#overridden ? (kind ? "$" : selector) : selector.replaceAll("$", ""));
    const cache = this.#cache && (local ? this.#cache : this.#fragile);
    const known = cache?.get(scope)?.get(compiled);
    const found = known ?? select(scope, compiled, this.skipMath, cache ? Infinity : most);
    if (cache && !known) cache.set(scope, (cache.get(scope) ?? new Map()).set(compiled, found));
    this.#record(kind ? selector.replace(/\$(?![a-z=])/gi, () => `$${kind}`) : selector, began, found, !!known);
    return found;
  }

  xpath(scope: XmlElement, expression: string): readonly XmlElement[] {
    const began = performance.now();
    const found = selectByXPath(scope, expression);
    this.#record(expression, began, found, false);
    return found;
  }

  /** For an operation that edits raw nodes all over the document. */
  forget(): void {
    this.#cache?.clear();
    this.#fragile.clear();
  }

  /** Forgets the cached searches that an edit of this element could change. */
  changed(element: XmlElement | undefined): void {
    if (!this.#cache) return;
    if (this.#fragile.size > 0) this.#fragile.clear();
    for (let at = element; at; at = at.parent) this.#cache.delete(at);
  }

  #record(selector: string, began: number, found: readonly XmlElement[], cached: boolean): void {
    if (!this.profile) return;
    const entry = this.profile.get(selector) ?? { selector, calls: 0, cached: 0, matches: 0, seconds: 0 };
    entry.calls++;
    entry.cached += Number(cached);
    entry.matches += found.length;
    entry.seconds += (performance.now() - began) / 1000;
    this.profile.set(selector, entry);
  }
}
