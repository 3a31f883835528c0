import { NS, XmlElement } from "../../xml/index.ts";
import type { Losses } from "../features.ts";
import { ATTRIBUTES, handDown, tidyAttributes } from "./attributes.ts";
import { columnArithmetic } from "./columns.ts";
import { ems, isToken, proper } from "./signs.ts";

const ARITY = new Map(
  Object.entries({ mfrac: 2, mroot: 2, msub: 2, msup: 2, munder: 2, mover: 2, msubsup: 3, munderover: 3 }),
);

const tidied = new WeakSet<XmlElement>();

export function isTidy(math: XmlElement): boolean {
  return tidied.has(math);
}

/**
 * Makes a formula, in place, what every format may count on: valid Presentation MathML with the right number of parts
 * in each element. It has no white space between elements and no annotations, and `mfenced`, `ms`, `mglyph`, `maction`
 * and column arithmetic are spelt out with simpler elements. Whatever else the formula holds keeps its text.
 */
export function tidyFormula(math: XmlElement, losses?: Losses): XmlElement {
  if (!tidied.has(math)) tidied.add(new Tidier(losses).formula(math));
  return math;
}

function make(name: string, ...content: (XmlElement | string)[]): XmlElement {
  // Appending would first look for each in its old parent, which is about to let go of all of them.
  for (const node of content) if (typeof node !== "string") node.parent = undefined;
  return new XmlElement(name, NS.mathml).append(content);
}

/** An operator that is not seen is there for the gaps on its sides, which only browsers would make. */
function withOwnSpaces(operator: XmlElement): XmlElement {
  if (!/^[\u2061-\u2064]?$/.test(operator.text())) return operator;
  const width = (ems(operator.attr("lspace")) ?? 0) + (ems(operator.attr("rspace")) ?? 0);
  if (width <= 0) return operator;
  const space = make("mspace").setAttr("width", `${Number(width.toFixed(3))}em`);
  return make("mrow", operator.setAttr("lspace", "0").setAttr("rspace", "0"), space);
}

/** What only groups, marks a place, or is part of something else. */
const ROWS =
  /^(math|semantics|none|mprescripts|maligngroup|malignmark|mtr|mlabeledtr|mtd|ms(group|row|carr(y|ies)|line))$/;

const NOTATIONS =
  /^(longdiv|actuarial|madruwb|phasorangle|radical|box|roundedbox|circle|left|right|top|bottom|updiagonalarrow|(updiagonal|downdiagonal|vertical|horizontal)strike)$/;

const SIMPLE_TOKENS = new Set(["mi", "mn", "mo"]);

class Tidier {
  constructor(private readonly losses: Losses | undefined) {}

  formula(math: XmlElement): XmlElement {
    handDown(math);
    return this.#remake("math", math, this.#children(math));
  }

