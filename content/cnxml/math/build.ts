import { type Content, createElement, NS, type XmlElement } from "../../xml/index.ts";

export function m(name: string, ...content: Content[]): XmlElement {
  return createElement(NS.mathml, name, {}, content);
}

export function mo(symbol: string): XmlElement {
  return m("mo", symbol);
}

export function row(...content: Content[]): XmlElement {
  return m("mrow", content);
}

/** The token that suits a piece of bare text. */
export function tokenFor(text: string): XmlElement {
  const word = text.trim();
  if (/^\d+(?:[.,]\d+)*$/.test(word)) return m("mn", word);
  if (/^\p{L}$/u.test(word)) return m("mi", word);
  return /^[\p{S}\p{P}]$/u.test(word) ? mo(word) : m("mtext", word);
}

export function separated(symbol: string, items: readonly XmlElement[]): Content {
  return items.map((item, index) => [index > 0 && mo(symbol), item]);
}

/** Items between two brackets, such as `"[)"`, with commas. */
export function fenced(brackets: string, items: readonly XmlElement[]): XmlElement {
  return row(mo(brackets.charAt(0)), separated(",", items), mo(brackets.charAt(1)));
}
