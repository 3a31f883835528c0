import { type Content, isElement, type XmlElement } from "../../../xml/index.ts";
import { isBlank } from "../state.ts";
import { APPLICATIONS, application } from "./apply.ts";
import { fenced, m, mo, row, separated } from "./build.ts";
import { definedName, NAMED } from "./named.ts";
import { BINDING, CONSTANTS, FENCES, FUNCTIONS, INFIX, LARGE, QUALIFIERS, type Shown } from "./symbols.ts";

const CLOSURES = new Map([
  ["open", "()"],
  ["open-closed", "(]"],
  ["closed-open", "[)"],
]);

const all = (node: XmlElement): XmlElement[] => node.elements().map(present);
const symbol = (node: XmlElement): XmlElement => token("mi", node);
const inside = (node: XmlElement): XmlElement => row(all(node));

const CONTAINERS = new Map<string, (node: XmlElement) => XmlElement>(
  Object.entries({
    ci: (node) => symbol(node),
    csymbol: (node) => (isEmpty(node) ? m("mi", definedName(node) ?? "?") : symbol(node)),
    cerror: (node) => m("merror", all(node)),
    cbytes: (node) => m("mtext", node.text()),
    cs: (node) => m("ms", node.text()),
    cn: number,
    fn: inside,
    declare: () => row(),
    interval: (node) => fenced(CLOSURES.get(node.attr("closure") ?? "") ?? "[]", all(node)),
    set: (node) => collection(node, "{}"),
    list: (node) => collection(node, "[]"),
    vector: (node) =>
      fenced("()", [
        m(
          "mtable",
          all(node).map((cell) => m("mtr", m("mtd", cell))),
        ),
      ]),
    matrix: (node) => fenced("()", [m("mtable", all(node))]),
    matrixrow: (node) =>
      m(
        "mtr",
        all(node).map((cell) => m("mtd", cell)),
      ),
    piecewise: (node) => row(mo("{"), m("mtable", all(node)).setAttr("columnalign", "left")),
    piece: (node) =>
      m(
        "mtr",
        all(node).map((cell, index) => m("mtd", index > 0 && m("mtext", "if\u00A0"), cell)),
      ),
    otherwise: (node) => m("mtr", m("mtd", all(node)), m("mtd", m("mtext", "otherwise"))),
    lambda: (node) => {
      const body = node.elements().filter((child) => child.name !== "bvar");
      return row(separated(",", node.elements("bvar").map(inside)), mo("↦"), body.map(present));
    },
  } satisfies Record<string, (node: XmlElement) => XmlElement>),
);

const APPLYING = new Set(["apply", "reln", "bind"]);

export function isContentMath({ name }: XmlElement): boolean {
  const tables = [APPLYING, CONTAINERS, CONSTANTS, INFIX, FUNCTIONS, FENCES, LARGE, QUALIFIERS, APPLICATIONS];
  return tables.some((table) => table.has(name));
}

/** The presentation MathML that shows a piece of Content MathML. */
export function present(node: XmlElement): XmlElement {
  return show(node).element;
}

function isEmpty(node: XmlElement): boolean {
  return node.children.every(isBlank);
}

/** The symbols in a piece of Content MathML that have no sign, and are shown by their names. */
export function unknownSymbols(node: XmlElement): XmlElement[] {
  const isUnknown = (each: XmlElement): boolean =>
    each.name === "csymbol" && isEmpty(each) && !NAMED.has(definedName(each) ?? "") && !operatorName(each);
  return [node, ...node.findAll(() => true)].filter(isUnknown);
}

/** Strict Content MathML writes `<plus/>` as `<csymbol cd="arith1">plus</csymbol>`. */
function operatorName(symbol: XmlElement): string | undefined {
  const written = isEmpty(symbol) ? definedName(symbol) : symbol.attr("cd") && symbol.text().trim();
  const name = STRICT_NAMES.get(written ?? "") ?? written;
  return name && !CONTAINERS.has(name) && !APPLYING.has(name) && !QUALIFIERS.has(name) && isContentMath(m(name))
    ? name
    : undefined;
}

const STRICT_NAMES = new Map(
  Object.entries({ unary_minus: "minus", e: "exponentiale", i: "imaginaryi", remainder: "rem" }),
);

/** Gives a `csymbol` that stands for an operator of MathML that operator's name. */
function named(node: XmlElement): XmlElement {
  const name = node.name === "csymbol" && operatorName(node);
  return name ? node.rename(name).replaceChildren() : node;
}

function show(node: XmlElement): Shown {
  for (const each of [node, ...node.elements().slice(0, 1)]) named(each);
  if (APPLYING.has(node.name)) return application(node, show);
  const negative = node.name === "cn" && /^\s*[-−]/.test(node.text());
  return { element: atom(node), binding: negative ? BINDING.sum : BINDING.atom };
}

function atom(node: XmlElement): XmlElement {
  const { name } = node;
  if (!isContentMath(node)) return node.clone();
  const operator = INFIX.get(name)?.symbol ?? LARGE.get(name);
  if (operator) return mo(operator);
  if (QUALIFIERS.has(name)) return inside(node);
  return CONTAINERS.get(name)?.(node) ?? m("mi", CONSTANTS.get(name) ?? FUNCTIONS.get(name) ?? name);
}

/** An identifier or a number may hold presentation MathML in place of its text. */
function token(name: string, node: XmlElement): XmlElement {
  const parts = node.children.filter((child) => !isBlank(child));
  if (parts.some((part) => isElement(part))) return row(parts.map((part) => part.clone()));
  const bold = /^(?:vector|matrix)$/.test(node.attr("type") ?? "");
  return m(name, node.text().trim()).setAttr("mathvariant", bold ? "bold" : undefined);
}

function number(node: XmlElement): XmlElement {
  const separator = node.children.findIndex((child) => isElement(child, "sep"));
  if (separator < 0) {
    const base = node.attr("base");
    return base && base !== "10" ? m("msub", token("mn", node), m("mn", base)) : token("mn", node);
  }
  const [first, second] = [node.children.slice(0, separator), node.children.slice(separator + 1)].map((part) =>
    m(
      "mn",
      part.map((child) => child.kind === "text" && child.value.trim()),
    ),
  );
  const forms: Record<string, () => Content> = {
    "complex-cartesian": () => [first, mo("+"), second, m("mi", "i")],
    "complex-polar": () => [first, m("msup", m("mi", "e"), row(m("mi", "i"), second))],
    "e-notation": () => [first, mo("×"), m("msup", m("mn", "10"), second)],
  };
  const type = node.attr("type") ?? "";
  return Object.hasOwn(forms, type) ? row(forms[type]?.()) : m("mfrac", first, second);
}

function collection(node: XmlElement, brackets: string): XmlElement {
  const condition = node.child("condition") ?? node.child("domainofapplication");
  if (!condition) return fenced(brackets, all(node));
  const members = node.elements().filter((child) => !QUALIFIERS.has(child.name));
  const shown = (members.length > 0 ? members : node.elements("bvar")).map(present);
  return fenced(brackets, [row(separated(",", shown), mo("|"), inside(condition))]);
}
