import type { Part, PrintBook } from "../../book/index.ts";
import type { Report } from "../../diagnostics/index.ts";
import type { XmlElement, XmlNode } from "../../xml/index.ts";
import type { Bookmark } from "./binding/index.ts";
import type { Code } from "./code.ts";
import type { Design } from "./design.ts";
import type { Piece } from "./flow.ts";
import type { Glyphs } from "./glyphs.ts";
import type { Pictures } from "./pictures.ts";
import type { Targets } from "./targets.ts";

/** A heading that has a bookmark. That of a unit, chapter or page also has an entry in the contents. */
export interface Title extends Bookmark {
  entry?: { rank: string; line: Code; number: Code | undefined };
}

/** What lasts while one book is written. */
export interface Writer {
  book: PrintBook;
  design: Design;
  glyphs: Glyphs;
  targets: Targets;
  pictures: Pictures;
  report: Report;
  /** The formulas of the signature that is being written, among which the one that Typst fails at can be looked for. */
  formulas: { math: XmlElement; code: Code }[];
  titles: Title[];
  /** Why Typst cannot set a formula. */
  unsettable: ReadonlyMap<XmlElement, string>;
  /** The level of the latest heading. PDF/UA lets the next one be at most one deeper. */
  headingLevel: number;
  /** Owns the recursion, so that the handlers need not import one another. */
  render(nodes: readonly XmlNode[], scope: Scope): Piece[];
}

/** What an element needs to know of those round it. */
export interface Scope {
  writer: Writer;
  part: Part;
  /** The room for a line, in points. Knowing it here spares Typst from laying anything out twice. */
  width: number;
  /** Of the text, in points. */
  size: number;
  /** The level of a heading that stands here. */
  level: number;
  /** The colour of the note or example round this. */
  boxColor?: Code;
  /** How many boxes, lists, figures and tables are round this. */
  depth: number;
  /** How many of those are notes and examples. */
  boxes?: number;
  /** In a figure that may float. */
  mayFloat?: boolean | undefined;
  inLink?: boolean;
  inCell?: boolean;
  inFootnote?: boolean;
  /** In a listing: where its long lines are broken, and how much of its text has been written. */
  preformatted?: { breaks: number[]; at: number };
  /**
   * Set in what is printed more than once: a title that is also in the contents, the head of a long table. A link, a
   * footnote or an anchor must be there only once, so they are collected here, to be put nearby.
   */
  repeated?: { footnotes: Code[]; links: Code[]; showsMarks: boolean };
}

export type Handler = (element: XmlElement, scope: Scope) => Piece[];

export const contentOf: Handler = (element, scope) => scope.writer.render(element.children, scope);

/** The scope inside something that takes `indent` points from the line. */
export function inside(scope: Scope, indent: number): Scope {
  return { ...scope, width: Math.max(scope.width - indent, scope.size), depth: scope.depth + 1 };
}

/** Whether something that stands here may give way to the text after it. */
export function isFree({ depth, boxes = 0, inFootnote, inCell, inLink }: Scope): boolean {
  return depth === boxes && !inFootnote && !inCell && !inLink;
}
