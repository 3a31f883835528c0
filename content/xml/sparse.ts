import { NS } from "./namespaces.ts";
import { type Omission, Parser } from "./parser.ts";
import { nameFilter } from "./plain.ts";
import { VOID_ELEMENTS } from "./serialize.ts";
import type { Unwanted } from "./skip.ts";
import type { XmlElement } from "./tree.ts";
import type { ReadMarkup } from "./unread.ts";
import type { Watch } from "./watch.ts";

// Ways to read a whole book without making a node of each of its half million parts.

export interface Wanted {
  /** Elements of these local names are wanted. */
  elements?: readonly string[];
  /** And those that have one of these attributes. */
  attributes?: readonly string[];
  /** Whether only what is wanted is parsed in this element, given the answer for its parent. The default is yes. */
  within?(element: XmlElement, inherited: boolean): boolean;
}

/**
 * As strict as `parseXml`. The tree has at least the wanted elements and their ancestors. The rest may stand in it as
 * `UnreadRun`s, which are written out as they came, but whose text cannot be read.
 */
export function parseSparsely(input: string | Uint8Array, file: string, wanted: Wanted, watch?: Watch): XmlElement {
  return new Parser(input, file, { ...omissionOf(wanted), keepsRuns: true, watch }).parse();
}

/** The same for a tree that is only looked at: what is passed over is not in it at all. */
export function skim(input: string | Uint8Array, file: string, wanted: Wanted): XmlElement {
  return new Parser(input, file, omissionOf(wanted)).parse();
}

/** Gives the tree that `parseXml` gives, but parses the inside of most formulas only when it is first asked for. */
export function parseWithLazyFormulas(input: string | Uint8Array, file = "(text)", watch?: Watch): XmlElement {
  const lazy = { name: "math", read: readMarkup };
  return new Parser(input, file, {
    ...omissionOf({ elements: ["math"], attributes: ["id"], within: () => false }),
    lazy,
    watch,
  }).parse();
}

/** For a document that is known to be well-formed. The elements that `isUnwanted` picks stay empty and unchecked. */
export function parseInPart(input: string | Uint8Array, file: string, isUnwanted: Unwanted): XmlElement {
  return new Parser(input, file, { ...omissionOf({ within: () => false }), isUnwanted }).parse();
}

function omissionOf({ elements = [], attributes = [], within = () => true }: Wanted): Omission {
  // A void element is written in one way only, whichever way it came.
  return {
    elements: nameFilter([...elements, ...VOID_ELEMENTS]),
    attributes: nameFilter([...attributes, "xmlns"]),
    within,
  };
}

const readMarkup: ReadMarkup = ({ bytes, prefix }, ns) => {
  const declaration = prefix ? `xmlns:${prefix.slice(0, -1)}` : "xmlns";
  const root = new Parser(Buffer.from(`<_ ${declaration}="${NS.mathml}">${bytes}</_>`, "latin1"), "").parse();
  root.walk((element) => {
    element.ns = ns;
    // Its place is that of the formula.
    element.source = undefined;
  });
  return root.takeChildren();
};
