import type { XmlElement } from "../../../xml/index.ts";
import type { Glyphs } from "../glyphs.ts";
import { setRow } from "./row.ts";
import { argument, setLimits, setMultiscripts, setScripts, surplus } from "./scripts.ts";
import { setTable } from "./table.ts";
import { dressed, type Formula, gap, type MathScope, NOTHING, setToken, symbol, variantOf } from "./tokens.ts";
import { ems, isToken, partsOf, token, unfenced } from "./tree.ts";

type Setter = (element: XmlElement, scope: MathScope) => Formula;

const row: Setter = (element, scope) => setRow(partsOf(element), scope);

function sizeOf(element: XmlElement, { size }: MathScope): MathScope["size"] {
  if (size === "script" || /^\+?[1-9]/.test(element.attr("scriptlevel") ?? "")) return "script";
  const asked = element.attr("displaystyle");
  return asked === "true" ? "display" : asked === "false" ? "inline" : size;
}

const style: Setter = (element, scope) => {
  const size = sizeOf(element, scope);
  const content = row(element, { ...scope, size, variant: variantOf(element, scope.variant) });
  return content && size !== scope.size ? `${size}(${content},cramped:#false)` : content;
};

const fraction: Setter = (element, scope) => {
  const parts = partsOf(element);
  const [above, below] = [0, 1].map((at) =>
    argument(parts[at], { ...scope, size: scope.size === "display" ? "inline" : "script" }),
  );
  const rest = surplus(parts, 2, scope);
  if (ems(element.attr("linethickness")) === 0) return `mat(row-gap:#0.1em,${above};${below})${rest}`;
  return `frac(${above},${below}${element.attr("bevelled") === "true" ? ',style:#"skewed"' : ""})${rest}`;
};

const root: Setter = (element, scope) => {
  const parts = partsOf(element);
  return `root(${argument(parts[1], scope)},${argument(parts[0], scope)})${surplus(parts, 2, scope)}`;
};

const NOTATIONS = new Map<string, (content: Formula) => Formula>(
  Object.entries({
    longdiv: (content: Formula) => `overline(lr(${symbol(")")}${gap(0.1)}${content}${NOTHING}))`,
    actuarial: (content: Formula) => `overline(lr(${NOTHING}${content}${symbol("|")}))`,
    madruwb: (content: Formula) => `underline(lr(${NOTHING}${content}${symbol("|")}))`,
    radical: (content: Formula) => `sqrt(${content})`,
    box: (content: Formula) => `framed(${content})`,
    roundedbox: (content: Formula) => `framed(radius:#0.3em,${content})`,
    circle: (content: Formula) => `framed(radius:#50%,${content})`,
    left: (content: Formula) => `lr(${symbol("|")}${content}${NOTHING})`,
    right: (content: Formula) => `lr(${NOTHING}${content}${symbol("|")})`,
    top: (content: Formula) => `overline(${content})`,
    bottom: (content: Formula) => `underline(${content})`,
    updiagonalstrike: (content: Formula) => `cancel(${content})`,
    updiagonalarrow: (content: Formula) => `cancel(${content})`,
    downdiagonalstrike: (content: Formula) => `cancel(inverted:#true,${content})`,
    horizontalstrike: (content: Formula) => `cancel(angle:#90deg,${content})`,
    verticalstrike: (content: Formula) => `cancel(angle:#0deg,${content})`,
  }),
);

const enclosure: Setter = (element, scope) =>
  (element.attr("notation") ?? "longdiv")
    .split(/\s+/)
    .reduce((content, name) => NOTATIONS.get(name)?.(content) ?? content, row(element, scope) || NOTHING);

const space: Setter = (element) =>
  element.attr("linebreak")?.endsWith("newline") ? "newline()" : gap(ems(element.attr("width")) ?? 0);

/** Any other element is a row of its children. */
const SETTERS = new Map<string, Setter>(
  Object.entries({
    math: style,
    mstyle: style,
    mfrac: fraction,
    mroot: root,
    menclose: enclosure,
    mspace: space,
    msub: setScripts,
    msup: setScripts,
    msubsup: setScripts,
    munder: setLimits,
    mover: setLimits,
    munderover: setLimits,
    mmultiscripts: setMultiscripts,
    mtable: setTable,
    msqrt: (element, scope) => `sqrt(${row(element, scope) || NOTHING})`,
    mphantom: (element, scope) => `phantom(${row(element, scope) || NOTHING})`,
    mfenced: (element, scope) => setRow(unfenced(element), scope),
    mglyph: (element, scope) => setRow([token("mtext", element.attr("alt") ?? "", element)], scope),
  } satisfies Record<string, Setter>),
);

const set: Setter = (element, scope) =>
  dressed((isToken(element) ? setToken : (SETTERS.get(element.name) ?? row))(element, scope), element);

/** Presentation MathML as the markup that stands between Typst's dollar signs. */
export function setFormula(math: XmlElement, display: boolean, glyphs: Glyphs): Formula {
  return set(math, { glyphs, size: display ? "display" : "inline", set });
}
