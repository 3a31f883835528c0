import { plainText } from "../../../book/index.ts";
import { letter, roman } from "../../../languages/numerals.ts";
import type { XmlElement, XmlNode } from "../../../xml/index.ts";
import { array, call, points, quote } from "../code.ts";
import { styleOf } from "../css.ts";
import { block, blocksOf, flow, isVisible, oneLine, type Piece, runOn, SPACE, withLead } from "../flow.ts";
import { contentOf, type Handler, inside, type Scope } from "../scope.ts";
import { textWidth } from "../text-width.ts";

const BULLETS = new Map(
  Object.entries({ none: "", "open-circle": "◦", pilcrow: "¶", rpilcrow: "⁋", asterisk: "*", dash: "–", section: "§" }),
);

const NUMBER_STYLES = new Map(
  Object.entries({ "lower-alpha": "a", "upper-alpha": "A", "lower-roman": "i", "upper-roman": "I" }),
);

function markerOf(list: XmlElement, at: number): string {
  if (list.name === "ul") {
    const style = list.attr("data-labeled-item") ? "none" : (list.attr("data-bullet-style") ?? "");
    const usual = list.parent?.closest((element) => element.name === "ul") ? "–" : "•";
    return BULLETS.get(style) ?? ([...style].length === 1 ? style : usual);
  }
  const start = Number.parseInt(list.attr("start") ?? "", 10);
  const number = (Number.isNaN(start) ? 1 : start) + at;
  const named = list.attr("data-number-style") ?? styleOf(list, "list-style-type") ?? "";
  const type = number < 1 || number > 3999 ? "1" : (NUMBER_STYLES.get(named) ?? list.attr("type") ?? "1");
  const text = /^a$/i.test(type) ? letter(number).toLowerCase() : /^i$/i.test(type) ? roman(number) : String(number);
  const cased = /^[AI]$/.test(type) ? text.toUpperCase() : text;
  return `${list.attr("data-mark-prefix") ?? ""}${cased}${list.attr("data-mark-suffix") ?? "."}`;
}

/** The marker that an item brings along: "ⓐ", "Step 1.". */
function tokenOf(item: XmlElement): XmlElement | undefined {
  const first = item.children.find((node) => node.kind === "element" || (node.kind === "text" && node.value.trim()));
  const isToken =
    first?.kind === "element" &&
    ["token", "os-stepwise-token", "os-abstract-token"].some((name) => first.hasClass(name));
  return isToken ? first : undefined;
}

export const renderList: Handler = (list, scope) => {
  const { writer } = scope;
  const isItem = (node: XmlNode): node is XmlElement => node.kind === "element" && node.name === "li";
  const stray = blocksOf(
    writer.render(
      list.children.filter((node) => !isItem(node)),
      scope,
    ),
  );
  const items = list.children.filter(isItem);
  if (items.length === 0) return stray;
  const markers = items.map((item, at) => {
    const token = tokenOf(item);
    return writer.glyphs.check(
      token ? plainText(token) : item.hasClass("os-chapter-objective") ? "" : markerOf(list, at),
      item,
    );
  });
  const widest = markers.reduce((width, marker) => Math.max(width, textWidth(marker)), 0);
  const indent = (widest ? Math.max(1.5, widest + 0.6) : 0) * scope.size;
  const inner = inside(scope, indent);
  const bodies = items.map((item) => {
    const nodes = item.children.filter((node) => node !== tokenOf(item));
    return blocksOf([...anchorOf(item, scope), ...writer.render(nodes, inner)]);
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
  const uniform = list.name === "ul" && markers.every((marker) => marker === markers[0]) && !inLine.some(Boolean);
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

/** An item of a list that stands in a sentence. */
export const renderInlineItem: Handler = (item, scope) => {
  const list = item.parent;
  const content = contentOf(item, scope);
  const type = list?.attr("data-list-type");
  const position =
    list
      ?.elements()
      .filter((child) => child.attr("data-type") === "item")
      .indexOf(item) ?? 0;
  const marker = list && type === "enumerated" && !tokenOf(item) ? markerOf(list, position) : "";
  const lead: Piece[] = marker
    ? [{ kind: "inline", code: quote(`${scope.writer.glyphs.check(marker, item)}\u00a0`) }]
    : [];
  const pieces = [SPACE, ...lead, ...content, SPACE];
  return list?.attr("data-display") === "block" ? blocksOf(pieces) : pieces;
};
