import type { XmlElement } from "../../../xml/index.ts";
import { ACCENTS, ARROWS, LARGE_OPERATORS, LINE, SHORT_ARROWS, SPANS } from "./symbols.ts";
import { type Formula, type MathScope, NOTHING, symbol } from "./tokens.ts";
import { loneText, partsOf } from "./tree.ts";

export function argument(element: XmlElement | undefined, scope: MathScope): Formula {
  return (element && scope.render(element, scope)) || NOTHING;
}

/** Children beyond those that an element takes are malformed, but still shown. */
export function surplus(parts: readonly XmlElement[], count: number, scope: MathScope): Formula {
  return parts
    .slice(count)
    .map((part) => scope.render(part, scope))
    .join("");
}

/** `msub`, `msup` and `msubsup`. `base` stands in for the first child. */
export function renderScripts(element: XmlElement, scope: MathScope, base?: Formula): Formula {
  const parts = partsOf(element);
  const places = element.name === "msub" ? ["br"] : element.name === "msup" ? ["tr"] : ["br", "tr"];
  const small: MathScope = { ...scope, size: "script" };
  // The degree sign is raised already.
  if (element.name === "msup" && parts.length === 2 && /^[°º]$/.test(loneText(parts[1]) ?? "")) {
    return `${base ?? argument(parts[0], scope)}"°"`;
  }
  const scripts = places.map((place, at) => `${place}:${argument(parts[at + 1], small)}`);
  return `attach(${base ?? argument(parts[0], scope)},${scripts.join(",")})${surplus(parts, places.length + 1, scope)}`;
}

/** `munder`, `mover` and `munderover`. */
export function renderLimits(element: XmlElement, scope: MathScope): Formula {
  const parts = partsOf(element);
  const sides = element.name === "munder" ? ["b"] : element.name === "mover" ? ["t"] : ["b", "t"];
  const baseText = loneText(parts[0]) ?? "";
  let base = argument(parts[0], scope);
  const limits: Formula[] = [];
  for (const [at, side] of sides.entries()) {
    const script = parts[at + 1];
    const marked = withMark(base, [...baseText].length === 1, loneText(script) ?? "", side === "t");
    if (marked) base = marked;
    else limits.push(`${side}:${argument(script, { ...scope, size: "script" })}`);
  }
  const rest = surplus(parts, sides.length + 1, scope);
  if (limits.length === 0) return base + rest;
  if (ARROWS.test(baseText)) base = `stretch(${symbol(SHORT_ARROWS.get(baseText) ?? baseText)},size:#(100%+0.6em))`;
  // These have their limits over and under them unasked, and an arrow inside `limits` would not stretch.
  return `attach(${LARGE_OPERATORS.has(baseText) || ARROWS.test(baseText) ? base : `limits(${base})`},${limits.join(",")})${rest}`;
}

function withMark(base: Formula, isLetter: boolean, mark: string, above: boolean): Formula | undefined {
  const span = SPANS.get(mark);
  if (span?.startsWith(above ? "over" : "under")) return `${span}(${base})`;
  if (LINE.test(mark)) return !above ? `underline(${base})` : isLetter ? `macron(${base})` : `overline(${base})`;
  const accent = above && ACCENTS.get(mark);
  return accent ? `accent(${base},${symbol(accent)})` : undefined;
}

export function renderMultiscripts(element: XmlElement, scope: MathScope): Formula {
  const [base, ...scripts] = partsOf(element);
  const divide = scripts.findIndex((script) => script.name === "mprescripts");
  const [after, before] = divide < 0 ? [scripts, []] : [scripts.slice(0, divide), scripts.slice(divide + 1)];
  const every = (list: XmlElement[], parity: number): Formula =>
    surplus(
      list.filter((_, at) => at % 2 === parity),
      0,
      { ...scope, size: "script" },
    );
  const places = { br: every(after, 0), tr: every(after, 1), bl: every(before, 0), tl: every(before, 1) };
  const filled = Object.entries(places).flatMap(([place, script]) => (script ? `,${place}:${script}` : []));
  return `attach(${argument(base, scope)}${filled.join("")})`;
}
