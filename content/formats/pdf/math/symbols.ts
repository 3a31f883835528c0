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
export const BARS = new Set("|‖∣");

export const INTEGRALS = new Set("∫∬∭∮∯∰");
/** Their limits move beside them in running text. */
export const LARGE_OPERATORS = new Set("∑∏∐⋃⋂⋀⋁⨁⨂");
export const ARROWS = /^[←-⇿⟵-⟿=]$/;
/** Fonts can stretch only the short ones. */
export const SHORT_ARROWS = new Map(Object.entries({ "⟶": "→", "⟵": "←", "⟷": "↔", "⟹": "⇒", "⟸": "⇐", "⟺": "⇔" }));

export const FUNCTIONS = new Set(
  `sin cos tan cot sec csc sinh cosh tanh coth sech csch arcsin arccos arctan arccot arcsec arccsc
   sen tg ctg log ln lg exp lim max min sup inf det dim gcd`.split(/\s+/),
);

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
export const LINE = /^(?:[-_¯‾–—―−]|\u0304|\u0305|\u0332)+$/;

/** Typst's functions for the marks that span what they stand over or under. */
export const SPANS = new Map(
  Object.entries({
    overbrace: "⏞︷",
    underbrace: "⏟︸",
    overbracket: "⎴",
    underbracket: "⎵",
    overparen: "⏜⌢︵",
    underparen: "⏝⌣︶",
  }).flatMap(([name, marks]) => [...marks].map((mark) => [mark, name] as const)),
);
