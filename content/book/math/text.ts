import { NS, XmlElement } from "../../xml/index.ts";
import type { Emphasis } from "../emphasis.ts";
import { ACCENTS, isToken, LINE, RELATIONS, signOf } from "./signs.ts";
import { isTidy, tidyFormula } from "./tidy.ts";

export interface Run {
  text: string;
  marks: Emphasis;
  /** A word, such as "sin", which must not run into the letters beside it. */
  word?: boolean;
}

/** A formula on one line, such as "(x+1)/2", for where no formula can stand but text can be raised and lowered. */
export function formulaRuns(math: XmlElement, marks: Emphasis): Run[] {
  const runs = runsOf(isTidy(math) ? math : tidyFormula(math.clone()), marks);
  return runs.map((run, at) => {
    const before = runs[at - 1];
    const touches = before && /[\p{L}\p{N})]$/u.test(before.text) && /^[\p{L}\p{N}]/u.test(run.text);
    return touches && (run.word || before.word) && run.marks.shift === marks.shift
      ? { ...run, text: ` ${run.text}` }
      : run;
  });
}

/** The same as plain text, such as "x² = √7". A screen reader says these signs in the reader's language. */
export function formulaText(math: XmlElement): string {
  const stretches: Run[] = [];
  for (const { text, marks } of formulaRuns(math, {})) {
    const last = stretches.at(-1);
    if (last && last.marks.shift === marks.shift) last.text += text;
    else stretches.push({ text, marks });
  }
  const written = stretches.map(({ text, marks: { shift } }, at) => {
    const script = shift ? shifted(text.trim(), shift) : text;
    // "x^n y" is not "x^ny".
    return shift &&
      /^[_^]/.test(script) &&
      /^[\p{L}\p{N}]/u.test(stretches[at + 1]?.marks.shift ? "" : (stretches[at + 1]?.text ?? ""))
      ? `${script} `
      : script;
  });
  return written.join("").replace(/\s+/g, " ").trim();
}

const LEVEL = "0123456789+−-=()n";
const SHIFTED = { sup: "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁼⁽⁾ⁿ", sub: "₀₁₂₃₄₅₆₇₈₉₊₋₋₌₍₎ₙ" };

/** Raised or lowered text in the characters that Unicode has for it, else after "^" or "_". */
export function shifted(text: string, shift: "sub" | "sup"): string {
  const characters = [...text].map((character) => SHIFTED[shift][LEVEL.indexOf(character)]);
  if (characters.every(Boolean)) return characters.join("");
  if (/^[′″‴°*∗†‡®™©\s]+$/.test(text)) return text;
  return (shift === "sub" ? "_" : "^") + (characters.length === 1 || /^\([^()]*\)$/.test(text) ? text : `(${text})`);
}

function runsOf(element: XmlElement, marks: Emphasis): Run[] {
  if (isToken(element)) return [tokenRun(element, marks)];
  const children = element.children as XmlElement[];
  const [first, second, third] = children;
  const say = (text: string): Run => ({ text, marks });
  const all = (child: XmlElement | undefined): Run[] => (child ? runsOf(child, marks) : []);
  const grouped = (runs: Run[]): Run[] =>
    runs.filter((run) => !run.marks.shift).length > 1 && !isBracketed(runs) ? [say("("), ...runs, say(")")] : runs;
  const script = (child: XmlElement | undefined, shift: "sub" | "sup"): Run[] => {
    if (!child) return [];
    return marks.shift
      ? [say(shift === "sub" ? "_" : "^"), ...grouped(all(child))]
      : runsOf(child, { ...marks, shift });
  };
  switch (element.name) {
    case "mspace":
      return [say(" ")];
    case "mphantom":
      return [];
    case "mfrac":
      return [
        ...grouped(all(first)),
        say(Number.parseFloat(element.attr("linethickness") ?? "") === 0 ? "; " : "/"),
        ...grouped(all(second)),
      ];
    case "menclose": {
      const notation = element.attr("notation") ?? "longdiv";
      const content = all(rowOf(children));
      if (notation.includes("radical")) return [say("√"), ...grouped(content)];
      return notation.includes("longdiv") ? [say(")"), ...content] : content;
    }
    case "msqrt":
      return [say("√"), ...grouped(all(rowOf(children)))];
    case "mroot":
      return [...script(second, "sup"), say("√"), ...grouped(all(first))];
    case "mover": {
      const accent = LINE.test(signOf(second)) ? "\u0304" : ACCENTS.get(signOf(second));
      if (accent) return all(first).map((run) => ({ ...run, text: run.text + accent }));
      return [...all(first), ...script(second, "sup")];
    }
    case "msup":
      return [...(first?.name === "mfrac" ? grouped(all(first)) : all(first)), ...script(second, "sup")];
    case "msub":
    case "munder":
    case "msubsup":
    case "munderover":
      return [
        ...all(first),
        ...script(second, "sub"),
        ...script(third, "sup"),
        ...(element.name.startsWith("munder") ? [say(" ")] : []),
      ];
    case "mmultiscripts": {
      const mark = children.findIndex((child) => child.name === "mprescripts");
      const pairs = (list: XmlElement[]): Run[] =>
        list.flatMap((child, index) => script(child, index % 2 ? "sup" : "sub"));
      return [
        ...pairs(mark < 0 ? [] : children.slice(mark + 1)),
        ...all(first),
        ...pairs(children.slice(1, mark < 0 ? undefined : mark)),
      ];
    }
    case "mtable":
    case "mtr":
      return children.flatMap((child, index) => [
        ...(index > 0 ? [say(element.name === "mtr" ? " " : "; ")] : []),
        ...all(child),
      ]);
    default:
      return children.flatMap((child, index) => {
        if (child.name !== "mfrac") return all(child);
        // "3 1/2" is not "31/2", and "(1/2)x" is not "1/2x".
        const next = children.slice(index + 1).find(({ name }) => name !== "mspace");
        if (next && !/^[^\p{L}\p{N}([]$/u.test(signOf(next))) return grouped(all(child));
        const before = children[index - 1];
        if (before?.name === "mn") return [say(" "), ...all(child)];
        return before && before.name !== "mo" && before.name !== "mspace" ? grouped(all(child)) : all(child);
      });
  }
}

/** A row that is only read, so its parts keep their parent. */
function rowOf(children: XmlElement[]): XmlElement {
  return new XmlElement("mrow", NS.mathml, undefined, children);
}

function isBracketed(runs: Run[]): boolean {
  return runs[0]?.text === "(" && runs.findIndex((run) => run.text === ")") === runs.length - 1;
}

function tokenRun(token: XmlElement, marks: Emphasis): Run {
  const text = token.text().replace(/[\u2061-\u2064]/g, "");
  if (text === "," && !marks.shift) return { text: ", ", marks };
  if (RELATIONS.has(text) && !marks.shift) return { text: ` ${text} `, marks };
  const italic = token.name === "mi" && text.length === 1 && token.attr("mathvariant") !== "normal";
  return { text, marks: italic ? { ...marks, italic } : marks, word: /\p{Ll}{2}/u.test(text) };
}
