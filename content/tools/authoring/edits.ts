import { type Extent, extentOf, sourceOf } from "../../source/repository/extent.ts";
import { decodeXml, type XmlElement } from "../../xml/index.ts";

/** A change to the text that a tree was parsed from, by offsets. Editing text keeps an author's layout and comments. */
export interface Edit {
  start: number;
  end: number;
  text: string;
}

export { type Extent, extentOf, sourceOf };

/** The name in the start tag, with its prefix. */
export function tagNameOf(element: XmlElement): string {
  return /^<([^\s/>]+)/.exec(sourceOf(element).text.slice(element.offset, element.offset + 200))?.[1] ?? element.name;
}

/** The white space before an element that starts its line. */
export function indentOf(element: XmlElement): string | undefined {
  const { text } = sourceOf(element);
  const before = text.slice(text.lastIndexOf("\n", element.offset) + 1, element.offset);
  return /^[ \t]*$/.test(before) ? before : undefined;
}

/** Deletes an element, and its line if it has one to itself. */
export function removal(element: XmlElement): Edit {
  const { start, end } = extentOf(element);
  const indent = indentOf(element);
  const rest = /^[ \t]*\n/.exec(sourceOf(element).text.slice(end, end + 200))?.[0];
  return indent !== undefined && rest
    ? { start: start - indent.length, end: end + rest.length, text: "" }
    : { start, end, text: "" };
}

export function applyEdits(text: string, edits: readonly Edit[]): string {
  let [result, at] = ["", 0];
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    result += text.slice(at, edit.start) + edit.text;
    at = edit.end;
  }
  return result + text.slice(at);
}

/** The bytes of an edited file: UTF-8, with the line ends and the byte-order mark of the original. */
export function encodeLike(text: string, original: Uint8Array): Uint8Array {
  const declared = text.replace(/^(\s*<\?xml[^>]*?encoding\s*=\s*["'])(?!utf-8["'])[^"']*/i, "$1UTF-8");
  const ended = decodeXml(original, "").includes("\r\n") ? declared.replaceAll("\n", "\r\n") : declared;
  return Buffer.from(original[0] === 0xef ? `\uFEFF${ended}` : ended);
}
