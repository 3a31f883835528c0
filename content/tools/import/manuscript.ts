import type { Diagnostic } from "../../diagnostics/index.ts";
import {
  type Attributes,
  type Content,
  createElement,
  NS,
  POSITION_ATTRIBUTE,
  type XmlElement,
  type XmlNode,
  XmlText,
} from "../../xml/index.ts";

/**
 * What a reader makes of one file: a flat run of CNXML blocks without ids, and these things that CNXML lacks.
 *
 * - `<heading level>` stands among the blocks. A document's title has the level 0.
 * - `anchors` on a block lists the names by which links find it, and `to` on a link is `FILE#NAME` or `#NAME`.
 * - `role="caption"` and `size` on a paragraph tell of its look. `src` on an image is a key of `pictures`, or a URL.
 */
export interface Manuscript {
  file: string;
  blocks: XmlElement[];
  pictures: Map<string, { name: string; bytes: Uint8Array }>;
  authors: string[];
  language?: string | undefined;
  /** Says in words where a problem is, in a file that has no lines. */
  locate?(diagnostic: Diagnostic): Diagnostic;
}

export function cnxml(name: string, attributes: Attributes = {}, ...content: Content[]): XmlElement {
  return createElement(NS.cnxml, name, attributes, ...content);
}

export function anchorsOf(element: XmlElement): string[] {
  return element.attr("anchors")?.split("\n") ?? [];
}

export function addAnchors(element: XmlElement, names: readonly string[]): XmlElement {
  return element.setAttr("anchors", [...anchorsOf(element), ...names].join("\n") || undefined);
}

/** Gives an element the place and the anchors of those that it replaces. */
export function inPlaceOf(element: XmlElement, ...old: XmlElement[]): XmlElement {
  return addAnchors(element, old.flatMap(anchorsOf)).setAttr(POSITION_ATTRIBUTE, old[0]?.attr(POSITION_ATTRIBUTE));
}

export function isSpace(node: XmlNode): boolean {
  return node.kind === "element" ? node.name === "newline" : !node.value.trim();
}

export function wordsOf(element: XmlElement): string {
  const read = (node: XmlNode): string =>
    node.kind !== "element"
      ? node.value
      : /^(?:footnote|annotation)$/.test(node.name)
        ? ""
        : node.name === "newline"
          ? " "
          : node.children.map(read).join("");
  return read(element).replace(/\s+/g, " ").trim();
}

export function isEmpty(element: XmlElement): boolean {
  return (
    !element.text().trim() &&
    !element.find(({ name }) => /^(?:media|math|table|footnote)$/.test(name)) &&
    !element.find((one) => one.attr("data-math") !== undefined)
  );
}

/** The text in reading order, without that of formulas, code and footnotes. */
export function textNodes(element: XmlElement): XmlText[] {
  return element.children.flatMap((node) => {
    if (node.kind === "element")
      return node.ns === NS.cnxml && !/^(?:footnote|code)$/.test(node.name) ? textNodes(node) : [];
    return node.kind === "text" ? node : [];
  });
}

/** Takes away what a pattern matches at the start, wherever its letters lie. */
export function stripStart(element: XmlElement, pattern: RegExp): XmlElement {
  const texts = textNodes(element);
  let left = pattern.exec(texts.map(({ value }) => value).join(""))?.[0].length ?? 0;
  for (const text of texts) [text.value, left] = [text.value.slice(left), Math.max(0, left - text.value.length)];
  return tidy(element);
}

const JOINED = /^(?:emphasis|sub|sup|code|link|term)$/;

/** Joins neighbours that look the same, since a word processor cuts text anywhere, and trims the ends. */
export function tidy(block: XmlElement): XmlElement {
  join(block);
  for (const side of [0, -1]) {
    for (let edge = block.children.at(side); edge && isSpace(edge); edge = block.children.at(side)) edge.remove();
    const edge = block.children.at(side);
    if (edge?.kind === "text") edge.value = side === 0 ? edge.value.trimStart() : edge.value.trimEnd();
  }
  return block;
}

function join(parent: XmlElement): void {
  const key = (element: XmlElement): string =>
    [element.name, ...["effect", "to", "url", "display"].map((name) => element.attr(name))].join();
  const joined: XmlNode[] = [];
  for (const child of parent.takeChildren()) {
    const isJoined = child.kind === "element" && JOINED.test(child.name) && child.attr("display") !== "block";
    const isBlank = isJoined && !child.text().trim() && !child.find(({ name }) => !JOINED.test(name));
    const last = joined.at(-1);
    if (isJoined && last?.kind === "element" && key(last) === key(child)) last.append(child.takeChildren());
    else if (!isBlank && child.kind !== "text") joined.push(child);
    else {
      const text = child.kind === "element" ? child.text() : child.value;
      if (last?.kind === "text") last.value += text;
      else if (text) joined.push(new XmlText(text));
    }
  }
  for (const node of joined) if (node.kind === "element" && JOINED.test(node.name)) join(node);
  parent.append(joined);
}

/** Fills an item, a cell or a footnote. One paragraph needs no element of its own there. */
export function fill(container: XmlElement, blocks: XmlElement[]): XmlElement {
  const [first, second] = blocks;
  const isAlone = first?.name === "para" && (!second || (blocks.length === 2 && second.name === "list"));
  return isAlone
    ? addAnchors(container, anchorsOf(first)).append(first.takeChildren(), second)
    : container.append(blocks);
}
