import {
  innerXml,
  isElement,
  type Position,
  positionOf,
  serialize,
  type XmlElement,
  type XmlNode,
} from "../../xml/index.ts";
import type { Clipboard } from "./clipboard.ts";
import type { Document } from "./document.ts";
import { describeElement, RecipeError } from "./errors.ts";
import { adoptNamespace, detachAll, type Insertable, toNodes } from "./markup/content.ts";
import type { Kind } from "./search/kinds.ts";
import type { Results } from "./search/results.ts";
import { Search } from "./search/search.ts";
import { type Filters, type Query, Searchable } from "./search/searchable.ts";

const ELEMENT_NAME = /^[\p{L}_][\p{L}\p{N}_.-]*$/u;
const ATTRIBUTE_NAME = /^(?:\{[^}]+\}|(?:xml|xlink|epub|cmlnle|cxlxt):)?[\p{L}_][\p{L}\p{N}_.-]*$/u;

/** Which match of which search an element is. */
export interface Origin {
  results: Results;
  index: number;
}

/** A handle on an element of a document. Several can stand for one element: compare their `raw`. */
export class Element extends Searchable {
  #pasted = false;

  constructor(
    readonly raw: XmlElement,
    readonly document: Document,
    private readonly origin?: Origin,
  ) {
    super();
  }

  protected query(query: Query): Search {
    this.document.focus.resume();
    return new Search(this.document, this.raw, query);
  }

  get name(): string {
    return this.raw.name;
  }

  get id(): string | undefined {
    return this.raw.attr("id");
  }

  set id(id: string | undefined) {
    this.setAttr("id", id);
  }

  /** The child nodes, text included, as a list that later edits leave alone. */
  get children(): XmlNode[] {
    return [...this.raw.children];
  }

  get parent(): Element | undefined {
    return this.raw.parent && this.document.wrap(this.raw.parent);
  }

  /** The element's place in the CNXML, else in the file that is being baked. */
  get position(): Position | undefined {
    return positionOf(this.raw);
  }

  attr(name: string): string | undefined {
    return this.raw.attr(name);
  }

  classes(): string[] {
    return this.raw.classes();
  }

  hasClass(name: string): boolean {
    return this.raw.hasClass(name);
  }

  text(): string {
    return this.raw.text();
  }

  innerXml(): string {
    return innerXml(this.raw);
  }

  override toString(): string {
    return serialize(this.raw, { context: this.document.root.raw.ns });
  }

  first(selector: string, filters?: Filters): Element | undefined {
    return this.search(selector, filters).first();
  }

  firstOrThrow(selector: string, filters?: Filters): Element {
    return this.search(selector, filters).firstOrThrow();
  }

  contains(selector: string): boolean {
    return this.document.finder.css(this.raw, selector, undefined, 1).length > 0;
  }

  matches(selector: string): boolean {
    return this.document.finder.matches(this.raw, selector);
  }

  /** This element, or the nearest one round it, that matches. */
  closest(selector: string): Element | undefined {
    const found = this.raw.closest(this.document.finder.tester(selector));
    return found && this.document.wrap(found);
  }

  /** The nearest element of a kind round this one. For a search's result, that is where the search found it. */
  ancestor(kind: Kind): Element | undefined {
    const found = this.origin
      ? this.origin.results.ancestor(this.origin.index, kind)
      : this.raw.parent?.closest(this.document.finder.tester("$", kind));
    return found && this.document.wrap(found);
  }

  /** The number of this result among its search's results in the same chapter, page or other ancestor, from 1. */
  countIn(kind: Kind): number {
    const name = describeElement(this.raw);
    if (!this.origin) throw new RecipeError(`This ${name} has no count, because no search gave it.`, this);
    if (!this.ancestor(kind)) throw new RecipeError(`This ${name} is in no ${kind}, so it has no count there.`, this);
    return this.origin.results.count(this.origin.index, kind);
  }

