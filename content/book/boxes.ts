import type { XmlElement } from "../xml/index.ts";
import { typeOf } from "./markup.ts";

/** How a kind of note differs from the others. Its shape tells it apart where there is no colour. */
export interface Tone {
  /** One of `TONE_COLOURS`. For "accent", a format may have the book's own. */
  colour: string;
  shape: "bar" | "frame" | "band";
}

/** Each can be read on white, and under white. The style sheets of the site and the EPUB have the same. */
export const TONE_COLOURS: Readonly<Record<string, string>> = {
  accent: "#a8480f",
  teal: "#0b6a70",
  purple: "#6b3fa0",
  olive: "#5a6512",
  plum: "#98266b",
  slate: "#46566b",
  amber: "#875000",
  red: "#b02a20",
};

/** Red is kept for warnings. Seven colours and three shapes give 21 looks before one comes again. */
const COLOURS = ["accent", "teal", "purple", "olive", "plum", "slate", "amber"];
const SHAPES = ["bar", "frame", "band"] as const;
const WARNING = /^(warning|important|safety-alert|black-box|clinical-safety)$/;
/** These belong to the main text. */
const PLAIN = /^(theorem|reference|chapter-objectives|learning-objectives?)$/;
const NO_KIND = /^(ost?-|unnumbered$|finger$|no-)/;

/** Gives a note the classes of its tone. `kinds` are the classes of the notes that the book's style knows, in its order. */
export function settleTone(note: XmlElement, kinds: readonly string[]): void {
  const names = [...note.classes(), note.attr("data-element-type") ?? []].flat();
  if (names.some((name) => PLAIN.test(name))) return;
  if (names.some((name) => WARNING.test(name))) return void note.addClass("tone-red", "shape-bar");
  const known = kinds.findIndex((kind) => kind.split(".").every((name) => names.includes(name)));
  const other = names.find((name) => !NO_KIND.test(name) && name !== "note");
  if (known < 0 && !other) return;
  const hash = [...(other ?? "")].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 9973, 0);
  const at = known >= 0 ? known : kinds.length + (hash % Math.max(21 - kinds.length, 7));
  note.addClass(`tone-${COLOURS[at % COLOURS.length]}`, `shape-${SHAPES[at % SHAPES.length]}`);
}

export function toneOf(note: XmlElement | undefined): Tone | undefined {
  const [, colour, shape] = / tone-(\w+) shape-(bar|frame|band)/.exec(` ${note?.attr("class")}`) ?? [];
  return note && typeOf(note) === "note" && colour ? { colour, shape: shape as Tone["shape"] } : undefined;
}

/** Text that is not the book's own voice: a source, a student's writing, a text under comment, and such a comment. */
export type Passage = "source" | "sample" | "annotated" | "annotation";

const PASSAGES = new Map<string, Passage>([
  ["public-domain", "source"],
  ["student-sample", "sample"],
  ["annotation-text", "annotated"],
  ["annotation", "annotation"],
]);

export function passageOf(element: XmlElement): Passage | undefined {
  const classes = /^(p|div|li)$/.test(element.name) && element.attr("class");
  return classes ? [...PASSAGES].find(([name]) => element.hasClass(name))?.[1] : undefined;
}

/** An entry of a list of sources, whose lines after the first are indented. */
export function isCitation(element: XmlElement): boolean {
  const isList = (outer: XmlElement): boolean =>
    /(^| )(references|os-references?-container)( |$)/.test(outer.attr("class") ?? "");
  if (element.name !== "p" || element.parent?.name === "li" || element.parent?.name === "aside") return false;
  return element.hasClass("citation") || (element.parent?.name === "section" && element.closest(isList) !== undefined);
}
