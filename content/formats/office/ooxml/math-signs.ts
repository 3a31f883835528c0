const set = (signs: string): ReadonlySet<string> => new Set(signs);

export const OPENING = set("([{⟨〈⌊⌈⟦");
export const CLOSING = set(")]}⟩〉⌋⌉⟧");
export const BARS = set("|‖∣∥");
export const RELATIONS = set("=<>≤≥≠≈≡∼≅≃∝→←↔⇒⇐⇔∈∉⊂⊃⊆⊇≪≫");
/** These also stand before one operand. */
export const SIGNS = set("+-−±∓");
export const PRODUCTS = set("×·⋅*∗/÷∪∩∘∧∨");
export const LARGE_OPERATORS = set("∑∏∐∫∬∭∮∯∰⋃⋂⋀⋁");
export const INTEGRALS = set("∫∬∭∮∯∰");
/** All of these have been typed for a line over or under something. */
export const LINES = set("¯‾_-–—―−\u0304\u0305\u0332");
export const BRACES = set("⏞⏟⏜⏝⎴⎵︷︸");

/** Office takes an accent as its combining character. */
export const ACCENTS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    "\u0302": "^ˆ∧",
    "\u0303": "~˜∼",
    "\u0307": "˙.·",
    "\u0308": "¨",
    "\u030c": "ˇ",
    "\u0306": "˘",
    "\u0301": "´",
    "\u0300": "`",
    "\u030a": "˚",
    "\u20d7": "→⟶",
    "\u20d6": "←",
    "\u20e1": "↔",
    "\u20d1": "⇀",
  }).flatMap(([accent, signs]) => [...(accent + signs)].map((sign) => [sign, accent] as const)),
);

/** Spaces of a fixed width that add up to about `width`, a MathML length. */
export function spacesFor(width: string | undefined = ""): string {
  const [, number, unit] = /^(\d*\.?\d+)(em|ex|pt|px)?$/.exec(width) ?? [];
  const ems = /^(very|thi|medium)/.test(width)
    ? 0.2
    : Number(number ?? 0) / ({ ex: 2.3, pt: 11, px: 15 }[unit ?? ""] ?? 1);
  const rest = ems % 1;
  return "\u2003".repeat(Math.min(Math.floor(ems), 20)) + (rest >= 0.4 ? "\u2002" : rest > 0.05 ? "\u2009" : "");
}

const NAMED_COLOURS = new Map(
  Object.entries({
    red: "C00000",
    blue: "0000FF",
    green: "008000",
    gray: "808080",
    purple: "800080",
    teal: "008080",
    maroon: "800000",
    navy: "000080",
    white: "FFFFFF",
  }),
);

/** A MathML colour as six hex digits. */
export function hexColour(colour: string | undefined = ""): string | undefined {
  if (!colour.startsWith("#")) return NAMED_COLOURS.get(colour.toLowerCase());
  return (colour.length === 4 ? colour.replace(/\w/g, "$&$&") : colour).slice(1).toUpperCase();
}
