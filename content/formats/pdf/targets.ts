import { isFootnote, isFootnoteCall, isPartElement, type PrintBook } from "../../book/index.ts";
import { NS, type XmlElement } from "../../xml/index.ts";
import type { Piece } from "./flow.ts";

/** The elements that links lead to. Each has an anchor, which is known by its number. */
export class Targets {
  readonly #byId = new Map<string, XmlElement>();
  readonly #labels = new Map<XmlElement, number>();
  readonly #placed = new Set<XmlElement>();
  /** The anchors whose page numbers have been asked for, and that are not placed yet. */
  readonly #awaited = new Set<XmlElement>();
  readonly #called = new Set<XmlElement>();

  constructor(book: PrintBook) {
    const links: XmlElement[] = [];
    const visit = (element: XmlElement): boolean => {
      const id = element.attr("id");
      if (id !== undefined && !this.#byId.has(id)) this.#byId.set(id, element);
      if (element.name === "a" && element.ns === NS.xhtml) links.push(element);
      return element.ns === NS.xhtml;
    };
    for (const { element } of book.parts) {
      visit(element);
      element.walk(visit);
    }
    for (const link of links) {
      const target = this.#targetOf(link);
      if (!target) continue;
      this.numberOf(target);
      if (this.footnoteOf(link)) this.#called.add(target);
    }
  }

  /** Gives an element an anchor, if it has none. They are counted from 1. */
  numberOf(element: XmlElement): number {
    if (!this.#labels.has(element)) this.#labels.set(element, this.#labels.size + 1);
    return this.#labels.get(element) as number;
  }

  /** The anchor that a link inside the book leads to. */
  anchorFor(link: XmlElement): number | undefined {
    const target = this.#targetOf(link);
    return target && this.#labels.get(target);
  }

  /** The same, for a link that prints the number of that page. */
  pageAnchorFor(link: XmlElement): number | undefined {
    const target = this.#targetOf(link);
    if (target && !this.#placed.has(target)) this.#awaited.add(target);
    return this.anchorFor(link);
  }

  /** Whether what has been written prints the number of a page that has not. */
  get looksAhead(): boolean {
    return this.#awaited.size > 0;
  }

  /** The footnote that a link calls. A call inside a footnote is an ordinary link. */
  footnoteOf(link: XmlElement): XmlElement | undefined {
    const target = isFootnoteCall(link) && !link.closest(isFootnote) ? this.#targetOf(link) : undefined;
    return target && isFootnote(target) ? target : undefined;
  }

  isCalled(footnote: XmlElement): boolean {
    return this.#called.has(footnote);
  }

  isPlaced(element: XmlElement): boolean {
    return this.#placed.has(element);
  }

  /** The anchor of an element that a link leads to, the first time that it is asked for. */
  anchor(element: XmlElement): Piece[] {
    const label = this.#labels.get(element);
    if (!label || this.#placed.has(element)) return [];
    this.#placed.add(element);
    this.#awaited.delete(element);
    return [{ kind: "anchor", code: `anchor(${label})` }];
  }

  /** The anchors that are still missing for an element and all in it, for what is not set element by element. */
  anchorsIn(element: XmlElement): Piece[] {
    const anchors = this.anchor(element);
    element.walk((child) => {
      if (isPartElement(child) || this.isCalled(child)) return false;
      anchors.push(...this.anchor(child));
      return child.ns === NS.xhtml;
    });
    return anchors;
  }

  /** So that every link leads somewhere, the book ends with the anchors of whatever was not printed. */
  left(): Piece[] {
    return [...this.#labels.keys()].flatMap((element) => this.anchor(element));
  }

  #targetOf(link: XmlElement): XmlElement | undefined {
    const href = link.attr("href");
    if (!href?.startsWith("#")) return undefined;
    return this.#byId.get(href.slice(1)) ?? this.#byId.get(decode(href.slice(1)));
  }
}

function decode(fragment: string): string {
  try {
    return decodeURIComponent(fragment);
  } catch {
    return fragment;
  }
}
