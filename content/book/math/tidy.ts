import { NS, POSITION_ATTRIBUTE, XmlElement } from "../../xml/index.ts";
import { colourOf } from "../colours.ts";
import { isToken, proper } from "./signs.ts";

const LENGTH = /^(-?\d*\.?\d+(e[mx]|in|[cm]m|p[xtc]|%)?|(negative)?((very){0,2}thi(n|ck)|medium)mathspace)$/;
const FLAG = /^(true|false)$/;
const VARIANT =
  /^(normal|bold|italic|bold-italic|double-struck|(bold-)?(fraktur|script|sans-serif)|sans-serif-(bold-)?italic|monospace)$/;
const several = (pattern: RegExp): RegExp =>
  new RegExp(`^(${pattern.source.slice(1, -1)})( +(${pattern.source.slice(1, -1)}))*$`);

type Rules = Readonly<Record<string, RegExp>>;

const FONT: Rules = { mathvariant: VARIANT, mathsize: new RegExp(`${LENGTH.source}|^(small|normal|big)$`) };
const ALIGN: Rules = { columnalign: several(/^(left|center|right)$/), rowalign: /^(top|bottom|center|baseline|axis)$/ };
const LINES = several(/^(none|solid|dashed)$/);
const PADDING = /^[+-]?\d*\.?\d+(e[mx]|in|[cm]m|p[xtc]|%|height|depth|width)?$/;

/** The elements of Presentation MathML that are kept, with the attributes and values that MathML 3 allows them. */
const ATTRIBUTES = new Map<string, Rules>(
  Object.entries<Rules>({
    math: {
      id: /./,
      [POSITION_ATTRIBUTE]: /./,
      display: /^(block|inline)$/,
      alttext: /./,
      ...FONT,
      displaystyle: FLAG,
    },
    mi: FONT,
    mn: FONT,
    mtext: FONT,
    ms: FONT,
    mo: {
      ...FONT,
      ...{
        stretchy: FLAG,
        fence: FLAG,
        separator: FLAG,
        largeop: FLAG,
        movablelimits: FLAG,
        accent: FLAG,
        symmetric: FLAG,
      },
      ...{ form: /^(pre|in|post)fix$/, lspace: LENGTH, rspace: LENGTH, minsize: LENGTH, maxsize: LENGTH },
    },
    mspace: { width: LENGTH, height: LENGTH, depth: LENGTH, linebreak: /^newline$/ },
    mstyle: { ...FONT, displaystyle: FLAG, scriptlevel: /^[+-]?\d+$/ },
    mfrac: { linethickness: new RegExp(`${LENGTH.source}|^(thin|medium|thick)$`), bevelled: FLAG },
    mover: { accent: FLAG },
    munder: { accentunder: FLAG },
    munderover: { accent: FLAG, accentunder: FLAG },
    menclose: { notation: /./ },
    mpadded: { width: PADDING, height: PADDING, depth: PADDING, lspace: PADDING, voffset: PADDING },
    mtable: {
      ...ALIGN,
      ...{ columnlines: LINES, rowlines: LINES, frame: /^(none|solid|dashed)$/, displaystyle: FLAG },
      ...{ columnspacing: several(LENGTH), rowspacing: several(LENGTH) },
    },
    mtr: ALIGN,
    mtd: { ...ALIGN, columnalign: /^(left|center|right)$/, columnspan: /^[1-9]\d*$/, rowspan: /^[1-9]\d*$/ },
    ...Object.fromEntries(
      "mrow msqrt mroot msub msup msubsup mmultiscripts mphantom merror".split(" ").map((name) => [name, {}]),
    ),
  }),
);

const ARITY = new Map(
  Object.entries({ mfrac: 2, mroot: 2, msub: 2, msup: 2, munder: 2, mover: 2, msubsup: 3, munderover: 3 }),
);

const tidied = new WeakSet<XmlElement>();

export function isTidy(math: XmlElement): boolean {
  return tidied.has(math);
}

/**
 * Makes a formula, in place, what every format may count on: valid Presentation MathML with the right number of parts
 * in each element, and with no white space between elements, no annotations and no `mfenced`. Whatever else the
 * formula holds keeps its text.
 */
export function tidyFormula(math: XmlElement): XmlElement {
  if (!tidied.has(math)) tidied.add(remake("math", math, childrenOf(math)));
  return math;
}

function make(name: string, ...content: (XmlElement | string)[]): XmlElement {
  // Appending would first look for each in its old parent, which is about to let go of all of them.
  for (const node of content) if (typeof node !== "string") node.parent = undefined;
  return new XmlElement(name, NS.mathml).append(content);
}

function childrenOf(element: XmlElement): XmlElement[] {
  const children: XmlElement[] = [];
  for (const child of element.children) {
    if (child.kind === "text" && child.value.trim()) children.push(make("mtext", child.value.trim()));
    else if (child.kind === "element" && !child.name.startsWith("annotation")) children.push(convert(child));
  }
  return children;
}

