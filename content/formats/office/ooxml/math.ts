import {
  ACCENTS,
  cellsOf,
  columnAlignments,
  ems,
  INTEGRALS,
  isToken,
  LINE,
  type MathCell,
  markOf,
  PRODUCTS,
  RELATIONS,
  SIGNS,
  SPANS,
  signOf,
  tidyFormula,
} from "../../../book/math/index.ts";
import { escapeAttribute, escapeText, type XmlElement } from "../../../xml/index.ts";
import { endOfOperand, itemsOf, largeOperatorOf, rowOf } from "./math-rows.ts";

export interface MathLook {
  /** MathML's `mathvariant`. */
  variant?: string | undefined;
  colour?: string | undefined;
  background?: string | undefined;
}

/** The properties of a run, which Word and PowerPoint each write in their own vocabulary. `asText` is `m:nor`. */
export type RunProperties = (look: MathLook, asText: boolean) => string;

/** A MathML formula as Office Math (`m:oMath`), which Word and PowerPoint can edit. */
export function officeMath(math: XmlElement, runProperties: RunProperties): string {
  return `<m:oMath>${new MathWriter(runProperties).row(tidyFormula(math), {})}</m:oMath>`;
}

const value = (name: string, text: string): string => `<m:${name} m:val="${escapeAttribute(text)}"/>`;
const tag = (name: string, content: string, properties = ""): string =>
  `<m:${name}>${properties && `<m:${name}Pr>${properties}</m:${name}Pr>`}${content}</m:${name}>`;
const isOperator = (sign: string): boolean =>
  sign === "-" || sign === "*" || RELATIONS.has(sign) || SIGNS.has(sign) || PRODUCTS.has(sign);
const isLineBreak = (item: XmlElement): boolean => item.attr("linebreak") === "newline";

/** Fills an empty place, where Office would show a dotted box. */
const NOTHING = "\u200b";
const STRIKES = {
  horizontalstrike: "strikeH",
  verticalstrike: "strikeV",
  updiagonalstrike: "strikeBLTR",
  downdiagonalstrike: "strikeTLBR",
};
const SIDES = { top: "hideTop", bottom: "hideBot", left: "hideLeft", right: "hideRight" };

class MathWriter {
  constructor(private readonly runProperties: RunProperties) {}

  row(row: XmlElement, outer: MathLook): string {
    const look = lookOf(row, outer);
    const items = itemsOf(row);
    if (!items.some(isLineBreak)) return this.#items(items, look);
    const lines: XmlElement[][] = [[]];
    for (const item of items) {
      if (isLineBreak(item)) lines.push([]);
      else lines.at(-1)?.push(item);
    }
    const filled = lines.filter((line) => line.length > 0).map((line) => tag("e", this.#items(line, look)));
    return filled.length > 0 ? tag("eqArr", filled.join("")) : this.#items([], look);
  }

  #items(items: XmlElement[], look: MathLook): string {
    let xml = "";
    for (let at = 0; at < items.length; at++) {
      const item = items[at] as XmlElement;
      const operator = largeOperatorOf(item);
      if (operator) {
        const end = endOfOperand(items, at + 1);
        xml += this.#largeOperator(item, operator, this.#items(items.slice(at + 1, end), look), look);
        at = end - 1;
      } else if (isToken(item)) xml += this.#token(item, look, items[at - 1], items[at + 1]);
      else xml += this.#layout(item, lookOf(item, look));
    }
    return xml || this.#run(NOTHING, "<m:nor/>", look);
  }

  #run(text: string, properties: string, look: MathLook): string {
    const own = this.runProperties(look, properties === "<m:nor/>");
    return `<m:r>${properties && `<m:rPr>${properties}</m:rPr>`}${own}<m:t xml:space="preserve">${escapeText(text)}</m:t></m:r>`;
  }

