import { createElement, NS, type XmlElement } from "../../../xml/index.ts";

const TOKENS = new Set(["mi", "mn", "mo", "mtext", "ms"]);
const GROUPS = new Set(["math", "mrow", "mstyle", "semantics", "mpadded"]);

export const isToken = (element: XmlElement): boolean => TOKENS.has(element.name);
export const isGroup = (element: XmlElement): boolean => GROUPS.has(element.name);

/** What an element shows. Bare text, which MathML does not allow, counts as text. */
export function partsOf(element: XmlElement): XmlElement[] {
  const parts: XmlElement[] = [];
  for (const child of element.children) {
    if (child.kind === "element" && !child.name.startsWith("annotation")) parts.push(child);
    else if (child.kind === "text" && child.value.trim()) parts.push(token("mtext", child.value, element));
  }
  return element.name === "maction" ? parts.slice(0, 1) : parts;
}

/** A token that is not in the tree, but knows its place for messages. */
export function token(name: string, text: string, parent: XmlElement): XmlElement {
  const element = createElement(NS.mathml, name, {}, text);
  element.parent = parent;
  return element;
}

export function tokenText(element: XmlElement): string {
  return element
    .text()
    .replace(/[ \t\n\r]+/g, " ")
    .replace(/^ | $/g, "");
}

/** The element that is left when the groups round a single one are taken away. */
export function core(element: XmlElement): XmlElement {
  const parts = isGroup(element) ? partsOf(element) : [];
  return parts.length === 1 ? core(parts[0] as XmlElement) : element;
}

/** The text of what is only a token. */
export function loneText(element: XmlElement | undefined): string | undefined {
  const inner = element && core(element);
  return inner && isToken(inner) ? tokenText(inner) : undefined;
}

/** `mfenced` spelled out as a row. */
export function unfenced(element: XmlElement): XmlElement[] {
  const separators = [...(element.attr("separators") ?? ",").replace(/\s/g, "")];
  const mark = (text: string | undefined): XmlElement[] => (text?.trim() ? [token("mo", text, element)] : []);
  const angled = (text: string): string => (text === "<" ? "⟨" : text === ">" ? "⟩" : text);
  return [
    ...mark(angled(element.attr("open") ?? "(")),
    ...partsOf(element).flatMap((part, at) => [...(at ? mark(separators[at - 1] ?? separators.at(-1)) : []), part]),
    ...mark(angled(element.attr("close") ?? ")")),
  ];
}

/** The rows of a table with their cells. The number of a labelled row comes last, where it is printed. */
export function rowsOf(table: XmlElement): { row: XmlElement; cells: XmlElement[] }[] {
  return partsOf(table).map((row) => {
    const cells = row.name === "mtr" || row.name === "mlabeledtr" ? partsOf(row) : [row];
    return { row, cells: row.name === "mlabeledtr" ? [...cells.slice(1), ...cells.slice(0, 1)] : cells };
  });
}

const EMS: Readonly<Record<string, number>> = {
  em: 1,
  ex: 0.45,
  px: 0.07,
  pt: 0.095,
  mu: 1 / 18,
  in: 7,
  cm: 2.7,
  mm: 0.27,
};
const NAMED_SPACES = ["veryverythin", "verythin", "thin", "medium", "thick", "verythick", "veryverythick"];

/** A MathML length in ems. */
export function ems(length: string | undefined): number | undefined {
  const [, negative, name] = /^(negative)?(\w+)mathspace$/.exec(length ?? "") ?? [];
  if (name) return ((NAMED_SPACES.indexOf(name) + 1) / 18) * (negative ? -1 : 1);
  const [, number, unit = ""] = /^\s*([-+]?\d*\.?\d+)\s*([a-z]{2})?\s*$/.exec(length ?? "") ?? [];
  return number === undefined ? undefined : Math.max(-40, Math.min(40, Number(number) * (EMS[unit] ?? 1)));
}
