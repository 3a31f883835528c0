import {
  alignmentOf,
  directionOf,
  isCitation,
  isFootnote,
  isList,
  isMath,
  isPartElement,
  isTitle,
  passageOf,
  typeOf,
} from "../../../book/index.ts";
import { PHRASING } from "../../../book/nesting.ts";
import type { XmlElement, XmlNode } from "../../../xml/index.ts";
import { call, sequence } from "../code.ts";
import { BREAK, block, blocksOf, flow, oneLine, type Piece, SPACE, wrapInline } from "../flow.ts";
import { contentOf, type Handler, type Scope } from "../scope.ts";
import { renderExample, renderNote, renderPassage, renderQuotation } from "./boxes.ts";
import { renderAbreast, renderNumbered } from "./exercises.ts";
import { renderFigure, renderPicture } from "./figures.ts";
import { renderEquation, renderMath } from "./formulas.ts";
import { renderHeading, titledContent } from "./headings.ts";
import { renderIndexEntry, renderLink, renderOutlineEntry, renderUncalledFootnote } from "./links.ts";
import { renderListing } from "./listings.ts";
import { anchorOf, renderDefinitions, renderList } from "./lists.ts";
import { renderTable } from "./tables.ts";
import { emphasized, renderText } from "./text.ts";

const nothing: Handler = () => [];

/** A short paragraph that ends in a colon, that an author has made bold to stand for a title, or that sets exercises. */
function leadsIn(element: XmlElement): boolean {
  if (element.name !== "p") return false;
  const text = element.text().trim();
  if (text.length >= 320) return false;
  const siblings = element.parent?.children ?? [];
  let at = siblings.indexOf(element) + 1;
  while (siblings[at] && siblings[at]?.kind !== "element") at++;
  const next = siblings[at];
  if (next?.kind === "element" && typeOf(next) === "exercise") return true;
  return (
    text.length < 160 &&
    (text.endsWith(":") ||
      element
        .find(({ name }) => name === "strong")
        ?.text()
        .trim() === text)
  );
}

const division: Handler = (element, scope) => {
  const blocks = renderNumbered(element, scope) ?? blocksOf(titledContent(element, scope));
  const last = blocks.at(-1);
  if (last?.kind === "paragraph" && leadsIn(element)) last.sticky = true;
  const side = alignmentOf(element);
  return side && (side !== "left" || directionOf(element) === "rtl")
    ? [block(call("aligned", side, flow(blocks)))]
    : blocks;
};

const passage: Handler = (element, scope) => renderPassage(element, scope, division);
const citation: Handler = (element, scope) => [block(call("citation", flow(division(element, scope))))];

const marked =
  (name: string): Handler =>
  (element, scope) => [...wrapInline(contentOf(element, scope), (words) => call(name, words)), SPACE];

const indexLetter: Handler = (element, scope) => {
  const { line, rest } = oneLine(contentOf(element, scope));
  return line ? [block(call("index-letter", line)), ...rest] : rest;
};

/** The title of a paragraph has a line to itself. That of a caption runs on. */
const paragraphTitle: Handler = (title, scope) => {
  const content = contentOf(title, scope);
  return title.parent?.name === "p" ? [BREAK, ...content, BREAK] : [...content, SPACE];
};

const table = (handlers: Record<string, Handler>): Map<string, Handler> => new Map(Object.entries(handlers));

const BY_CLASS = table({
  "os-figure": renderFigure,
  "os-table": renderTable,
  "os-index-item": renderIndexEntry,
  "group-label": indexLetter,
  "os-chapter-outline": renderNote,
  "os-chapter-objective": (element, scope) => (element.name === "a" ? renderOutlineEntry : division)(element, scope),
  "learning-objectives": (element, scope) =>
    (element.name === "section" && !scope.boxColor ? renderNote : division)(element, scope),
  "os-reference-number": marked("strong"),
  "os-end-note-number": marked("strong"),
  token: marked("marker"),
});

const BY_TYPE = table({
  note: renderNote,
  abstract: renderNote,
  example: renderExample,
  equation: renderEquation,
  "missing-exercise": division,
  "unsupported-library": division,
  title: paragraphTitle,
  "meaning-number": marked("strong"),
  "footnote-number": marked("super"),
});

const BY_NAME = table({
  a: renderLink,
  q: (element, scope) => wrapInline(contentOf(element, scope), (words) => call("quoted", words)),
  br: () => [BREAK],
  hr: () => [block("rule")],
  img: renderPicture,
  figure: renderFigure,
  table: renderTable,
  dl: renderDefinitions,
  pre: renderListing,
  blockquote: renderQuotation,
  link: nothing,
  meta: nothing,
});

const DIVISIONS = new Set(
  "p div section article aside header footer nav li dt dd figcaption address details summary tr".split(" "),
);

/** Typst limits how deeply it lays out. Below this, boxes and lists give way to their plain content. */
const DEEPEST = 10;
const NESTING = new Set([
  renderNote,
  renderExample,
  renderList,
  renderDefinitions,
  renderQuotation,
  renderTable,
  renderFigure,
]);

function handlerOf(element: XmlElement, scope: Scope): Handler {
  if (isMath(element)) return renderMath;
  if (isFootnote(element)) return renderUncalledFootnote;
  if (isTitle(element) || element === scope.part.heading) return renderHeading;
  if (passageOf(element) && scope.depth < DEEPEST) return passage;
  if (isCitation(element)) return citation;
  const handler =
    (isList(element) ? renderList : undefined) ??
    BY_TYPE.get(typeOf(element) ?? "") ??
    element.classes().flatMap((name) => BY_CLASS.get(name) ?? [])[0] ??
    BY_NAME.get(element.name);
  if (handler && scope.depth >= DEEPEST && NESTING.has(handler)) return division;
  if (element.name === "code" && element.attr("data-display") === "block") return renderListing;
  if (handler || DIVISIONS.has(element.name)) return handler ?? division;
  if (!PHRASING.has(element.name)) scope.writer.book.losses.element(element);
  return contentOf;
}

function renderNode(node: XmlNode, scope: Scope): Piece[] {
  if (node.kind === "text") return renderText(node, scope);
  if (node.kind !== "element" || isPartElement(node) || scope.writer.targets.isCalled(node)) return [];
  const anchor = anchorOf(node, scope);
  const pieces = emphasized(handlerOf(node, scope)(node, scope), node);
  // A figure that floats takes its anchor along.
  const [first] = pieces;
  if (first?.floats && pieces.length === 1)
    return [{ ...first, code: sequence([...anchor, first].map(({ code }) => code)) }];
  return anchor.length > 0 ? [...anchor, ...pieces] : pieces;
}

export function render(nodes: readonly XmlNode[], scope: Scope): Piece[] {
  return renderAbreast(nodes, scope, renderNode);
}
