import {
  emphasisOf,
  isCaption,
  isCitation,
  isHeading,
  leadingNumberOf,
  passageOf,
  typeOf,
} from "../../../book/index.ts";
import type { XmlElement, XmlNode } from "../../../xml/index.ts";
import type { Marks, Role } from "./model.ts";

// What the baked markup means for a text without style sheets.

const BLOCKS = new Set(
  "aside blockquote caption dd div dl dt figcaption figure header hr li ol p pre section ul".split(" "),
);

export function isBlock(element: XmlElement): boolean {
  if (/^(missing-exercise|unsupported-library)$/.test(typeOf(element) ?? "")) return true;
  return (
    BLOCKS.has(element.name) ||
    isHeading(element) ||
    roleOf(element) === "label" ||
    element.attr("data-display") === "block"
  );
}

/** What an element adds to the marks of its text. */
export function marksOf(element: XmlElement): Marks | undefined {
  const href = element.name === "a" && element.attr("href");
  const emphasis = emphasisOf(element);
  return href ? { ...emphasis, href } : isBoldLabel(element) ? { ...emphasis, bold: true } : emphasis;
}

function isBoldLabel(element: XmlElement): boolean {
  if (element.hasClass("os-term") || element.hasClass("os-abstract-token")) return true;
  const inCaption = element.parent?.hasClass("os-caption-container") ?? false;
  return inCaption && ["os-title-label", "os-number", "os-title"].some((name) => element.hasClass(name));
}

/** The role of the paragraphs in a block, where it differs from that round it. */
export function roleOf(element: XmlElement): Role | undefined {
  const { name } = element;
  if (isCaption(element as XmlNode)) return "caption";
  if (name === "figure") return "figure";
  if (name === "pre" || (name === "code" && element.attr("data-display") === "block")) return "code";
  if (name === "blockquote") return "quote";
  const passage = passageOf(element);
  if (passage) return passage === "source" ? "quote" : passage;
  if (isCitation(element)) return "citation";
  if (name === "dt") return "term";
  if (typeOf(element) === "equation") return "equation";
  if (element.hasClass("os-index-item")) return "index-entry";
  const isTitle =
    typeOf(element) === "title" && !isHeading(element) && (name === "div" || element.parent?.name === "p");
  return isTitle || element.hasClass("os-table-title") || element.hasClass("group-label") ? "label" : undefined;
}

/** For an element that a book sets off from the text, the role of its heading. */
export function boxOf(element: XmlElement | undefined): Role | undefined {
  const type = element && typeOf(element);
  if (type === "example") return "example-heading";
  const isOpener =
    type === "abstract" || ["learning-objectives", "os-chapter-outline"].some((name) => element?.hasClass(name));
  return isOpener || (type === "note" && !element?.hasClass("reference")) ? "note-heading" : undefined;
}

/** The number of an exercise or solution, which hangs in front of its first paragraph. */
export function hangingNumberOf(element: XmlElement): XmlNode[] {
  return /^(problem|exercise-question|solution|question-solution|endnote)$/.test(typeOf(element) ?? "")
    ? leadingNumberOf(element)
    : [];
}
