import type { Diagnostic, Report } from "../../diagnostics/index.ts";
import { isElement, type SerializeOptions, serialize, type XmlElement } from "../../xml/index.ts";
import { serializeFile } from "../../xml/serialize.ts";
import { parseWithLazyFormulas } from "../../xml/sparse.ts";
import type { Marks } from "../../xml/watch.ts";
import { Clipboard } from "./clipboard.ts";
import { Counter } from "./counter.ts";
import { Element, type Origin } from "./element.ts";
import { RecipeError } from "./errors.ts";
import { Focus } from "./focus.ts";
import { CopyIds } from "./ids.ts";
import { Labels, type LabelValues } from "./labels.ts";
import { type Insertable, toNodes } from "./markup/content.ts";
import { Pantry } from "./pantry.ts";
import { recipeWarning } from "./problems.ts";
import { Finder } from "./search/finder.ts";
import { Search } from "./search/search.ts";
import { type Filters, type Query, Searchable } from "./search/searchable.ts";

export interface DocumentOptions {
  /** The name that messages give to text or bytes. */
  file?: string;
  /** The default is the document's own, else English. */
  language?: string;
  /** Hears of each warning as it is given. */
  report?: Report;
}

/** Any XML document, with the clipboards, pantries, counters and labels that its recipes share. */
export class Document extends Searchable {
  readonly root: Element;
  readonly language: string;
  readonly labels: Labels;
  readonly diagnostics: Diagnostic[] = [];
  readonly ids: CopyIds;
  /** @internal */
  readonly finder = new Finder(this.skipsMath());
  /** @internal */
  readonly focus = new Focus();
  readonly #named = new Map<string, unknown>();
  readonly #listener: Report | undefined;

  constructor(source: XmlElement | string | Uint8Array, options: DocumentOptions = {}) {
    super();
    const root =
      typeof source === "string" || source instanceof Uint8Array ? parseWithLazyFormulas(source, options.file) : source;
    this.root = this.wrap(root);
    this.language = options.language ?? languageOf(root);
    this.labels = new Labels(this.language);
    this.ids = new CopyIds(root);
    this.#listener = options.report;
  }

  protected skipsMath(): boolean {
    return false;
  }

  protected query(query: Query): Search {
    this.focus.resume();
    return new Search(this, this.root.raw, query);
  }

  first(selector: string, filters?: Filters): Element | undefined {
    return this.root.first(selector, filters);
  }

  firstOrThrow(selector: string, filters?: Filters): Element {
    return this.root.firstOrThrow(selector, filters);
  }

  contains(selector: string): boolean {
    return this.root.contains(selector);
  }

  /** The handle for a raw node. */
  wrap(raw: XmlElement, origin?: Origin): Element {
    return new Element(raw, this, origin);
  }

  /** The one element that some markup consists of. */
  create(markup: Insertable): Element {
    const [only, ...others] = toNodes(markup).filter((node) => node.kind !== "text" || node.value.trim() !== "");
    if (isElement(only) && others.length === 0) return this.wrap(only);
    throw new RecipeError('This needs markup of exactly one element, such as html`<div class="box"/>`.');
  }

  label(key: string, values?: LabelValues): string {
    return this.labels.get(key, values);
  }

  clipboard(name = "default"): Clipboard {
    return this.#get(`clipboard ${name}`, () => new Clipboard());
  }

  pantry<Value = string>(name = "default"): Pantry<Value> {
    return this.#get(`pantry ${name}`, () => new Pantry<Value>(name));
  }

  counter(name = "default"): Counter {
    return this.#get(`counter ${name}`, () => new Counter());
  }

  report(diagnostic: Diagnostic): void {
    this.diagnostics.push(diagnostic);
    this.#listener?.(diagnostic);
  }

  /** Tells the author of something in the book, with the element's file and line. */
  warn(message: string, element?: Element): void {
    this.report(recipeWarning(element?.raw, message));
  }

  override toString(): string {
    return serialize(this.root.raw, this.serializeOptions());
  }

  /** @internal */
  toFile(marks?: Marks): Buffer {
    return serializeFile(this.root.raw, this.serializeOptions(), marks);
  }

  protected serializeOptions(): SerializeOptions {
    return {};
  }

  #get<Value>(key: string, make: () => Value): Value {
    if (!this.#named.has(key)) this.#named.set(key, make());
    return this.#named.get(key) as Value;
  }
}

function languageOf(root: XmlElement): string {
  const stated = root.child("head")?.find((element) => element.attr("data-type") === "language");
  return root.attr("lang") || root.attr("xml:lang") || stated?.attr("content") || "en";
}
