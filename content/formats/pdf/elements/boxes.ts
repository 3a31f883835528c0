import { isFootnoteCall, passageOf, sum, TONE_COLOURS, toneOf, typeOf } from "../../../book/index.ts";
import type { XmlElement } from "../../../xml/index.ts";
import { call, color, quote } from "../code.ts";
import { extentOf, linesIn } from "../extent.ts";
import { block, blocksOf, flow, isVisible, type Piece } from "../flow.ts";
import { contentOf, type Handler, inside, isFree, type Scope } from "../scope.ts";
import { titledContent } from "./headings.ts";

/** What the template's `note`, `example` and `quotation` take from the line, in points. */
const INSETS = { note: 20, example: 12, quotation: 40, passage: 22 };

/** A box of at most this many lines is not split between pages. */
const FEW_LINES = 6;

function boxed(name: "note" | "example", element: XmlElement, hex: string, scope: Scope): Piece[] {
  const boxColor = color(hex);
  const inner = { ...inside(scope, INSETS[name]), boxColor, boxes: (scope.boxes ?? 0) + 1 };
  const content = blocksOf(titledContent(element, inner));
  if (!content.some(isVisible)) return content;
  const shape = toneOf(element)?.shape;
  const lines = linesIn(extentOf(element, inner), inner.width / inner.size);
  const figures = content.filter(({ floats }) => floats);
  const rest = sum(content.map(({ floats, code }) => (floats ? 0 : code.length)));
  const height = (figures[0]?.floats ?? 0) + 3 * inner.size + rest / 4;
  // A note that is little more than a figure has no text to fill a gap with, and floats as a whole.
  const isFigure = name === "note" && figures.length === 1 && rest < 400 && !element.find(isFootnoteCall);
  const floats = isFigure && isFree(scope) && height < scope.writer.design.area.height * 0.97;
  const set = flow(floats ? content.map((piece) => ({ ...piece, floats: undefined })) : content);
  const box = block(
    call(name, boxColor, set, { whole: floats || lines <= FEW_LINES || undefined, shape: shape && quote(shape) }),
  );
  return [floats ? { ...box, floats: height } : box];
}

export const renderNote: Handler = (note, scope) => {
  const { notes, accent, primary } = scope.writer.design.colors;
  const own = note.classes().find((name) => Object.hasOwn(notes, name));
  const usual = typeOf(note) === "note" && !isStatement(note) ? accent : primary;
  return boxed(
    "note",
    note,
    (own && notes[own]) || { ...TONE_COLOURS, accent }[toneOf(note)?.colour ?? ""] || usual,
    scope,
  );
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

/** Text that is not the book's own voice. `render` sets its content. */
export function renderPassage(element: XmlElement, scope: Scope, render: Handler): Piece[] {
  const content = render(element, inside(scope, INSETS.passage));
  return [block(call("passage", quote(passageOf(element) ?? ""), flow(content)))];
}
