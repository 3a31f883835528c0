import { sum } from "../../../book/index.ts";
import { ems, isGroup, isToken, signOf } from "../../../book/math/index.ts";
import type { XmlElement } from "../../../xml/index.ts";
import { textWidth } from "../text-width.ts";

/** An estimate in ems, on the wide side. */
export function formulaWidth(element: XmlElement): number {
  if (isToken(element)) {
    const text = element.text();
    if (element.name !== "mo") return textWidth(text) + (element.name === "mi" ? 0.08 : 0);
    return /^[()[\]|,.′]$/.test(text) ? 0.45 : Math.max(1.25, textWidth(text));
  }
  if (element.name === "mspace") return ems(element.attr("width")) ?? 0;
  if (element.name === "mtable") {
    const columns: number[] = [];
    for (const row of element.elements()) {
      for (const [at, cell] of row.elements().entries())
        columns[at] = Math.max(columns[at] ?? 0, formulaWidth(cell) + 0.6);
    }
    return sum(columns);
  }
  const widths = element.elements().map(formulaWidth);
  const [base = 0, ...scripts] = widths;
  if (element.name === "mfrac") return Math.max(0, ...widths) + 0.3;
  if (/^msu[bp]/.test(element.name)) return base + Math.max(0, ...scripts) * 0.7;
  if (/^m(under|over)/.test(element.name)) return Math.max(base, ...scripts.map((width) => width * 0.7));
  return sum(widths) + (element.name === "msqrt" || element.name === "mroot" ? 1 : 0);
}

/** The widest stretch between the operators after which a line can break. A formula of several lines has none. */
export function unbrokenWidth(math: XmlElement): number {
  if (math.find((part) => part.attr("linebreak") === "newline")) return formulaWidth(math);
  const flat = (element: XmlElement): XmlElement[] => (isGroup(element) ? element.elements().flatMap(flat) : [element]);
  let [widest, stretch] = [0, 0];
  for (const part of flat(math)) {
    stretch += formulaWidth(part);
    widest = Math.max(widest, stretch);
    if (part.name === "mo" && /^[=<>≤≥≈≠+−×·]$/.test(signOf(part))) stretch = 0;
  }
  return widest;
}