  #children(element: XmlElement): XmlElement[] {
    const children: XmlElement[] = [];
    for (const child of element.children) {
      if (child.kind === "text" && child.value.trim()) children.push(make("mtext", child.value.trim()));
      else if (child.kind === "element" && !child.name.startsWith("annotation")) {
        // Only a row can be broken, and only a space breaks it.
        const breaks = child.name === "mo" && child.attr("linebreak") === "newline" && !ARITY.has(element.name);
        const at = children.length + (breaks && child.attr("linebreakstyle") === "after" ? 1 : 0);
        const tidy = this.#element(child);
        children.push(tidy.name === "mo" && tidy.attributeList.length > 0 ? withOwnSpaces(tidy) : tidy);
        if (breaks) children.splice(at, 0, make("mspace").setAttr("linebreak", "newline"));
      }
    }
    return children;
  }

  #element(element: XmlElement): XmlElement {
    const { name } = element;
    if (isToken(element) || name === "mglyph") return this.#token(element);
    switch (name) {
      case "mspace":
        return this.#remake(
          name,
          element.setAttr("linebreak", element.attr("linebreak")?.replace("indenting", "")),
          [],
        );
      case "mtable":
        return this.#remake(
          name,
          element,
          element.elements().map((row) => this.#row(row)),
        );
      case "mfenced":
        return this.#fenced(element);
      case "mmultiscripts":
        return this.#multiscripts(element);
      case "maction":
        return this.#action(element);
      case "mstack":
      case "mlongdiv":
        return this.#remake("mrow", element, [
          this.#element(Object.assign(columnArithmetic(element), { parent: element })),
        ]);
      case "menclose":
        this.#checkNotation(element);
        break;
      case "mstyle":
        handDown(element);
    }
    const children = this.#children(element);
    const arity = ARITY.get(name);
    if (arity) {
      while (children.length < arity) children.push(make("mrow"));
      const extra = children.splice(arity);
      this.#remake(name, element, children);
      return extra.length > 0 ? make("mrow", element, ...extra) : element;
    }
    if (name !== "mrow" && !ROWS.test(name)) {
      if (ATTRIBUTES.has(name)) return this.#remake(name, element, children);
      this.losses?.element(element);
    }
    this.#remake("mrow", element, children);
    return children.length === 1 && element.attributeList.length === 0 ? (children[0] as XmlElement) : element;
  }

  #token(token: XmlElement): XmlElement {
    const [only] = token.children;
    const isPlain = only?.kind === "text" && token.children.length === 1;
    // Most of a book's half a million tokens are a single letter or digit.
    if (isPlain && SIMPLE_TOKENS.has(token.name) && only.value.length === 1 && only.value > " ") {
      only.value = proper(only.value);
      return this.#remake(token.name, token);
    }
    const glyph = token.name === "mglyph" ? token : token.child("mglyph");
    if (glyph) this.losses?.feature(token, "math-glyph");
    const name = token.name === "ms" || token.name === "mglyph" ? "mtext" : token.name;
    let text = token.text().replace(/[ \t\n\r]+/g, " ") || (glyph?.attr("alt") ?? "");
    if (token.name === "ms") text = (token.attr("lquote") ?? '"') + text.trim() + (token.attr("rquote") ?? '"');
    if (name !== "mtext") text = proper(text.replace(/^ (?=.)|(?<=.) $/g, ""));
    if (isPlain) only.value = text;
    else token.replaceChildren(text);
    return this.#remake(name, token);
  }

  #row(row: XmlElement): XmlElement {
    const cell = (element: XmlElement): XmlElement =>
      element.name === "mtd"
        ? this.#remake("mtd", element, this.#children(element))
        : make("mtd", this.#element(element));
    if (row.name !== "mtr" && row.name !== "mlabeledtr") return make("mtr", cell(row));
    const cells = row.elements().map(cell);
    // The number of a labelled row comes last, where it is printed.
    return this.#remake("mtr", row, row.name === "mtr" ? cells : [...cells.slice(1), ...cells.slice(0, 1)]);
  }

  #fenced(element: XmlElement): XmlElement {
    const separators = [...(element.attr("separators") ?? ",").replace(/\s/g, "")];
    const operator = (sign: string | undefined): XmlElement[] => (sign ? [make("mo", proper(sign))] : []);
    const inner = this.#children(element).flatMap((child, index) =>
      index > 0 ? [...operator(separators[index - 1] ?? separators.at(-1)), child] : [child],
    );
    const fence = (side: string, usual: string): XmlElement[] =>
      operator((element.attr(side) ?? usual).trim().replace("<", "⟨").replace(">", "⟩"));
    return this.#remake("mrow", element, [...fence("open", "("), ...inner, ...fence("close", ")")]);
  }

  /** `none` becomes an empty row, and so does `mprescripts`, which is found again by its place. */
  #multiscripts(element: XmlElement): XmlElement {
    const mark = element.elements().findIndex((child) => child.name === "mprescripts") - 1;
    const [base = make("mrow"), ...scripts] = this.#children(element);
    const pairs = (list: XmlElement[]): XmlElement[] => (list.length % 2 ? [...list, make("mrow")] : list);
    const before = mark < 0 ? [] : [make("mprescripts"), ...pairs(scripts.slice(mark + 1))];
    return this.#remake("mmultiscripts", element, [
      base,
      ...pairs(mark < 0 ? scripts : scripts.slice(0, mark)),
      ...before,
    ]);
  }

  /** Only a toggle selects. The second part of any other action is a message for the pointer. */
  #action(element: XmlElement): XmlElement {
    const choices = element.elements();
    const selected = /^(tooltip|statusline)$/.test(element.attr("actiontype") ?? "")
      ? 1
      : Number(element.attr("selection"));
    const shown = choices[selected - 1] ?? choices[0];
    if (choices.length > 1) this.losses?.feature(element, "math-choices");
    return this.#remake("mrow", element, shown ? [this.#element(shown)] : []);
  }

  #checkNotation(element: XmlElement): void {
    for (const notation of element.attr("notation")?.match(/\S+/g) ?? []) {
      if (!NOTATIONS.test(notation)) this.losses?.other(element, `the notation "${notation}" of an <menclose>`);
    }
  }

  /** Gives an element this name and these children. */
  #remake(name: string, element: XmlElement, children?: XmlElement[]): XmlElement {
    element.name = name;
    element.ns = NS.mathml;
    if (children) element.children = children;
    for (const child of children ?? []) child.parent = element;
    if (element.attributeList.length > 0) tidyAttributes(element, this.losses);
    return element;
  }
}
