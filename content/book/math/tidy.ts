import { NS, XmlElement, type XmlNode } from "../../xml/index.ts";

const LENGTH = /^(-?\d*\.?\d+(e[mx]|in|[cm]m|p[xtc]|%)?|(negative)?((very){0,2}thi(n|ck)|medium)mathspace)$/;
const FLAG = /^(true|false)$/;
const COLOUR =
  /^(#[\da-f]{3}|#[\da-f]{6}|aqua|black|blue|fuchsia|gray|green|lime|maroon|navy|olive|purple|red|silver|teal|white|yellow)$/i;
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
    math: { display: /^(block|inline)$/, alttext: /./ },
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

const TOKENS = new Set(["mi", "mn", "mo", "mtext", "ms"]);
const ARITY = new Map(
  Object.entries({ mfrac: 2, mroot: 2, msub: 2, msup: 2, munder: 2, mover: 2, msubsup: 3, munderover: 3 }),
);

export function isToken(element: XmlElement): boolean {
  return TOKENS.has(element.name);
}

/**
 * A copy of a formula in valid Presentation MathML, with no white space between elements, no annotations and no
 * `mfenced`. Whatever else the formula holds keeps its text.
 */
export function plainMathml(math: XmlElement): XmlElement {
  return copy("math", math, childrenOf(math));
}

function make(name: string, ...content: (XmlNode | string)[]): XmlElement {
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
  if (TOKENS.has(name))
    return copy(name, element, [
      element.text().replace(/[ \t\n]+/g, " ") || (element.child("mglyph")?.attr("alt") ?? ""),
    ]);
  if (name === "mspace") return copy(name, element, []);
  if (name === "mtable") return copy(name, element, element.elements().map(tableRow));
  const children = childrenOf(element);
  if (name === "mfenced") return fenced(element, children);
  if (name === "mmultiscripts") return multiscripts(element, children);
  const arity = ARITY.get(name);
  if (arity) {
    while (children.length < arity) children.push(make("mrow"));
    const extra = children.splice(arity);
    return extra.length > 0 ? make("mrow", copy(name, element, children), ...extra) : copy(name, element, children);
  }
  const kept = ATTRIBUTES.has(name) && name !== "math" && name !== "mtr" && name !== "mtd";
  if (kept && name !== "mrow") return copy(name, element, children);
  const row = copy("mrow", element, children);
  return children.length === 1 && row.attributeList.length === 0 ? (children[0] as XmlElement) : row;
}

function tableRow(row: XmlElement): XmlElement {
  const cell = (element: XmlElement): XmlElement =>
    element.name === "mtd" ? copy("mtd", element, childrenOf(element)) : make("mtd", convert(element));
  const cells = row.elements().map(cell);
  if (row.name === "mlabeledtr") return copy("mtr", row, [...cells.slice(1), ...cells.slice(0, 1)]);
  return row.name === "mtr" ? copy("mtr", row, cells) : make("mtr", cell(row));
}

function fenced(element: XmlElement, children: XmlElement[]): XmlElement {
  const separators = [...(element.attr("separators") ?? ",").replace(/\s/g, "")];
  const operator = (sign: string | undefined): XmlElement[] => (sign ? [make("mo", sign)] : []);
  const inner = children.flatMap((child, index) =>
    index > 0 ? [...operator(separators[index - 1] ?? separators.at(-1)), child] : [child],
  );
  return make("mrow", ...operator(element.attr("open") ?? "("), ...inner, ...operator(element.attr("close") ?? ")"));
}

/** `none` has become an empty row by now, and so has `mprescripts`, which is found again by its place. */
function multiscripts(element: XmlElement, [base = make("mrow"), ...scripts]: XmlElement[]): XmlElement {
  const mark = element.elements().findIndex((child) => child.name === "mprescripts") - 1;
  const pairs = (list: XmlElement[]): XmlElement[] => (list.length % 2 ? [...list, make("mrow")] : list);
  const after = pairs(mark < 0 ? scripts : scripts.slice(0, mark));
  return make(
    "mmultiscripts",
    base,
    ...after,
    ...(mark < 0 ? [] : [make("mprescripts"), ...pairs(scripts.slice(mark + 1))]),
  );
}

function copy(name: string, from: XmlElement, content: (XmlElement | string)[]): XmlElement {
  const element = new XmlElement(name, NS.mathml);
  // Appending takes a node from its old parent, and these have none worth the time.
  for (const node of content) if (typeof node !== "string") node.parent = undefined;
  element.append(content);
  if (from.attributeList.length === 0) return element;
  const rules = ATTRIBUTES.get(name) ?? {};
  for (const [key, value] of from.attributes()) {
    if (Object.hasOwn(rules, key) && rules[key]?.test(value.trim())) element.setAttr(key, value.trim());
  }
  const colour = from.attr("mathcolor") ?? from.attr("color") ?? "";
  if (COLOUR.test(colour)) element.setAttr("mathcolor", colour);
  if (rules.mathvariant && !element.attr("mathvariant")) element.setAttr("mathvariant", olderVariant(from));
  return element;
}

/** MathML 1 had `fontweight` and `fontstyle`, and authors write "italics" or "bolditalic". */
function olderVariant(element: XmlElement): string | undefined {
  const said = ["mathvariant", "fontweight", "fontstyle"].map((name) => element.attr(name)).join();
  const variant = ["bold", "italic"].filter((word) => said.includes(word)).join("-");
  return variant || (element.attr("fontstyle") === "normal" ? "normal" : undefined);
}