  /** `undefined` removes the attribute. */
  setAttr(name: string, value: string | number | undefined): this {
    if (!ATTRIBUTE_NAME.test(name)) throw new RecipeError(`"${name}" is no name for an attribute.`, this);
    this.#edit().setAttr(name, value?.toString());
    return this;
  }

  addClass(...names: string[]): this {
    this.#edit().addClass(...names);
    return this;
  }

  removeClass(...names: string[]): this {
    this.#edit().removeClass(...names);
    return this;
  }

  rename(name: string): this {
    if (!ELEMENT_NAME.test(name)) throw new RecipeError(`"${name}" is no name for an element.`, this);
    this.#edit().name = name;
    return this;
  }

  prepend(...content: Insertable[]): this {
    this.#edit().prepend(this.#take(content));
    return this;
  }

  append(...content: Insertable[]): this {
    this.#edit().append(this.#take(content));
    return this;
  }

  replaceChildren(...content: Insertable[]): this {
    this.#edit().replaceChildren(this.#take(content));
    return this;
  }

  before(...content: Insertable[]): this {
    this.#placed().before(this.#take(content));
    return this;
  }

  after(...content: Insertable[]): this {
    this.#placed().after(this.#take(content));
    return this;
  }

  replaceWith(...content: Insertable[]): void {
    const nodes = adoptNamespace(toNodes(content), this.document.root.raw.ns);
    for (const node of nodes) this.document.finder.changed(node.parent);
    this.#placed().replaceWith(nodes);
  }

  /** Puts this element at the end of a new one, which takes its place. Returns the new one. */
  wrap(wrapper: Insertable): Element {
    const outer = this.document.create(wrapper);
    if (this.raw.parent) this.before(outer);
    return outer.append(this);
  }

  /** Puts this element's content at the end of a new one inside it. Returns the new one. */
  wrapChildren(wrapper: Insertable): Element {
    const inner = this.document.create(wrapper).append(this.#edit().takeChildren());
    this.append(inner);
    return inner;
  }

  /** Replaces the element with its content. */
  unwrap(): void {
    this.#placed().replaceWith(this.raw.takeChildren());
  }

  /** Takes the element out of the document, and onto a clipboard if one is given or named. */
  cut(to?: Clipboard | string): this {
    this.#edit().remove();
    this.#pasted = false;
    return this.#putOn(to);
  }

  /** A copy outside the document, whose ids end in `_copy_1`, `_copy_2` and so on. */
  copy(to?: Clipboard | string): Element {
    return this.document.wrap(this.document.ids.clone(this.raw), this.origin).#putOn(to);
  }

  /** The node to insert: the element itself the first time after a cut or copy, and else a copy with new ids. */
  paste(): XmlElement {
    if (this.#pasted || this.raw.parent) return this.document.ids.clone(this.raw);
    this.#pasted = true;
    return this.raw;
  }

  trash(): void {
    this.#edit().remove();
  }

  #putOn(to: Clipboard | string | undefined): this {
    (typeof to === "string" ? this.document.clipboard(to) : to)?.add(this);
    return this;
  }

  #edit(): XmlElement {
    this.document.focus.resume();
    this.document.finder.changed(this.raw);
    return this.raw;
  }

  #placed(): XmlElement {
    if (this.raw.parent) return this.#edit();
    throw new RecipeError(`This ${describeElement(this.raw)} has no parent, so nothing can go beside it.`, this);
  }

  #take(content: Insertable): XmlNode[] {
    const nodes = toNodes(content);
    for (const node of nodes) {
      if (isElement(node) && this.raw.closest((element) => element === node)) {
        throw new RecipeError(`A ${describeElement(node)} cannot be put inside or beside itself.`, this);
      }
    }
    for (const node of nodes) this.document.finder.changed(node.parent);
    detachAll(nodes);
    return adoptNamespace(nodes, this.document.root.raw.ns);
  }
}
