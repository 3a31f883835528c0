import type { XmlElement } from "../../xml/index.ts";

/** What authors type, and the character that a formula has for it. */
const PROPER: Readonly<Record<string, string>> = {
  "-": "−",
  "–": "−",
  "‐": "−",
  "*": "∗",
  "'": "′",
  "’": "′",
  "''": "″",
  "′′": "″",
  "~": "∼",
  "||": "‖",
  ǁ: "‖",
  "││": "‖",
  "│": "|",
  "\u2329": "⟨",
  "\u232a": "⟩",
  "\u3008": "⟨",
  "\u3009": "⟩",
  "...": "…",
  "\u00b5": "μ",
};

export function proper(text: string): string {
  return Object.hasOwn(PROPER, text) ? (PROPER[text] as string) : text;
}

export const OPENING = new Set("([{⟨⌊⌈⟦");
export const CLOSING = new Set(")]}⟩⌋⌉⟧");
/** They open or close, as their place has it. */
export const BARS = new Set("|‖∣∥");

export const RELATIONS = new Set("=<>≤≥≠≈≡∼≅≃∝→←↔⇒⇐⇔∈∉⊂⊃⊆⊇≪≫");
/** These also stand before one operand. */
export const SIGNS = new Set("+−±∓");
export const PRODUCTS = new Set("×·⋅∗/÷∪∩∘∧∨");
export const INTEGRALS = new Set("∫∬∭∮∯∰");
/** Their limits move beside them in running text. */
export const LARGE_OPERATORS = new Set("∑∏∐⋃⋂⋀⋁⨁⨂");

/** The combining form of each mark that is set over a symbol. */
export const ACCENTS = new Map(
  Object.entries({
    "^ˆ∧\u0302": "\u0302",
    "~∼˜\u0303": "\u0303",
    "→⟶\u20d7": "\u20d7",
    "←\u20d6": "\u20d6",
    "↔\u20e1": "\u20e1",
    "⇀\u20d1": "\u20d1",
    ".˙·⋅\u0307": "\u0307",
    "¨\u0308": "\u0308",
    "\u20db": "\u20db",
    "ˇ\u030c": "\u030c",
    "˘\u0306": "\u0306",
    "´\u0301": "\u0301",
    "`\u0300": "\u0300",
    "˚\u030a": "\u030a",
  }).flatMap(([marks, combining]) => [...marks].map((mark) => [mark, combining] as const)),
);

/** Authors draw a line with any of these, and often with several in a row. */
export const LINE = /^(?:[-_¯ˉ‾–—―−]|\u0304|\u0305|\u0332)+$/;

/** The marks that span what they stand over or under, with their names. */
export const SPANS = new Map(
  Object.entries({
    "⏞": "overbrace",
    "⏟": "underbrace",
    "⎴": "overbracket",
    "⎵": "underbracket",
    "⏜": "overparen",
    "⏝": "underparen",
  }),
);

const TOKENS = new Set(["mi", "mn", "mo", "mtext", "ms"]);
const GROUPS = new Set(["math", "mrow", "mstyle", "mpadded"]);

export const isToken = (element: XmlElement): boolean => TOKENS.has(element.name);
export const isGroup = (element: XmlElement): boolean => GROUPS.has(element.name);

/** The element that is left when the groups round a single one are taken away. */
export function core(element: XmlElement): XmlElement {
  return isGroup(element) && element.children.length === 1 ? core(element.children[0] as XmlElement) : element;
}

/** The text of what is only a token, else "". */
export function signOf(element: XmlElement | undefined): string {
  const inner = element && core(element);
  return inner && isToken(inner) ? inner.text().trim() : "";
}

/** The mark that stands over or under something, in the form that `SPANS` has. */
export function markOf(element: XmlElement | undefined): string {
  const sign = signOf(element);
  return { "︷": "⏞", "︸": "⏟", "⌢": "⏜", "︵": "⏜", "⌣": "⏝", "︶": "⏝" }[sign.length === 1 ? sign : ""] ?? sign;
}

const EMS: Readonly<Record<string, number>> = {
  em: 1,
  ex: 0.45,
  px: 0.07,
  pt: 0.095,
  pc: 1.14,
  in: 7,
  cm: 2.7,
  mm: 0.27,
};
const NAMED_SPACES = ["veryverythin", "verythin", "thin", "medium", "thick", "verythick", "veryverythick"];

/** A MathML length in ems. */
export function ems(length: string | undefined): number | undefined {
  const [, negative, name] = /^(negative)?(\w+)mathspace$/.exec(length ?? "") ?? [];
  if (name) return ((NAMED_SPACES.indexOf(name) + 1) / 18) * (negative ? -1 : 1);
  const [, number, unit = ""] = /^([-+]?\d*\.?\d+)([a-z]{2})?$/.exec(length ?? "") ?? [];
  return number === undefined ? undefined : Math.max(-40, Math.min(40, Number(number) * (EMS[unit] ?? 1)));
}