  #token(token: XmlElement, outer: MathLook, before: XmlElement | undefined, after: XmlElement | undefined): string {
    const look = lookOf(token, outer);
    const whole = token.text();
    const sign = whole.trim();
    if (token.name === "mtext" && !isOperator(whole)) return this.#run(whole.replaceAll('"', "″"), "<m:nor/>", look);
    const slanted = token.name === "mi" && [...sign].length === 1;
    const variant = look.variant ?? (slanted ? "italic" : "normal");
    const style = (variant.includes("bold") ? "b" : "") + (variant.includes("italic") ? "i" : "") || "p";
    const alphabet = /double-struck|fraktur|script|sans-serif|monospace/.exec(variant)?.[0];
    // LibreOffice reads a run as a formula, and gives up at an operator without operands or a lone bracket.
    const hasOperands =
      after &&
      !PRODUCTS.has(signOf(after)) &&
      !RELATIONS.has(signOf(after)) &&
      (SIGNS.has(sign) || (before && !isOperator(signOf(before))));
    const literal = isOperator(sign) ? !hasOperands : !/^([\p{L}∞,!]|\d+(\.\d+)?)$/u.test(sign);
    const properties =
      (literal ? "<m:lit/>" : "") +
      (alphabet ? value("scr", alphabet) : "") +
      (style === "i" ? "" : value("sty", style));
    return this.#run(sign.replaceAll('"', "″"), properties, look);
  }

  #layout(element: XmlElement, look: MathLook): string {
    const [first, second, third] = element.children as XmlElement[];
    const part = (name: string, child: XmlElement | undefined): string =>
      tag(name, this.row(rowOf(child ? [child] : []), look));
    switch (element.name) {
      case "mspace": {
        const spaces = spacesFor(ems(element.attr("width")) ?? 0);
        return spaces && this.#run(spaces, "<m:nor/>", look);
      }
      case "mfenced":
        return tag(
          "d",
          tag("e", this.row(element, look)),
          value("begChr", element.attr("open") ?? "") + value("endChr", element.attr("close") ?? ""),
        );
      case "mfrac": {
        const type =
          Number.parseFloat(element.attr("linethickness") ?? "") === 0
            ? "noBar"
            : element.attr("bevelled") === "true" && "skw";
        return tag("f", part("num", first) + part("den", second), type ? value("type", type) : "");
      }
      case "msqrt":
        return this.#squareRoot(this.row(element, look));
      case "mroot":
        return tag("rad", part("deg", second) + part("e", first));
      case "msub":
        return tag("sSub", part("e", first) + part("sub", second));
      case "msup":
        return tag("sSup", part("e", first) + part("sup", second));
      case "msubsup":
        return tag("sSubSup", part("e", first) + part("sub", second) + part("sup", third));
      case "munder":
      case "mover":
        return this.#stack(part("e", first), second as XmlElement, element.name === "mover", look);
      case "munderover":
        return this.#stack(
          tag("e", this.#stack(part("e", first), second as XmlElement, false, look)),
          third as XmlElement,
          true,
          look,
        );
      case "mmultiscripts":
        return this.#multiscripts(element, look);
      case "mtable":
        return this.#table(element, look);
      case "menclose":
        return this.#enclosed(element, look);
      case "mphantom":
        return tag("phant", tag("e", this.row(element, look)), value("show", "0"));
      default:
        return this.row(element, look);
    }
  }

  #squareRoot(content: string): string {
    return tag("rad", `<m:deg/>${tag("e", content)}`, value("degHide", "1"));
  }

  #largeOperator(element: XmlElement, sign: string, operand: string, look: MathLook): string {
    const [, second, third] = isToken(element) ? [] : (element.children as XmlElement[]);
    const [lower, upper] = /^m(sup|over)$/.test(element.name) ? [undefined, second] : [second, third];
    const beside = element.name.startsWith("ms") || (isToken(element) && INTEGRALS.has(sign));
    const limit = (name: string, child: XmlElement | undefined): string =>
      child ? tag(name, this.row(rowOf([child]), look)) : `<m:${name}/>`;
    const properties =
      value("chr", sign) +
      value("limLoc", beside ? "subSup" : "undOvr") +
      (lower ? "" : value("subHide", "1")) +
      (upper ? "" : value("supHide", "1"));
    return tag("nary", limit("sub", lower) + limit("sup", upper) + tag("e", operand), properties);
  }

  #stack(base: string, mark: XmlElement, above: boolean, look: MathLook): string {
    const sign = markOf(mark);
    const position = value("pos", above ? "top" : "bot");
    const accent = above && ACCENTS.get(sign);
    if (LINE.test(sign)) return tag("bar", base, position);
    if (accent) return tag("acc", base, value("chr", accent));
    if (SPANS.has(sign))
      return tag("groupChr", base, value("chr", sign) + position + value("vertJc", above ? "bot" : "top"));
    return tag(above ? "limUpp" : "limLow", base + tag("lim", this.row(rowOf([mark]), look)));
  }

  #multiscripts(element: XmlElement, look: MathLook): string {
    const [base = "", ...scripts] = element
      .elements()
      .map((child) => (child.name === "mprescripts" ? "" : this.row(rowOf([child]), look)));
    let xml = base;
    let before = false;
    while (scripts.length > 0) {
      if (scripts[0] === "") before = scripts.shift() === "";
      const [lower, upper] = scripts.splice(0, 2);
      if (!lower || !upper) break;
      const pair = tag("sub", lower) + tag("sup", upper);
      xml = before ? tag("sPre", pair + tag("e", xml)) : tag("sSubSup", tag("e", xml) + pair);
    }
    return xml;
  }

  #table(table: XmlElement, look: MathLook): string {
    const rows = cellsOf(table);
    // Office has no lines in a matrix. Each cell is underlined instead, and bars stand in a column of their own.
    const barred = rows[0]?.map(({ lineAfter }) => lineAfter !== undefined) ?? [];
    const sides = columnAlignments(rows).flatMap((side, at) => (barred[at] ? [side, "center"] : side));
    if (sides.length === 0) return "";
    const formats = sides.map((side) => tag("mc", "", value("count", "1") + value("mcJc", side)));
    const cell = ({ element, lineBelow }: MathCell, at: number): string => {
      const content = tag("e", this.row(element ?? rowOf([]), look));
      const bar = barred[at] ? tag("e", this.#run("│", "<m:nor/>", look)) : "";
      return (lineBelow ? tag("e", tag("bar", content, value("pos", "bot"))) : content) + bar;
    };
    const content = rows.map((row) => tag("mr", row.map(cell).join("")));
    const matrix = tag("m", content.join(""), value("plcHide", "1") + tag("mcs", formats.join("")));
    return /solid|dashed/.test(table.attr("frame") ?? "") ? tag("borderBox", tag("e", matrix)) : matrix;
  }

  #enclosed(element: XmlElement, look: MathLook): string {
    const notations = (element.attr("notation") ?? "longdiv")
      .replace("actuarial", "top right")
      .replace("madruwb", "bottom right")
      .replace("phasorangle", "bottom left")
      .replace("updiagonalarrow", "updiagonalstrike")
      .split(/\s+/);
    const content = this.row(element, look);
    if (notations.includes("radical")) return this.#squareRoot(content);
    if (notations.includes("longdiv"))
      return tag("bar", tag("e", this.#run(")", "<m:nor/>", look) + content), value("pos", "top"));
    if (String(notations) === "bottom" || String(notations) === "top")
      return tag("bar", tag("e", content), value("pos", notations[0] === "top" ? "top" : "bot"));
    const boxed = notations.some((notation) => /box|circle/.test(notation));
    const hidden = Object.entries(SIDES).filter(([side]) => !boxed && !notations.includes(side));
    const struck = Object.entries(STRIKES).filter(([strike]) => notations.includes(strike));
    return tag("borderBox", tag("e", content), [...hidden, ...struck].map(([, name]) => value(name, "1")).join(""));
  }
}

function lookOf(element: XmlElement, outer: MathLook): MathLook {
  if (element.attributeList.length === 0) return outer;
  return {
    variant: element.attr("mathvariant") ?? outer.variant,
    background: element.attr("mathbackground")?.slice(1).toUpperCase() ?? outer.background,
    colour: element.attr("mathcolor")?.slice(1).toUpperCase() ?? outer.colour,
  };
}

/** Spaces of a fixed width that add up to about so many ems. */
function spacesFor(width: number): string {
  const rest = width % 1;
  return (
    "\u2003".repeat(Math.max(0, Math.min(Math.floor(width), 20))) +
    (rest >= 0.4 ? "\u2002" : rest > 0.05 ? "\u2009" : "")
  );
}
