import type { Position } from "./source.ts";
import type { XmlElement, XmlNode } from "./tree.ts";

/** Carries an element's place in the CNXML through the whole-book files, as `./FILE:LINE:COLUMN`. */
export const POSITION_ATTRIBUTE = "data-sm";

let last = { file: "", start: "./:" };

export function markPosition(element: XmlElement, { file, line, column }: Position): XmlElement {
  // All the marks of a page share their first part, and V8 then keeps each as a pair and not as a tree of six strings.
  if (file !== last.file) last = { file, start: ["./", file, ":"].join("") };
  const end = `${line}:${column}`;
  return element.setAttr(POSITION_ATTRIBUTE, last.start + end);
}

/** Where an author would look for a node: the nearest recorded CNXML position, else its place in the parsed file. */
export function positionOf(node: XmlNode): Position | undefined {
  const start = node.kind === "element" ? node : node.parent;
  const mark = start?.closest((element) => element.attr(POSITION_ATTRIBUTE) !== undefined)?.attr(POSITION_ATTRIBUTE);
  const [, file, line, column] = /^(?:\.\/)?(.+):(\d+):(\d+)$/.exec(mark ?? "") ?? [];
  if (file) return { file, line: Number(line), column: Number(column) };
  const parsed = start?.closest((element) => element.source !== undefined);
  return parsed?.source?.positionAt(parsed.offset);
}
