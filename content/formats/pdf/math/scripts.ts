import { ACCENTS, LARGE_OPERATORS, LINE, markOf, SPANS, signOf } from "../../../book/math/index.ts";
import type { XmlElement } from "../../../xml/index.ts";
import { type Formula, type MathScope, NOTHING, symbol } from "./tokens.ts";

const ARROWS = /^[←-⇿⟵-⟿=]$/;
/** Fonts can stretch only the short ones. */
const SHORT_ARROWS = new Map(Object.entries({ "⟶": "→", "⟵": "←", "⟷": "↔", "⟹": "⇒", "⟸": "⇐", "⟺": "⇔" }));

export function argument(element: XmlElement | undefined, scope: MathScope): Formula {
  return (element && scope.render(element, scope)) || NOTHING;
}

/** `msub`, `msup` and `msubsup`. `base` stands in for the first child. */
export function renderScripts(element: XmlElement, scope: MathScope, base?: Formula): Formula {
  const parts = element.elements();
  const places = element.name === "msub" ? ["br"] : element.name === "msup" ? ["tr"] : ["br", "tr"];
  const small: MathScope = { ...scope, size: "script" };
  // The degree sign is raised already.
  if (element.name === "msup" && /^[°º]$/.test(signOf(parts[1]))) {
    return `${base ?? argument(parts[0], scope)}"°"`;
  }
  const scripts = places.map((place, at) => `${place}:${argument(parts[at + 1], small)}`);
  return `attach(${base ?? argument(parts[0], scope)},${scripts.join(",")})`;
}

/** `munder`, `mover` and `munderover`. */
export function renderLimits(element: XmlElement, scope: MathScope): Formula {
  const parts = element.elements();
  const sides = element.name === "munder" ? ["b"] : element.name === "mover" ? ["t"] : ["b", "t"];
  const baseText = signOf(parts[0]);
  let base = argument(parts[0], scope);
  const limits: Formula[] = [];
  for (const [at, side] of sides.entries()) {
    const script = parts[at + 1];
    const marked = withMark(base, [...baseText].length === 1, markOf(script), side === "t");
    if (marked) base = marked;
    else limits.push(`${side}:${argument(script, { ...scope, size: "script" })}`);
  }
  if (limits.length === 0) return base;
  if (ARROWS.test(baseText)) base = `stretch(${symbol(SHORT_ARROWS.get(baseText) ?? baseText)},size:#(100%+0.6em))`;
  // These have their limits over and under them unasked, and an arrow inside `limits` would not stretch.
  return `attach(${LARGE_OPERATORS.has(baseText) || ARROWS.test(baseText) ? base : `limits(${base})`},${limits.join(",")})`;
}

function withMark(base: Formula, isLetter: boolean, mark: string, above: boolean): Formula | undefined {
  const span = SPANS.get(mark);
  if (span?.startsWith(above ? "over" : "under")) return `${span}(${base})`;
  if (LINE.test(mark)) return !above ? `underline(${base})` : isLetter ? `macron(${base})` : `overline(${base})`;
  const accent = above && ACCENTS.get(mark);
  return accent ? `accent(${base},${symbol(accent)})` : undefined;
}

export function renderMultiscripts(element: XmlElement, scope: MathScope): Formula {
  const [base, ...scripts] = element.elements();
  const divide = scripts.findIndex((script) => script.name === "mprescripts");
  const [after, before] = divide < 0 ? [scripts, []] : [scripts.slice(0, divide), scripts.slice(divide + 1)];
  const every = (list: XmlElement[], parity: number): Formula =>
    list.map((script, at) => (at % 2 === parity ? scope.render(script, { ...scope, size: "script" }) : "")).join("");
  const places = { br: every(after, 0), tr: every(after, 1), bl: every(before, 0), tl: every(before, 1) };
  const filled = Object.entries(places).flatMap(([place, script]) => (script ? `,${place}:${script}` : []));
  return `attach(${argument(base, scope)}${filled.join("")})`;
}
