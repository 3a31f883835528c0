import type { Counter, Part, StyleConfig, Text } from "../../../../schemas/style/index.ts";
import type { XmlElement, XmlNode } from "../../../xml/index.ts";
import type { Book } from "../../recipes/index.ts";
import { isPage, matcher, select, type Test, typeOf } from "./dom.ts";
import { summarize } from "./landmarks.ts";
import { numberLessons } from "./lessons.ts";
import { fill, fillText, type RenderOptions, render, type Values, type Wording } from "./parts.ts";
import { type Division, type Page, readStructure, type Unit } from "./structure.ts";

/** What a link to an element can say of it. */
export interface Target {
  number?: string | undefined;
  title?: XmlNode[] | undefined;
  label?: string | undefined;
  /** Its count with its chapter's number before it, whatever number it shows. */
  place?: string | undefined;
}

/** A solution that waits for a generated page. */
export interface PendingSolution {
  solution: XmlElement;
  exercise: XmlElement;
  destination: "chapter" | "book";
}

/** Work that must wait for a later phase. */
export type Later = (() => void)[];

/** Values for a label that leave its holes for `fill`, which can put markup into them. */
const keepHoles = (grammaticalCase: string | undefined) =>
  new Proxy({}, { get: (_, name) => (name === "case" ? grammaticalCase : `%{${String(name)}}`) });

const MOVABLE = new Set(["section", "figure", "table", "dl"]);

/** One book being baked in one style: what the directions share. */
export class Baking implements Wording {
  readonly body: XmlElement;
  readonly language: string;
  readonly units: Unit[];
  readonly divisions: Division[];
  readonly chapters: Division[];
  readonly pages: Page[];
  /** Where a link must now lead whose target has been given a new id, both as `#ID`. */
  readonly renamed = new Map<string, string>();
  readonly targets = new Map<XmlElement, Target>();
  readonly solutions = new Map<Division, PendingSolution[]>();
  /** The text of each footnote, by the address of its mark. */
  readonly footnotes = new Map<string | undefined, XmlElement>();
  readonly later: Record<"chapter" | "book" | "index", Later> = { chapter: [], book: [], index: [] };
  readonly #origins = new Map<XmlElement, { page: Page; order: number }>();
  readonly #counts = new Map<unknown, Map<unknown, number>>();
  readonly #unnumbered: { within: Test | undefined; select: Test | undefined }[];

  constructor(
    readonly book: Book,
    readonly style: StyleConfig,
  ) {
    this.body = book.body.raw;
    summarize(this.body, true);
    this.language = book.language;
    ({ units: this.units, divisions: this.divisions } = readStructure(this.body));
    if (style.lessons) numberLessons(this, style.lessons);
    this.chapters = this.divisions.filter((division) => division.kind === "chapter");
    this.pages = this.divisions.flatMap((division) => division.pages);
    for (const page of this.pages) this.#noteOrigins(page);
    this.#unnumbered = (style.unnumbered ?? []).map((rule) => ({
      within: rule.within ? matcher(rule.within) : undefined,
      select: rule.select ? matcher(rule.select) : undefined,
    }));
  }

  #noteOrigins(page: Page): void {
    const note = (element: XmlElement): boolean => {
      const movable = typeOf(element) !== undefined || MOVABLE.has(element.name);
      if (movable) this.#origins.set(element, { page, order: this.#origins.size });
      if (element.name === "aside") this.footnotes.set(`#${element.attr("id")}`, element);
      return element.name !== "math";
    };
    note(page.element);
    page.element.walk(note);
  }

  #originOf(element: XmlElement) {
    const known = element.closest((at) => this.#origins.has(at));
    return known && this.#origins.get(known);
  }

  /** The page that an element was written on, wherever it is now. */
  pageOf(element: XmlElement): Page | undefined {
    return this.#originOf(element)?.page;
  }

  /** The matching elements that are counted at this moment, each with the division that it was written in. */
  toCount(test: Test, order: string | undefined): [XmlElement, Division][] {
    const roots = order === "reading" ? [this.body] : this.divisions.map(({ element }) => element);
    return roots
      .flatMap((root) => select(root, test))
      .flatMap((element) => {
        const division = this.pageOf(element)?.division;
        return division ? [[element, division]] : [];
      });
  }

  /** Sorts elements into the order in which they were written. */
  inSourceOrder(elements: XmlElement[]): XmlElement[] {
    const order = new Map(elements.map((element) => [element, this.#originOf(element)?.order ?? 0]));
    return elements.sort((a, b) => (order.get(a) ?? 0) - (order.get(b) ?? 0));
  }

  label(key: string, grammaticalCase?: string): string | undefined {
    if (!this.book.labels.has(key)) return undefined;
    return this.book.label(key, keepHoles(grammaticalCase));
  }

  text(text: Text, values?: Values): string {
    return fillText(this, text, values);
  }

  fill(text: Text, values: Values = {}, options?: RenderOptions): XmlNode[] | undefined {
    return fill(this, text, values, options);
  }

  render(parts: Part[] | undefined, values: Values = {}, options?: RenderOptions): XmlNode[] {
    return render(this, parts ?? [], values, options);
  }

  isUnnumbered(element: XmlElement): boolean {
    return (
      element.hasClass("unnumbered") ||
      this.#unnumbered.some(
        ({ within, select }) => (select?.(element) ?? true) && (!within || element.parent?.closest(within)),
      )
    );
  }

  /** Counts an element. `group` is what the reset `group` goes by. */
  count(counter: Counter, element: XmlElement, group?: XmlElement): { count: number; number: string; place: string } {
    const page = this.pageOf(element);
    const chapter = page?.division.number;
    const apart = counter.apart ? element.closest(matcher(counter.apart)) : undefined;
    const scope =
      apart ??
      {
        book: () => this,
        chapter: () => page?.division,
        section: () => page,
        page: () => element.closest(isPage),
        group: () => group ?? page?.division,
      }[chapter || !counter.outside ? (counter.reset ?? "chapter") : "book"]();
    const counts = this.#counts.get(counter.name ?? counter) ?? new Map<unknown, number>();
    this.#counts.set(counter.name ?? counter, counts);
    const count = (counts.get(scope) ?? (counter.start ?? 1) - 1) + 1;
    counts.set(scope, count);

    const inAppendix = page?.division.kind === "appendix";
    const format =
      (inAppendix ? counter.appendix : chapter ? undefined : counter.outside) ?? counter.format ?? "%{count}";
    const values = {
      count: String(count),
      chapter,
      ordinal: page?.division.ordinal.toString(),
      section: page?.section?.toString() ?? "0",
    };
    const number = this.text(format, values) || String(count);
    return { count, number, place: chapter ? `${chapter}${inAppendix ? "" : "."}${count}` : String(count) };
  }
}

/** One operation of a style. */
export type Direction = (baking: Baking) => void;
