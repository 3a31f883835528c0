import { type Content, createElement, NS, type XmlElement } from "../../../xml/index.ts";
import type { Shown } from "./symbols.ts";

export function m(name: string, ...content: Content[]): XmlElement {
  return createElement(NS.mathml, name, {}, content);
}

export function mo(symbol: string): XmlElement {
  return m("mo", symbol);
}

export function row(...content: Content[]): XmlElement {
  return m("mrow", content);
}

/** A number, words, or any other single character. */
const PIECE = /\d+(?:[.,]\d+)*|\p{L}{2,}(?:\s+\p{L}{2,})*|\S\p{M}*/gu;

/** The tokens that suit a piece of bare text, as one element. */
export function tokensFor(text: string): XmlElement {
  const tokens = (text.match(PIECE) ?? []).map((piece) => {
    if (/^\d/.test(piece)) return m("mn", piece);
    if (/^\p{L}{2}/u.test(piece)) return m("mtext", piece);
    return m(/^\p{L}/u.test(piece) ? "mi" : "mo", piece);
  });
  return tokens.length === 1 ? (tokens[0] as XmlElement) : row(tokens);
}

export function separated(symbol: string, items: readonly XmlElement[]): Content[] {
  return items.map((item, index) => [index > 0 && mo(symbol), item]);
}

/** Items between two brackets, such as `"[)"`, with commas. */
export function fenced(brackets: string, items: readonly XmlElement[]): XmlElement {
  return row(mo(brackets.charAt(0)), separated(",", items), mo(brackets.charAt(1)));
}

export function raised(base: XmlElement, power?: XmlElement): XmlElement {
  return power ? m("msup", base, power) : base;
}

export function shown(binding: number, ...content: Content[]): Shown {
  return { element: row(content), binding };
}
