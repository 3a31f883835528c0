import { createHash } from "node:crypto";
import { NS, type XmlElement } from "../../content/xml/index.ts";

/** What a reader gets from a book, in any format. */
export interface Substance {
  /** All the text outside formulas. */
  text: string;
  /** The SHA-1 of each picture, as often as it is shown. */
  pictures: string[];
  /** The characters of each formula. */
  formulas: string[];
}

const INLINE = new Set("a b cite code em i q span strong u".split(" "));
const UNSEEN = new Set(
  "head nav cnx-pi script iframe video audio object annotation annotation-xml mphantom".split(" "),
);

function isUnseen(element: XmlElement) {
  if (UNSEEN.has(element.name) || element.attr("data-media") === "screenreader") return true;
  if (element.attr("class")?.startsWith("folio-")) return true;
  // A format numbers its footnotes in its own way.
  if (element.attr("role") === "doc-noteref") return true;
  return ["metadata", "resources", "footnote-number"].includes(element.attr("data-type") ?? "");
}

/** Whether a word can go on across the element's edge. A style sheet sets labels and titles apart. */
function runsOn(element: XmlElement) {
  const isLabel =
    /\b(os-term|token|lo-reference)( |$)/.test(element.attr("class") ?? "") ||
    /^(title|missing-exercise|unsupported-library)$/.test(element.attr("data-type") ?? "");
  return INLINE.has(element.name) && !isLabel;
}

/** Reads baked XHTML, or a part of it, with no help from the code that makes the formats. */
export function substanceOf(root: XmlElement, sha1Of = (src: string) => src.replace(/^.*\/|\..*$/g, "")): Substance {
  const substance: Substance = { text: "", pictures: [], formulas: [] };
  const textOf = (element: XmlElement): string => {
    if (isUnseen(element)) return " ";
    const inner = element.children
      .map((child) => (child.kind === "text" ? child.value : child.kind === "element" ? textOf(child) : ""))
      .join("");
    if (element.name === "img") substance.pictures.push(sha1Of(element.attr("src") ?? ""));
    if (element.name !== "math") return element.ns === NS.mathml || runsOn(element) ? inner : ` ${inner} `;
    substance.formulas.push(inner);
    return " ";
  };
  substance.text = textOf(root);
  return substance;
}

export function sha1(bytes: Uint8Array) {
  return createHash("sha1").update(bytes).digest("hex");
}

function wordsOf(text: string) {
  const plain = text.normalize("NFKC").replace(/\u00ad\s*/g, "");
  return plain.toLowerCase().match(/\p{L}+|\p{N}+/gu) ?? [];
}

/** Formats draw brackets and accents in their own ways and order, so a formula is known by its letters and digits. */
function signatureOf(formula: string) {
  return (formula.normalize("NFKD").match(/[\p{Ll}\p{Lu}\p{Lo}\p{N}]/gu) ?? []).sort().join("");
}

function lacking(wanted: string[], present: string[]) {
  const counts = new Map<string, number>();
  for (const item of present) counts.set(item, (counts.get(item) ?? 0) + 1);
  return wanted.filter((item) => (counts.set(item, (counts.get(item) ?? 0) - 1).get(item) as number) < 0);
}

export const NOTHING_LOST = { words: [], pictures: [], formulas: [] };

/** What the book has more often than the output: `expect(lostFrom(book, output)).toEqual(NOTHING_LOST)`. */
export function lostFrom(book: Substance, output: Substance) {
  const signatures = ({ formulas }: Substance) => formulas.map(signatureOf).filter(Boolean);
  return {
    words: lacking(wordsOf(book.text), wordsOf(output.text)),
    pictures: lacking(book.pictures, output.pictures),
    formulas: lacking(signatures(book), signatures(output)),
  };
}
