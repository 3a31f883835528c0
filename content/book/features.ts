import type { Diagnostic, Place, Report } from "../diagnostics/index.ts";
import type { XmlElement } from "../xml/index.ts";
import { notShown } from "./problems.ts";

/**
 * What bears on the meaning of a book, and what a format must therefore say that it shows. One that does not is warned
 * of. So a feature that is added here is never lost in silence by a format that has not learnt it yet.
 */
export const FEATURES = {
  "long-description": "a long description whose address (longdesc) is neither on the web nor a file of the repository",
  "math-background": "the background colour in a formula (mathbackground)",
  "math-direction": "a formula that runs from right to left (dir)",
  "math-link": "a link in a formula (href) that is no web address",
  "math-choices": "the other choices of an <maction>",
  "math-glyph": "the picture of an <mglyph>, but only its alt text",
};

export type Feature = keyof typeof FEATURES;

/** What a format can hold. */
export interface FormatTraits {
  /** For messages: "EPUB". */
  name: string;
  pictureTypes: readonly string[];
  shows: readonly Feature[];
  /** Whether it can hide text from the eye and still have it read aloud. */
  screenReaderText?: boolean;
  /** For a format that has only part of a book: whether it has this element. */
  has?(element: XmlElement): boolean;
  /** Whether it is the printed book, which leaves out what is not for print. */
  onPaper?: boolean;
}

/** A book that is full of one thing would otherwise bury its other warnings. */
const MAX_REPORTS = 20;

/** Tells the author what a format does not show. */
export class Losses {
  /** How often it has been told of something, whether or not it passed that on. */
  met = 0;
  readonly #reported = new Map<string, Set<string>>();

  constructor(
    readonly format: FormatTraits,
    private readonly sink: Report,
    /** Where an element stands in the CNXML, for a format whose pages no longer say so. */
    readonly placeOf: (element: XmlElement) => Place = (element) => element,
  ) {}

  feature(element: XmlElement, feature: Feature): void {
    if (!this.format.shows.includes(feature)) this.other(element, FEATURES[feature]);
  }

  /** For a format that meets an element that it has no handler for, and keeps only its text. */
  element(element: XmlElement): void {
    this.other(element, `the element <${element.name}>, but only the text in it`);
  }

  other(element: XmlElement, what: string): void {
    this.met++;
    if ((this.#reported.get(what)?.size ?? 0) >= MAX_REPORTS || this.format.has?.(element) === false) return;
    this.report(notShown(this.placeOf(element), { format: this.format.name, what }), what);
  }

  /** Passes on a warning, unless the same one has been given for its line. */
  report(diagnostic: Diagnostic, kind = diagnostic.message): void {
    this.met++;
    const lines = this.#reported.get(kind) ?? new Set();
    const line = `${diagnostic.file}:${diagnostic.line}`;
    if (!lines.has(line)) this.sink(diagnostic);
    this.#reported.set(kind, lines.add(line));
  }
}
