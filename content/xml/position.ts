import type { Position } from "./source.ts";
import type { XmlElement, XmlNode } from "./tree.ts";

/** Carries an element's place in the CNXML through the whole-book files, as `./FILE:LINE:COLUMN`. */
export const POSITION_ATTRIBUTE = "data-sm";

export function markPosition(element: XmlElement, { file, line, column }: Position): XmlElement {
  return element.setAttr(POSITION_ATTRIBUTE, `./${file}:${line}:${column}`);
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
