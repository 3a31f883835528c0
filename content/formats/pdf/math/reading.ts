import type { XmlElement } from "../../../xml/index.ts";
import { ACCENTS, LINE, proper } from "./symbols.ts";
import { isToken, loneText, partsOf, rowsOf, tokenText, unfenced } from "./tree.ts";

/**
 * A formula's alt text: its own, unless that is TeX, or else the formula on one line, as `x = (−b ± √D)/(2a)`.
 * A screen reader says these symbols in the reader's language, whichever that is.
 */
export function readingOf(math: XmlElement): string {
  const own = math.attr("alttext")?.trim();
  return own && !/[\\{]/.test(own) ? own : read(math).replace(/\s+/g, " ").trim();
}

function read(element: XmlElement): string {
  if (isToken(element)) {
    const text = tokenText(element).replace(/[\u2061-\u2064]/g, " ");
    const isWord = element.name !== "mn" && /\p{L}{2}/u.test(text);
    if (element.name !== "mo") return isWord ? ` ${text} ` : text;
    return isWord || /^[^()[\]{}|′″!,.]$/u.test(proper(text)) ? ` ${proper(text)} ` : text === "," ? ", " : text;
  }
  const parts = element.name === "mfenced" ? unfenced(element) : partsOf(element);
  const [first, second, third] = parts;
  const extra = (count: number): string => parts.slice(count).map(read).join("");
  switch (element.name) {
    case "mspace":
    case "mphantom":
      return " ";
    case "mfrac":
      if (Number.parseFloat(element.attr("linethickness") ?? "") === 0) return parts.map(read).join("; ");
      return ` ${grouped(first)}/${grouped(second)} ${extra(2)}`;
    case "msqrt":
      return `√${parts.length === 1 ? grouped(first) : `(${extra(0)})`} `;
    case "mroot":
      return `${grouped(first)}^(1/${grouped(second)})${extra(2)}`;
    case "msub":
    case "munder":
      return `${base(first)}${script("_", second)}${extra(2)}`;
    case "msup":
      return `${base(first)}${script("^", second)}${extra(2)}`;
    case "mover": {
      const mark = loneText(second) ?? "";
      const accent = LINE.test(mark) ? "\u0304" : ACCENTS.get(mark);
      return `${accent ? grouped(first) + accent : base(first) + script("^", second)}${extra(2)}`;
    }
    case "msubsup":
    case "munderover":
      return `${base(first)}${script("_", second).trimEnd()}${script("^", third)}${extra(3)}`;
    case "mtable":
      return rowsOf(element)
        .map(({ cells }) => cells.map(read).join(" ").trim())
        .filter(Boolean)
        .join("; ");
    default:
      return extra(0);
  }
}

function base(element: XmlElement | undefined): string {
  return element?.name === "mfrac" ? grouped(element) : element ? read(element).trimEnd() : "";
}

function script(sign: string, element: XmlElement | undefined): string {
  const text = grouped(element);
  return /^[′″‴°]*$/.test(text) ? text : `${sign}${text} `;
}

function grouped(element: XmlElement | undefined): string {
  const text = element ? read(element).trim() : "";
  return /^([\d.,]*|.|\([^()]*\))$/u.test(text) ? text : `(${text})`;
}
