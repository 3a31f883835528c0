import { typeOf } from "../../../book/index.ts";
import type { XmlElement } from "../../../xml/index.ts";
import { call, color } from "../code.ts";
import { extentOf, linesIn } from "../extent.ts";
import { block, blocksOf, flow, isVisible, type Piece } from "../flow.ts";
import { contentOf, type Handler, inside, type Scope } from "../scope.ts";
import { titledContent } from "./headings.ts";

/** What the template's `note`, `example` and `quotation` take from the line, in points. */
const INSETS = { note: 20, example: 12, quotation: 40 };

/** A box of at most this many lines is not split between pages. */
const FEW_LINES = 6;

function boxed(name: keyof typeof INSETS, element: XmlElement, hex: string, scope: Scope): Piece[] {
  const boxColor = color(hex);
  const inner = { ...inside(scope, INSETS[name]), boxColor };
  const content = blocksOf(titledContent(element, inner));
  if (!content.some(isVisible)) return content;
  const whole = linesIn(extentOf(element, inner), inner.width / inner.size) <= FEW_LINES || undefined;
  return [block(call(name, boxColor, flow(content), { whole }))];
}

export const renderNote: Handler = (note, scope) => {
  const { notes, accent, primary } = scope.writer.design.colors;
  const own = note.classes().find((name) => Object.hasOwn(notes, name));
  const usual = typeOf(note) === "note" && !isStatement(note) ? accent : primary;
  return boxed("note", note, (own && notes[own]) || usual, scope);
};

/** Definitions and rules belong to the main text, and share its colour. Other notes are asides. */
function isStatement(note: XmlElement): boolean {
  return note.attr("class") === undefined || note.hasClass("theorem") || note.hasClass("chapter-objectives");
}

export const renderExample: Handler = (example, scope) =>
  boxed("example", example, scope.writer.design.colors.primary, scope);

export const renderQuotation: Handler = (quotation, scope) => [
  block(call("quotation", flow(contentOf(quotation, inside(scope, INSETS.quotation))))),
];

export const renderListing: Handler = (listing, scope) => {
  const lines = contentOf(listing, { ...inside(scope, INSETS.note), preformatted: true });
  return [block(call("listing", flow(lines)))];
};
