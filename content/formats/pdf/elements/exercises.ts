import { isBlank, leadingNumberOf, plainText, typeOf } from "../../../book/index.ts";
import type { XmlElement, XmlNode } from "../../../xml/index.ts";
import { type Code, call, points, sequence } from "../code.ts";
import { extentOf } from "../extent.ts";
import { block, blocksOf, flow, oneLine, type Piece, withLead } from "../flow.ts";
import { inside, type Scope } from "../scope.ts";
import { textWidth } from "../text-width.ts";

/** Between two exercises that stand side by side, in points. */
const GUTTER = 16;

function indentFor(label: XmlNode[], scope: Scope): number {
  const text = label.map((node) => (node.kind === "element" ? plainText(node) : "")).join("");
  return Math.max(2.3, textWidth(text) + 0.5) * scope.size;
}

/** An element with its number hung in the margin, or nothing if it has no number. */
export function renderNumbered(element: XmlElement, scope: Scope): Piece[] | undefined {
  const label = leadingNumberOf(element);
  if (label.length === 0) return undefined;
  const indent = indentFor(label, scope);
  const spaced = label.filter(
    (node, at) => !isBlank(node) || label[at + 1]?.kind !== "element" || !isDivider(label[at + 1]),
  );
  const { line = sequence([]) } = oneLine(scope.writer.render(spaced, scope));
  const content = scope.writer.render(element.children.slice(label.length), inside(scope, indent));
  return [hanging(call("exercise-number", line), indent, content)];
}

const isDivider = (node: XmlNode | undefined): boolean => node?.kind === "element" && node.hasClass("os-divider");

/** In the first line, a label shares the baseline however tall that line is. */
export function hanging(label: Code, indent: number, content: Piece[]): Piece {
  const blocks = blocksOf(content);
  const led = withLead(blocks, call("outdent", points(indent), label));
  return block(led ? call("indented", points(indent), flow(led)) : call("beside", points(indent), label, flow(blocks)));
}

function isShort(node: XmlNode, scope: Scope): boolean {
  if (node.kind !== "element" || !/^(exercise|solution)$/.test(typeOf(node) ?? "")) return false;
  const numbered = typeOf(node) === "solution" ? node : node.elements().find((child) => typeOf(child) === "problem");
  const label = numbered ? leadingNumberOf(numbered) : [];
  if (label.length === 0) return false;
  const { most, lines } = extentOf(node, scope);
  const fits = most * scope.size + indentFor(label, scope) <= (scope.width - GUTTER) / 2;
  return fits && lines * scope.size < scope.writer.design.area.height / 3;
}

/** Sets nodes one after the other, but short numbered exercises or answers two abreast. */
export function renderAbreast(
  nodes: readonly XmlNode[],
  scope: Scope,
  set: (node: XmlNode, scope: Scope) => Piece[],
): Piece[] {
  const pieces: Piece[][] = [];
  for (let at = 0; at < nodes.length; at++) {
    const node = nodes[at] as XmlNode;
    let next = at + 1;
    const short = isShort(node, scope);
    while (short && nodes[next] && isBlank(nodes[next] as XmlNode)) next++;
    const partner = nodes[next];
    if (short && partner && isShort(partner, scope)) {
      const half = inside(scope, (scope.width + GUTTER) / 2);
      pieces.push([block(call("abreast", points(GUTTER), flow(set(node, half)), flow(set(partner, half))))]);
      at = next;
    } else pieces.push(set(node, scope));
  }
  return pieces.flat();
}
