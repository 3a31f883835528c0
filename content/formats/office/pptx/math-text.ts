import { isToken, plainMathml } from "../../../book/math/tidy.ts";
import type { XmlElement } from "../../../xml/index.ts";
import type { Marks } from "../flow/model.ts";
import { signOf } from "../ooxml/math-rows.ts";
import { ACCENTS, LINES, RELATIONS } from "../ooxml/math-signs.ts";

export interface Run {
  text: string;
  marks: Marks;
}

/** A formula on one line, such as "(x + 1)/2", for programs that cannot show an equation inside a slide's text. */
export function mathAsText(math: XmlElement, marks: Marks): Run[] {
  return runsOf(plainMathml(math), marks);
}

function runsOf(element: XmlElement, marks: Marks): Run[] {
  const children = element.elements();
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
  if (isToken(element)) return [tokenRun(element, marks)];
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
    case "msqrt":
      return [say("√"), ...grouped(children.flatMap(all))];
    case "mroot":
      return [...script(second, "sup"), say("√"), ...grouped(all(first))];
    case "mover": {
      const accent = LINES.has(signOf(second)) ? "\u0304" : ACCENTS.get(signOf(second));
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
        return children[index - 1]?.name === "mn" ? [say(" "), ...all(child)] : all(child);
      });
  }
}

function isBracketed(runs: Run[]): boolean {
  return runs[0]?.text === "(" && runs.findIndex((run) => run.text === ")") === runs.length - 1;
}

function tokenRun(token: XmlElement, marks: Marks): Run {
  const text = token.text().replace(/[\u2061-\u2064]/g, "");
  if (RELATIONS.has(text) && !marks.shift) return { text: ` ${text} `, marks };
  const italic = token.name === "mi" && text.length === 1 && token.attr("mathvariant") !== "normal";
  return { text, marks: italic ? { ...marks, italic } : marks };
}
