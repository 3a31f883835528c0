import { ems, isToken, tidyFormula } from "../../../book/math/index.ts";
import type { XmlElement } from "../../../xml/index.ts";
import type { Glyphs } from "../glyphs.ts";
import { isStrut } from "./height.ts";
import { renderRow } from "./row.ts";
import { argument, renderLimits, renderMultiscripts, renderScripts } from "./scripts.ts";
import { renderTable } from "./table.ts";
import { dressed, type Formula, gap, type MathScope, NOTHING, renderToken, symbol } from "./tokens.ts";

type Renderer = (element: XmlElement, scope: MathScope) => Formula;

const row: Renderer = (element, scope) => renderRow(element.elements(), scope);

function sizeOf(element: XmlElement, { size }: MathScope): MathScope["size"] {
  if (size === "script" || /^\+?[1-9]/.test(element.attr("scriptlevel") ?? "")) return "script";
  const asked = element.attr("displaystyle");
  return asked === "true" ? "display" : asked === "false" ? "inline" : size;
}

const style: Renderer = (element, scope) => {
  const size = sizeOf(element, scope);
  const content = row(element, { ...scope, size, variant: element.attr("mathvariant") ?? scope.variant });
  return content && size !== scope.size ? `${size}(${content},cramped:#false)` : content;
};

const fraction: Renderer = (element, scope) => {
  const parts = element.elements();
  const [above, below] = [0, 1].map((at) =>
    argument(parts[at], { ...scope, size: scope.size === "display" ? "inline" : "script" }),
  );
  if (ems(element.attr("linethickness")) === 0) return `mat(row-gap:#0.1em,${above};${below})`;
  return `frac(${above},${below}${element.attr("bevelled") === "true" ? ',style:#"skewed"' : ""})`;
};

const root: Renderer = (element, scope) => {
  const parts = element.elements();
  return `root(${argument(parts[1], scope)},${argument(parts[0], scope)})`;
};

const NOTATIONS = new Map<string, (content: Formula) => Formula>(
  Object.entries({
    longdiv: (content: Formula) => `overline(lr(${symbol(")")}${gap(0.1)}${content}${NOTHING}))`,
    actuarial: (content: Formula) => `overline(lr(${NOTHING}${content}${symbol("|")}))`,
    madruwb: (content: Formula) => `underline(lr(${NOTHING}${content}${symbol("|")}))`,
    phasorangle: (content: Formula) => `underline(${symbol("∠")}${content})`,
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

const enclosure: Renderer = (element, scope) =>
  (element.attr("notation") ?? "longdiv")
    .split(/\s+/)
    .reduce((content, name) => NOTATIONS.get(name)?.(content) ?? content, row(element, scope) || NOTHING);

const space: Renderer = (element) => (element.attr("linebreak") ? "newline()" : gap(ems(element.attr("width")) ?? 0));

/** Any other element is a row of its children. */
const RENDERERS = new Map<string, Renderer>(
  Object.entries({
    math: style,
    mstyle: style,
    mfrac: fraction,
    mroot: root,
    menclose: enclosure,
    mspace: space,
    msub: renderScripts,
    msup: renderScripts,
    msubsup: renderScripts,
    munder: renderLimits,
    mover: renderLimits,
    munderover: renderLimits,
    mmultiscripts: renderMultiscripts,
    mtable: renderTable,
    mpadded: (element, scope) => (isStrut(element) ? `strut(${row(element, scope) || NOTHING})` : row(element, scope)),
    msqrt: (element, scope) => `sqrt(${row(element, scope) || NOTHING})`,
    mphantom: (element, scope) => `phantom(${row(element, scope) || NOTHING})`,
  } satisfies Record<string, Renderer>),
);

const render: Renderer = (element, scope) =>
  dressed((isToken(element) ? renderToken : (RENDERERS.get(element.name) ?? row))(element, scope), element);

/** Presentation MathML as the markup that stands between Typst's dollar signs. */
export function renderFormula(math: XmlElement, display: boolean, glyphs: Glyphs): Formula {
  return render(tidyFormula(math), { glyphs, size: display ? "display" : "inline", render });
}
