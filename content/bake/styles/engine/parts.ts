import type { Part, Text } from "../../../../schemas/style/index.ts";
import { letter } from "../../../languages/numerals.ts";
import { h, type XmlElement, type XmlNode, XmlText } from "../../../xml/index.ts";
import { oneLine } from "../../../xml/text.ts";

/** What fills the holes of a text. An element gives its content, and its id to the part that holds it. */
export type Values = Record<string, string | XmlNode[] | XmlElement | undefined>;

export interface Wording {
  language: string;
  /** The label with this key, in this grammatical case. */
  label(key: string, grammaticalCase?: string): string | undefined;
}

export interface RenderOptions {
  /** Where a part `a.…` leads. Without it, such a part is a `span`, or a `div` if it has parts of its own. */
  href?: string | undefined;
  case?: string | undefined;
}

const HOLE = /%\{([^}]+)\}/;
const TAG = /^(?:([a-z][a-z0-9]*)(?=[.[])|(h[1-6]|div|p|sup|strong|em)$)?([^[]*)(?:\[(.+)\])?$/;

/** The text in the book's language, else in English, else the first. */
export function inLanguage(text: Text, language: string): string {
  if (typeof text === "string") return text;
  return text[language] ?? text[language.split("-")[0] ?? ""] ?? text.en ?? Object.values(text)[0] ?? "";
}

/** Fills a text's holes with values or labels. It gives nothing if one of them is missing. */
export function fill(wording: Wording, text: Text, values: Values, options: RenderOptions = {}): XmlNode[] | undefined {
  const nodes: (XmlNode | XmlNode[])[] = [];
  for (const [index, piece] of inLanguage(text, wording.language).split(HOLE).entries()) {
    if (index % 2 === 0) {
      if (piece) nodes.push(new XmlText(piece));
      continue;
    }
    if (!Object.hasOwn(values, piece)) {
      // A label can have holes of its own, as in "Section %{number} Exercises".
      const label = wording.label(piece, options.case);
      const filled = label === undefined ? undefined : fill({ ...wording, label: () => undefined }, label, values);
      if (!filled) return undefined;
      nodes.push(filled);
      continue;
    }
    const value = values[piece];
    if (value === undefined) return undefined;
    if (typeof value === "string") nodes.push(new XmlText(value));
    else nodes.push(Array.isArray(value) ? value.map((node) => node.clone()) : [...value.children]);
  }
  return nodes.flat();
}

export function fillText(wording: Wording, text: Text, values: Values = {}): string {
  return oneLine(fill(wording, text, values) ?? []);
}

/** The letter for a count, in the form of a pattern such as `(a)` or `A.` */
export const letterLike = (pattern: string, count: number): string =>
  pattern.replace(/a/i, (a) => (a === "a" ? letter(count).toLowerCase() : letter(count)));

/** Makes the elements of a title or caption. */
export function render(wording: Wording, parts: Part[], values: Values, options: RenderOptions = {}): XmlNode[] {
  const elements: XmlNode[] = [];
  for (const { if: condition, ...part } of parts) {
    if (typeof condition === "string" && !holds(condition, values)) continue;
    for (const [tag, content] of Object.entries(part)) {
      const nested = Array.isArray(content);
      const children = nested ? render(wording, content, values, options) : fill(wording, content, values, options);
      if (!children || (nested && content.length > 0 && children.length === 0)) continue;
      if (endsInBareLabel(elements)) elements.push(new XmlText(" "));
      if (tag === "text") elements.push(...children);
      else elements.push(createPart(tag, options.href, nested).append(children));
    }
  }
  return elements;
}

/** A label needs a space before its number, whether or not the style wrote one. */
function endsInBareLabel(nodes: XmlNode[]): boolean {
  const last = nodes.at(-1);
  return last?.kind === "element" && /^os-(title-)?label$/.test(last.attr("class") ?? "") && /\S$/.test(last.text());
}

const holds = (condition: string, values: Values): boolean =>
  condition.split("|").some((names) => names.split("+").every((name) => values[name] !== undefined));

function createPart(tag: string, href: string | undefined, nested: boolean): XmlElement {
  const [, prefixed, bare, classes = "", type] = TAG.exec(tag) ?? [];
  const name = prefixed ?? bare ?? "span";
  return h(name === "a" && !href ? (nested ? "div" : "span") : name, {
    class: classes.split(".").filter(Boolean).join(" ") || undefined,
    "data-type": type,
    href: name === "a" && href,
  });
}
