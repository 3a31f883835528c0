import { cellsOf, columnAlignments, inVariant, isToken, LINE, markOf, signOf } from "../../book/math/index.ts";
import type { XmlElement } from "../../xml/index.ts";

/** `<`, `>` and `&` are spelt out where they can be, since Moodle's importer decodes entities once too often. */
const SPECIAL = new Map(
  Object.entries({ "<": "\\lt ", ">": "\\gt ", "\\": "\\backslash ", "~": "\\sim ", "^": "\\hat{}", "\u00a0": "\\ " }),
);
const ACCENTS = new Map(
  Object.entries({
    "^ˆ\u0302": "widehat",
    "~˜∼\u0303": "widetilde",
    "→⟶\u20d7": "overrightarrow",
    "˙.\u0307": "dot",
    "¨\u0308": "ddot",
    "⏞︷": "overbrace",
    "⏟︸": "underbrace",
  }).flatMap(([marks, name]) => [...marks].map((mark) => [mark, name])),
);
const FENCES = new Map(
  Object.entries({
    "(": "(",
    ")": ")",
    "[": "[",
    "]": "]",
    "{": "\\{",
    "}": "\\}",
    "|": "|",
    "‖": "\\|",
    "⟨": "\\langle ",
    "⟩": "\\rangle ",
  }),
);
const OPERATORS = new Map(
  Object.entries({ "∑": "\\sum ", "∏": "\\prod ", "∫": "\\int ", "∬": "\\iint ", "∭": "\\iiint ", "∮": "\\oint " }),
);

/** A tidy formula, or a part of one, as the TeX that MathJax reads. Signs stay the characters that they are. */
export function texOf(element: XmlElement | undefined): string {
  if (!element || element.name.startsWith("annotation") || element.name === "none") return "";
  if (isToken(element)) return token(element);
  const children = element.elements();
  if (element.name === "mtable") return table(element);
  if (element.name === "mmultiscripts") return scripts(children);
  const parts = children.map(texOf);
  const [[a, b, c], all] = [parts, parts.join("")];
  const base = (): string => (children[0] && OPERATORS.has(signOf(children[0])) ? `${a}` : `{${a}}`);
  switch (element.name) {
    case "mfrac":
      return Number.parseFloat(element.attr("linethickness") ?? "") === 0
        ? `{{${a}}\\atop{${b}}}`
        : `\\frac{${a}}{${b}}`;
    case "msqrt":
      return `\\sqrt{${all}}`;
    case "mroot":
      return `\\sqrt[{${b}}]{${a}}`;
    case "msub":
      return `${base()}_{${b}}`;
    case "msup":
      return `${base()}^{${b}}`;
    case "msubsup":
      return `${base()}_{${b}}^{${c}}`;
    case "munderover":
      return `\\mathop{${a}}\\limits_{${b}}^{${c}}`;
    case "munder":
    case "mover":
      return stacked(element.name === "mover" ? "over" : "under", `${a}`, `${b}`, markOf(children[1]));
    case "menclose":
      return enclosed(element.attr("notation") ?? "longdiv", all);
    case "mphantom":
      return `\\phantom{${all}}`;
    case "mspace":
      return element.attr("linebreak") ? "\\\\" : "\\,";
    default:
      return row(children, parts);
  }
}

function token(element: XmlElement): string {
  const [written, variant] = [element.text().replace(/[\u2061-\u2064\u200b]/g, ""), element.attr("mathvariant")];
  const text = variant && element.name !== "mtext" ? inVariant(written, variant) : written;
  const sign = (character: string): string =>
    SPECIAL.get(character) ?? OPERATORS.get(character) ?? (/[#$%&_{}]/.test(character) ? `\\${character}` : character);
  const isWords =
    element.name === "mtext" || element.name === "ms" || /\p{L}{2}/u.test(written) || variant === "normal";
  if (!isWords) return [...text].map(sign).join("").replaceAll("'", "′");
  // MathJax reads no command in \text, so such signs stand between two of them.
  return text.replace(/([#$%&_{}<>\\~^])|[^#$%&_{}<>\\~^]+/g, (words, special) =>
    special ? sign(special) : `\\text{${words}}`,
  );
}

/** Brackets grow with what they hold. */
function row(children: XmlElement[], parts: string[]): string {
  const [left, right] = [children[0], children.at(-1)].map((child) => child?.name === "mo" && FENCES.get(child.text()));
  const inner = children.slice(1, right ? -1 : undefined);
  const isTall = (part: XmlElement): boolean => part.name === "mfrac" || part.name === "mtable";
  const grows =
    left && inner.some((part) => isTall(part) || part.find(isTall)) && !inner.some((part) => FENCES.has(signOf(part)));
  return grows
    ? `\\left${left}${parts.slice(1, right ? -1 : undefined).join("")}\\right${right || "."}`
    : parts.join("");
}

function stacked(side: "over" | "under", base: string, script: string, mark: string): string {
  const accent = LINE.test(mark) ? `${side}line` : ACCENTS.get(mark);
  const fits = accent && accent.startsWith("under") === (side === "under");
  return fits ? `\\${accent}{${base}}` : `\\${side}set{${script}}{${base}}`;
}

function scripts([base, ...rest]: XmlElement[]): string {
  const split = rest.findIndex(({ name }) => name === "mprescripts");
  const pairs = (list: XmlElement[]): string =>
    list.map((part, index) => (index % 2 ? `^{${texOf(part)}}` : `{}_{${texOf(part)}}`)).join("");
  return `${pairs(split < 0 ? [] : rest.slice(split + 1))}{${texOf(base)}}${pairs(split < 0 ? rest : rest.slice(0, split))}`;
}

function table(element: XmlElement): string {
  const rows = cellsOf(element);
  const columns = columnAlignments(rows).map((align, index) => `${align[0]}${rows[0]?.[index]?.lineAfter ? "|" : ""}`);
  const lines = rows.map(
    (cells, index) =>
      `${rows[index - 1]?.[0]?.lineBelow ? "\\hline " : ""}${cells.map((cell) => `{${texOf(cell.element)}}`).join(" & ")}`,
  );
  return `\\begin{array}{${columns.join("") || "c"}}${lines.join("\\\\")}\\end{array}`;
}

function enclosed(notation: string, inner: string): string {
  const commands = {
    strike: "cancel",
    radical: "sqrt",
    bottom: "underline",
    top: "overline",
    box: "boxed",
    circle: "boxed",
  };
  const command = Object.entries(commands).find(([word]) => notation.includes(word))?.[1];
  return command ? `\\${command}{${inner}}` : notation === "longdiv" ? `\\overline{)${inner}}` : `{${inner}}`;
}
