import { type Direction, directionOfLanguage } from "../languages/index.ts";
import type { XmlElement } from "../xml/index.ts";

export type { Direction };

/** Which way the text of a settled element runs. */
export function directionOf(element: XmlElement | undefined): Direction {
  return element?.closest((outer) => outer.attr("dir") !== undefined)?.attr("dir") === "rtl" ? "rtl" : "ltr";
}

/** Gives an element `dir` where its text turns round: for its language, or since code always runs to the right. */
export function markDirection(element: XmlElement): void {
  const language = element.attr("xml:lang") ?? element.attr("lang");
  const isCode = element.name === "code" || element.name === "pre";
  const own = isCode ? "ltr" : language ? directionOfLanguage(language) : undefined;
  if (own && own !== directionOf(element)) element.setAttr("dir", own);
}

const RIGHT_TO_LEFT = "\\u0590-\\u08ff\\ufb1d-\\ufdff\\ufe70-\\ufefc\\u{10800}-\\u{10fff}\\u{1e800}-\\u{1efff}";
const stretch = (letter: string, other: string): RegExp =>
  new RegExp(`(${letter}(?:(?:(?!${other}).)*${letter})?)`, "su");
const [TO_LEFT, TO_RIGHT] = [`[${RIGHT_TO_LEFT}]`, `[^\\P{L}${RIGHT_TO_LEFT}]`];
const HAS_RIGHT_TO_LEFT = new RegExp(TO_LEFT, "u");
const AGAINST = { ltr: stretch(TO_LEFT, TO_RIGHT), rtl: stretch(TO_RIGHT, TO_LEFT) };

/** Cuts a text where its script turns round, for a format that must be told the direction of each run. */
export function byDirection(text: string, around: Direction): { text: string; direction: Direction }[] {
  if (around === "ltr" && !HAS_RIGHT_TO_LEFT.test(text)) return text ? [{ text, direction: around }] : [];
  const other = around === "ltr" ? "rtl" : "ltr";
  return text
    .split(AGAINST[around])
    .flatMap((part, at) => (part ? { text: part, direction: at % 2 ? other : around } : []));
}
