import { ems, INTEGRALS, LARGE_OPERATORS, proper, signOf } from "../../../book/math/index.ts";
import type { XmlElement } from "../../../xml/index.ts";
import { type Code, color, quote } from "../code.ts";
import type { Glyphs } from "../glyphs.ts";

/**
 * Markup of Typst's math mode. It has no white space, which Typst would print beside text, and every character of
 * the author's is escaped or quoted.
 */
export type Formula = Code;

export interface MathScope {
  glyphs: Glyphs;
  /** Typst's name for the size. Its `display` always is the full size, where MathML's `displaystyle` keeps the size. */
  size: "display" | "inline" | "script";
  /** The `mathvariant` that is inherited. */
  variant?: string | undefined;
  render(element: XmlElement, scope: MathScope): Formula;
}

export const NOTHING: Formula = '""';

export function symbol(character: string): Formula {
  return `\\u{${character.codePointAt(0)?.toString(16)}}`;
}

export function gap(width: number): Formula {
  return width ? `gap(#(${width.toFixed(3)}em))` : "";
}

const FUNCTIONS = new Set(
  `sin cos tan cot sec csc sinh cosh tanh coth sech csch arcsin arccos arctan arccot arcsec arccsc
   sen tg ctg log ln lg exp lim max min sup inf det dim gcd`.split(/\s+/),
);

const ALPHABETS = Object.entries({ "double-struck": "bb", script: "cal", fraktur: "frak", sans: "sans", mono: "mono" });

export function renderToken(element: XmlElement, scope: MathScope): Formula {
  const written = scope.glyphs.check(element.text(), element).replace(/\p{Default_Ignorable_Code_Point}/gu, "");
  // Typst drops white space at the ends of a text, but an author who typed spaces there meant them.
  const [, before = "", middle = "", after = ""] = /^(\s*)(.*?)(\s*)$/su.exec(written) ?? [];
  const variant = element.attr("mathvariant") ?? scope.variant;
  // Typst gives up at a character that the math font puts together from a letter and an accent, unless it is text.
  const isPieced = [...middle].length === 1 && middle !== middle.normalize("NFD") && !scope.glyphs.inMathFont(middle);
  const slanted = variant ? variant.includes("italic") : element.name === "mi";
  const body = isPieced
    ? `words(#${quote(middle)},#${!!variant?.includes("bold")},#${slanted})`
    : middle && renderText(middle, element.name, variant);
  const [left, right] = ["lspace", "rspace"].map((side) => ems(element.attr(side)));
  // An operator whose author has given both its gaps has no others.
  if (left !== undefined && right !== undefined && body && !LARGE_OPERATORS.has(middle) && !INTEGRALS.has(middle))
    return `${gap(left)}class("normal",${body})${gap(right)}`;
  return gap(spaceWidth(before)) + body + gap(spaceWidth(after));
}

function renderText(written: string, name: string, variant: string | undefined): Formula {
  const isWords = name === "mtext";
  const text = isWords && !/^['’\u2329\u232a\u3008\u3009]$/.test(written) ? written : proper(written);
  const single = [...text].length === 1;
  const bold = variant?.includes("bold") ?? false;
  const italic = variant ? variant.includes("italic") : name === "mi" && single;
  const alphabet = ALPHABETS.find(([word]) => variant?.includes(word))?.[1];
  if (!single && !alphabet && (bold || italic)) return `words(#${quote(text)},#${bold},#${italic})`;
  let formula: Formula;
  if (FUNCTIONS.has(text)) formula = `op(${quote(text)})`;
  else if (!single) formula = quote(name === "mn" ? text.replace(/^[-–]/, "−") : text);
  // As a quoted text, an operator in `mtext` gets no space round it, and a combining mark has something to sit on.
  else if (/\p{M}/u.test(text) || (name !== "mo" && /[^\p{L}\p{N}′″]/u.test(text) && name !== "mi"))
    formula = quote(text);
  else if (/\p{L}/u.test(text) && !alphabet) formula = letter(text, italic, variant !== undefined);
  else formula = symbol(text);
  if (alphabet) formula = `${alphabet}(${italic ? formula : `upright(${formula})`})`;
  return bold ? `bold(${formula})` : formula;
}

/** Typst slants Latin and small Greek letters by itself, and leaves Greek capitals upright, as printers do. */
function letter(character: string, italic: boolean, asked: boolean): Formula {
  if (!italic) return `upright(${symbol(character)})`;
  return asked ? `italic(${symbol(character)})` : symbol(character);
}

function spaceWidth(spaces: string): number {
  return [...spaces].reduce(
    (sum, space) => sum + (space === "\u2003" ? 1 : space === "\u2002" || space === "\u2007" ? 0.5 : 0.25),
    0,
  );
}

/** Applies the colour and the size that an element asks for. */
export function dressed(formula: Formula, element: XmlElement): Formula {
  if (element.attributeList.length === 0 || !formula) return formula;
  const fill = element.attr("mathcolor");
  const background = element.attr("mathbackground");
  const shaded = background ? `shaded(#${color(background)},${formula})` : formula;
  const colored = fill ? `text(fill:#${color(fill)},${shaded})` : shaded;
  // Equation editors enlarge an operator by hand, which the math font has done already.
  const operator = signOf(element);
  if (LARGE_OPERATORS.has(operator) || INTEGRALS.has(operator)) return colored;
  const size = scaleOf(element.attr("mathsize"));
  return size === 1 ? colored : `text(size:#${size.toFixed(2)}em,${colored})`;
}

function scaleOf(size: string | undefined): number {
  if (size === "small" || size === "big") return size === "big" ? 1.2 : 0.85;
  const scale = size?.endsWith("%") ? Number.parseFloat(size) / 100 : /[a-z]$/.test(size ?? "") ? ems(size) : 1;
  return scale ? Math.max(0.5, Math.min(2, scale)) : 1;
}
