import { isItem, listStyleOf, ownMarkOf } from "../../../book/index.ts";
import type { XmlElement } from "../../../xml/index.ts";
import { array, call, points, quote } from "../code.ts";
import { block, blocksOf, flow, isVisible, oneLine, type Piece, runOn, withLead } from "../flow.ts";
import { type Handler, inside, type Scope } from "../scope.ts";
import { textWidth } from "../text-width.ts";
import { emphasized } from "./text.ts";

export const renderList: Handler = (list, scope) => {
  const { writer } = scope;
  const style = listStyleOf(list);
  const items = [...style.markers.keys()];
  const stray = blocksOf(
    writer.render(
      list.children.filter((node) => node.kind !== "element" || !isItem(node)),
      scope,
    ),
  );
  if (items.length === 0) return stray;
  const markers = [...style.markers].map(([item, marker]) =>
    writer.glyphs.check(ownMarkOf(item)?.text().trim() ?? marker, item),
  );
  const widest = markers.reduce((width, marker) => Math.max(width, textWidth(marker)), 0);
  const indent = (widest ? Math.max(1.5, widest + 0.6) : 0) * scope.size;
  const inner = inside(scope, indent);
  const bodies = items.map((item) => {
    const nodes = item.children.filter((node) => node !== ownMarkOf(item));
    return blocksOf([...anchorOf(item, scope), ...emphasized(writer.render(nodes, inner), item)]);
  });
  const loose = bodies.some((body) => body.filter(isVisible).length > 1 || body.some((piece) => piece.tall));
  // Typst aligns a marker with the top of its item, which is not the baseline of a line that holds a fraction.
  const inLine = bodies.map(
    (body, at) =>
      body.find(isVisible)?.tall &&
      withLead(body, call("outdent", points(indent), call("marker", quote(markers[at] ?? "")))),
  );
  const marks = array(markers.map((marker, at) => quote(inLine[at] ? "" : marker)));
  const content = bodies.map((body, at) => flow(inLine[at] || body));
  const uniform = !style.numbering && markers.every((marker) => marker === markers[0]) && !inLine.some(Boolean);
  const name = uniform ? "bullets" : "steps";
  return [...stray, block(call(name, marks, points(indent), array(content), { loose: loose || undefined }))];
};

export function anchorOf(element: XmlElement, scope: Scope): Piece[] {
  return scope.repeated ? [] : scope.writer.targets.anchor(element);
}

/** Each term runs into its first meaning. */
export const renderDefinitions: Handler = (list, scope) => {
  const inner = inside(scope, scope.size * 1.5);
  const entries: { term: Piece[]; meaning: Piece[] }[] = [];
  for (const node of list.children) {
    const isTerm = node.kind === "element" && node.name === "dt";
    if (isTerm || entries.length === 0) entries.push({ term: [], meaning: [] });
    entries.at(-1)?.[isTerm ? "term" : "meaning"].push(...scope.writer.render([node], inner));
  }
  return entries.flatMap(({ term, meaning }) => {
    const { line, rest } = oneLine(term);
    const blocks = blocksOf([...rest, ...meaning]);
    return line ? block(call("definition", line, runOn(blocks))) : blocks;
  });
};
