import { BARS, CLOSING, core, INTEGRALS, isToken, LARGE_OPERATORS, OPENING, signOf } from "../../../book/math/index.ts";
import type { XmlElement } from "../../../xml/index.ts";
import { renderScripts } from "./scripts.ts";
import { type Formula, type MathScope, NOTHING, symbol } from "./tokens.ts";

interface Group {
  opening: string | undefined;
  stretchy: boolean;
  items: Formula[];
  tall: boolean;
}

/** Whether brackets round this have to grow. */
export function isTall(element: XmlElement): boolean {
  if (element.name === "mfrac" || element.name === "mtable") return true;
  if (element.name === "mo") return INTEGRALS.has(signOf(element)) || LARGE_OPERATORS.has(signOf(element));
  if (isToken(element)) return false;
  const parts = element.elements();
  return (/^msu[bp]/.test(element.name) ? parts.slice(0, 1) : parts).some(isTall);
}

/** Sets a row, in which brackets grow with what stands between them, also when the closing one carries a script. */
export function renderRow(parts: readonly XmlElement[], scope: MathScope): Formula {
  const outer: Group[] = [];
  let group: Group = { opening: undefined, stretchy: true, items: [], tall: false };
  const leave = (formula: Formula): void => {
    const { tall } = group;
    group = outer.pop() ?? { opening: undefined, stretchy: true, items: [], tall };
    group.items.push(formula);
    group.tall ||= tall;
  };
  for (const [at, part] of parts.entries()) {
    const scripted = /^msu[bp]/.test(part.name);
    const fence = fenceOf(scripted ? part.elements()[0] : part);
    const isBar = fence && BARS.has(fence.text);
    // A bar at the end of a row, or with limits, closes even if none was opened: it says where to evaluate.
    const barCloses = isBar && (group.opening === fence.text || scripted || (at > 0 && at === parts.length - 1));
    if (fence && (CLOSING.has(fence.text) || barCloses)) {
      while (!isBar && BARS.has(group.opening ?? "")) leave(enclose(group, undefined));
      if (isBar && group.opening !== undefined && group.opening !== fence.text) {
        outer.push(group);
        group = { ...group, opening: undefined, items: group.items.splice(0) };
      }
      group.stretchy &&= fence.stretchy;
      const closed = enclose(group, fence.text, scripted && isBar);
      leave(scripted ? renderScripts(part, scope, closed) : closed);
    } else if (fence && !scripted) {
      outer.push(group);
      group = { opening: fence.text, stretchy: fence.stretchy, items: [], tall: false };
    } else {
      const formula = scope.render(part, scope);
      group.items.push(isSign(parts, at) ? `class("unary",${formula})` : formula);
      group.tall ||= isTall(part);
    }
  }
  while (outer.length > 0) leave(enclose(group, undefined));
  return group.items.join("");
}

/** Typst tells a sign from a subtraction by what stands before it, but takes a space there for an operand. */
function isSign(parts: readonly XmlElement[], at: number): boolean {
  const operator = (part: XmlElement | undefined): string => (part?.name === "mo" ? signOf(part) : "");
  if (parts[at - 1]?.name !== "mspace" || !/^[−+±]$/.test(operator(parts[at]))) return false;
  return /^[,;([{⟨=<>≤≥≈≠→×·]$/.test(operator(parts[at - 2]));
}

function fenceOf(element: XmlElement | undefined): { text: string; stretchy: boolean } | undefined {
  const mark = element?.name === "mrow" ? core(element) : element;
  if (mark?.name !== "mo") return undefined;
  const text = signOf(mark);
  if (!OPENING.has(text) && !CLOSING.has(text) && !BARS.has(text)) return undefined;
  return { text: text === "∣" ? "|" : text, stretchy: mark.attr("stretchy") !== "false" };
}

function enclose({ opening, stretchy, items, tall }: Group, closing: string | undefined, hasLimits = false): Formula {
  const content = items.join("");
  // Typst takes a bar for an operand, after which a minus would be spaced as a subtraction.
  const left = opening && (BARS.has(opening) && closing ? `class("opening",${symbol(opening)})` : symbol(opening));
  const right = closing && symbol(closing);
  if (stretchy && tall) return `lr(${left ?? NOTHING}${content}${right ?? NOTHING})`;
  if (hasLimits && !opening) return `${content}stretch(${right},size:#170%)`;
  return `${left ?? ""}${content}${right ?? ""}`;
}
