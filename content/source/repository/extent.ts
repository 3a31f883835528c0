import type { SourceText, XmlElement } from "../../xml/index.ts";

export interface Extent {
  start: number;
  contentStart: number;
  /** For `<empty/>`, both ends of the content are its `end`. */
  contentEnd: number;
  end: number;
}

const MARKUP = /<!--.*?-->|<!\[CDATA\[.*?\]\]>|<\?.*?\?>|<(\/?)(?:[^>"']|"[^"]*"|'[^']*')*?(\/?)>/gs;

export function sourceOf(element: XmlElement): SourceText {
  if (!element.source) throw new Error(`<${element.name}> was not parsed from a file.`);
  return element.source;
}

/** Where a parsed element's tags begin and end. */
export function extentOf(element: XmlElement): Extent {
  const { text } = sourceOf(element);
  const start = element.offset;
  let [contentStart, depth] = [0, 0];
  MARKUP.lastIndex = start;
  for (let found = MARKUP.exec(text); found; found = MARKUP.exec(text)) {
    const [, closing, empty] = found;
    const end = MARKUP.lastIndex;
    contentStart ||= end;
    if (closing !== undefined && !empty) depth += closing ? -1 : 1;
    if (depth === 0) return { start, contentStart, contentEnd: empty ? end : found.index, end };
  }
  throw new Error(`<${element.name}> has no end.`);
}