function convert(element: XmlElement): XmlElement {
  const { name } = element;
  if (isToken(element)) {
    const text = element.text().replace(/[ \t\n\r]+/g, " ") || (element.child("mglyph")?.attr("alt") ?? "");
    const shown = name === "mtext" ? text : proper(text.replace(/^ (?=.)|(?<=.) $/g, ""));
    const [only] = element.children;
    if (only?.kind === "text" && element.children.length === 1) only.value = shown;
    else element.replaceChildren(shown);
    return remake(name, element);
  }
  if (name === "mspace") return remake(name, element, []);
  if (name === "mtable") return remake(name, element, element.elements().map(tableRow));
  const prescripts =
    name === "mmultiscripts" ? element.elements().findIndex((child) => child.name === "mprescripts") : -1;
  const children = childrenOf(element);
  if (name === "mfenced") return fenced(element, children);
  if (name === "mmultiscripts") return multiscripts(children, prescripts - 1);
  const arity = ARITY.get(name);
  if (arity) {
    while (children.length < arity) children.push(make("mrow"));
    const extra = children.splice(arity);
    return extra.length > 0 ? make("mrow", remake(name, element, children), ...extra) : remake(name, element, children);
  }
  const kept = ATTRIBUTES.has(name) && name !== "math" && name !== "mtr" && name !== "mtd";
  if (kept && name !== "mrow") return remake(name, element, children);
  const row = remake("mrow", element, children);
  return children.length === 1 && row.attributeList.length === 0 ? (children[0] as XmlElement) : row;
}

function tableRow(row: XmlElement): XmlElement {
  const cell = (element: XmlElement): XmlElement =>
    element.name === "mtd" ? remake("mtd", element, childrenOf(element)) : make("mtd", convert(element));
  if (row.name !== "mtr" && row.name !== "mlabeledtr") return make("mtr", cell(row));
  const cells = row.elements().map(cell);
  // The number of a labelled row comes last, where it is printed.
  return remake("mtr", row, row.name === "mtr" ? cells : [...cells.slice(1), ...cells.slice(0, 1)]);
}

function fenced(element: XmlElement, children: XmlElement[]): XmlElement {
  const separators = [...(element.attr("separators") ?? ",").replace(/\s/g, "")];
  const operator = (sign: string | undefined): XmlElement[] => (sign ? [make("mo", proper(sign))] : []);
  const inner = children.flatMap((child, index) =>
    index > 0 ? [...operator(separators[index - 1] ?? separators.at(-1)), child] : [child],
  );
  const fence = (side: string, usual: string): XmlElement[] =>
    operator((element.attr(side) ?? usual).trim().replace("<", "⟨").replace(">", "⟩"));
  return remake("mrow", element, [...fence("open", "("), ...inner, ...fence("close", ")")]);
}

/** `none` has become an empty row by now, and so has `mprescripts`, which is found again by its place. */
function multiscripts([base = make("mrow"), ...scripts]: XmlElement[], mark: number): XmlElement {
  const pairs = (list: XmlElement[]): XmlElement[] => (list.length % 2 ? [...list, make("mrow")] : list);
  const after = pairs(mark < 0 ? scripts : scripts.slice(0, mark));
  return make(
    "mmultiscripts",
    base,
    ...after,
    ...(mark < 0 ? [] : [make("mprescripts"), ...pairs(scripts.slice(mark + 1))]),
  );
}

/** Gives an element this name and these children, and leaves it only the attributes that are valid there. */
function remake(name: string, element: XmlElement, children?: XmlElement[]): XmlElement {
  element.name = name;
  element.ns = NS.mathml;
  if (children) element.children = children;
  for (const child of children ?? []) child.parent = element;
  if (element.attributeList.length === 0) return element;
  const rules = ATTRIBUTES.get(name) ?? {};
  const colour = colourOf(element.attr("mathcolor") ?? element.attr("color"));
  const variant = rules.mathvariant && olderVariant(element);
  element.attributeList = element
    .attributes()
    .flatMap(([key, value]) =>
      Object.hasOwn(rules, key) && rules[key]?.test(value.trim()) ? [key, value.trim()] : [],
    );
  return element.setAttr("mathcolor", colour).setAttr("mathvariant", element.attr("mathvariant") ?? variant);
}

/** MathML 1 had `fontweight` and `fontstyle`, and authors write "italics" or "bolditalic". */
function olderVariant(element: XmlElement): string | undefined {
  const said = ["mathvariant", "fontweight", "fontstyle"].map((name) => element.attr(name)).join();
  const variant = ["bold", "italic"].filter((word) => said.includes(word)).join("-");
  return variant || (element.attr("fontstyle") === "normal" ? "normal" : undefined);
}
