import type { XmlElement } from "../../../xml/index.ts";
import { Clipboard } from "../clipboard.ts";
import type { Document } from "../document.ts";
import type { Element } from "../element.ts";
import { describeElement, RecipeError } from "../errors.ts";
import { detachAll } from "../markup/content.ts";
import { Results } from "./results.ts";
import { type Filter, type Query, Searchable } from "./searchable.ts";

/**
 * A search runs each time that its results are asked for, and not before. It finds them all before it hands out the
 * first, so a loop over it may move, add and remove elements.
 */
export class Search extends Searchable implements Iterable<Element> {
  constructor(
    private readonly document: Document,
    private readonly from: XmlElement | Search,
    private readonly step: Query,
  ) {
    super();
  }

  protected query(query: Query): Search {
    return new Search(this.document, this, query);
  }

  only(filter: Filter): Search {
    return this.query({ only: filter, kind: this.step.kind });
  }

  except(filter: Filter): Search {
    return this.query({ except: filter, kind: this.step.kind });
  }

  [Symbol.iterator](): Iterator<Element> {
    return this.document.focus.follow(this.toArray());
  }

  toArray(): Element[] {
    return this.#wrap(this.#run(Infinity));
  }

  /** The matches as raw nodes, which is the fastest way to get many. */
  raw(): XmlElement[] {
    return [...this.#run(Infinity)];
  }

  forEach(visit: (element: Element, index: number) => void): void {
    let index = 0;
    for (const element of this) visit(element, index++);
  }

  map<Value>(change: (element: Element, index: number) => Value): Value[] {
    const values: Value[] = [];
    for (const element of this) values.push(change(element, values.length));
    return values;
  }

  count(): number {
    return this.#run(Infinity).length;
  }

  isEmpty(): boolean {
    return this.#run(1).length === 0;
  }

  first(): Element | undefined {
    return this.#wrap(this.#run(1).slice(0, 1))[0];
  }

  firstOrThrow(): Element {
    const first = this.first();
    if (first) return first;
    const scope = this.#scope();
    throw new RecipeError(`Nothing matches ${this.#describe()} in ${describeElement(scope)}.`, scope);
  }

  /** Takes the matches out of the document, onto a clipboard of that name, the one given, or a new one. */
  cut(to: Clipboard | string = new Clipboard()): Clipboard {
    const clipboard = typeof to === "string" ? this.document.clipboard(to) : to;
    const matches = this.toArray();
    this.#detach(matches.map(({ raw }) => raw));
    for (const match of matches) clipboard.add(match);
    return clipboard;
  }

  copy(to: Clipboard | string = new Clipboard()): Clipboard {
    const clipboard = typeof to === "string" ? this.document.clipboard(to) : to;
    for (const match of this) match.copy(clipboard);
    return clipboard;
  }

  trash(): void {
    this.#detach(this.#run(Infinity));
  }

  #detach(matches: readonly XmlElement[]): void {
    for (const { parent } of matches) this.document.finder.changed(parent);
    detachAll(matches);
  }

  #run(most: number): readonly XmlElement[] {
    const { only, except } = this.step;
    let found = this.#candidates(only || except ? Infinity : most);
    if (only) found = this.#filter(found, only, true);
    if (except) found = this.#filter(found, except, false);
    return found;
  }

  #candidates(most: number): readonly XmlElement[] {
    const { css, xpath, kind } = this.step;
    const { finder } = this.document;
    const scopes = this.from instanceof Search ? this.from.#run(Infinity) : [this.from];
    const find = (scope: XmlElement): readonly XmlElement[] => {
      if (css !== undefined) return finder.css(scope, css, kind, most);
      return xpath === undefined ? [scope] : finder.xpath(scope, xpath);
    };
    if (scopes.length === 1 && scopes[0]) return find(scopes[0]);
    // Scopes may lie inside each other, and must not give a match twice.
    const found = new Set<XmlElement>();
    for (const scope of scopes) {
      for (const match of find(scope)) found.add(match);
      if (found.size >= most) break;
    }
    return [...found];
  }

  #filter(matches: readonly XmlElement[], filter: Filter, wanted: boolean): XmlElement[] {
    if (typeof filter === "string") {
      const test = this.document.finder.tester(filter, this.step.kind);
      return matches.filter((match) => test(match) === wanted);
    }
    const kept: XmlElement[] = [];
    for (const element of this.document.focus.follow(this.#wrap(matches))) {
      if (Boolean(filter(element)) === wanted) kept.push(element.raw);
    }
    return kept;
  }

  #wrap(matches: readonly XmlElement[]): Element[] {
    if (matches.length === 0) return [];
    const results = new Results(matches, this.document.finder);
    return matches.map((match, index) => this.document.wrap(match, { results, index }));
  }

  #scope(): XmlElement {
    return this.from instanceof Search ? this.from.#scope() : this.from;
  }

  #describe(): string {
    const { css, xpath, kind, only, except } = this.step;
    const selector = css === "$" ? `$${kind}` : (css ?? xpath);
    const own = [selector && `"${selector}"`, (only || except) && "(filtered)"].filter(Boolean).join(" ");
    return this.from instanceof Search ? `${this.from.#describe()}${selector ? ", then" : ""} ${own}` : own;
  }
}
