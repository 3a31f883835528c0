import { diffArrays } from "diff";
import {
  escapeAttribute,
  escapeText,
  NS,
  POSITION_ATTRIBUTE,
  parseFragment,
  type XmlNode,
} from "../../../xml/index.ts";
import { Document } from "../document.ts";
import { type Insertable, toNodes } from "./content.ts";

/** Markup as text, a document, or anything that can be put into an element. */
export type Comparable = Document | Insertable;

const CONTEXT = 3;
const MAX_CHANGES = 5000;

/**
 * Markup with one tag or text on each line, so that what does not matter does not differ: the order of attributes and
 * classes, prefixes, comments, `data-sm` positions, and white space outside `pre`.
 */
export function normalise(markup: Comparable): string {
  const nodes =
    typeof markup === "string"
      ? parseFragment(markup.replace(/^\uFEFF?\s*(?:<\?xml\s[^>]*>\s*)?(?:<!DOCTYPE[^>]*>)?/, ""))
      : toNodes(markup instanceof Document ? markup.root : markup);
  return linesOf(nodes, "", NS.xhtml, false).join("\n");
}

/** The lines that differ once both are normalised, marked `-` (expected) and `+` (actual). Empty if none do. */
export function diff(expected: Comparable, actual: Comparable): string {
  const [left, right] = [normalise(expected).split("\n"), normalise(actual).split("\n")];
  const rows = align(left, right);
  const near = (at: number): boolean =>
    rows.slice(Math.max(0, at - CONTEXT), at + CONTEXT + 1).some((row) => !row.startsWith(" "));
  return rows.flatMap((row, at) => (near(at) ? [row] : at > 0 && near(at - 1) ? ["…"] : [])).join("\n");
}

function linesOf(nodes: readonly XmlNode[], indent: string, outerNs: string, verbatim: boolean): string[] {
  const lines: string[] = [];
  let text = "";
  const flush = (): void => {
    const shown = verbatim ? text.replaceAll("\n", "↵") : text.replace(/[ \t\r\n]+/g, " ").replace(/^ | $/g, "");
    if (shown) lines.push(indent + shown);
    text = "";
  };
  for (const node of nodes) {
    if (node.kind === "text") text += escapeText(node.value);
    if (node.kind !== "element") continue;
    flush();
    const attributes = node
      .attributes()
      .filter(([name]) => name !== POSITION_ATTRIBUTE)
      .map(([name, value]) => [name, name === "class" ? node.classes().sort().join(" ") : value])
      .concat(node.ns === outerNs ? [] : [["xmlns", node.ns]])
      .map(([name, value = ""]) => ` ${name}="${escapeAttribute(value)}"`);
    const start = `${indent}<${node.name}${attributes.sort().join("")}`;
    const inner = linesOf(node.children, `${indent}  `, node.ns, verbatim || node.name === "pre");
    lines.push(inner.length > 0 ? `${start}>\n${inner.join("\n")}\n${indent}</${node.name}>` : `${start}/>`);
  }
  flush();
  return lines;
}

/** Past the limit, finding the shortest list of changes would take minutes, so all lines count as changed. */
function align(left: string[], right: string[]): string[] {
  const changes = diffArrays(left, right, { maxEditLength: MAX_CHANGES }) ?? [
    { value: left, removed: true, added: false },
    { value: right, removed: false, added: true },
  ];
  return changes.flatMap(({ value, added, removed }) =>
    value.map((line) => `${added ? "+" : removed ? "-" : " "} ${line}`),
  );
}
