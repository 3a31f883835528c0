import { toBytes } from "./bytes.ts";
import type { XmlElement } from "./tree.ts";

/** Picks, at its start tag, an element whose content is not to be read. */
export type Unwanted = (element: XmlElement) => boolean;

const patterns = new Map<string, RegExp>();

/** In well-formed UTF-8, with a character for each byte, where the content that begins at `start` ends. */
export function startOfRest(text: string, start: number, name: string): number {
  const pattern = patterns.get(name) ?? tagsNamed(toBytes(name));
  patterns.set(name, pattern);
  pattern.lastIndex = start;
  let depth = 1;
  for (let found = pattern.exec(text); found; found = pattern.exec(text)) {
    const [tag, slash] = found;
    if (slash === "" && !tag.endsWith("/>")) depth++;
    else if (slash === "/" && --depth === 0) return found.index;
  }
  return text.length;
}

/** Comments, CDATA sections and instructions are matched only to pass over what looks like a tag in them. */
function tagsNamed(name: string): RegExp {
  const tag = `(/?)${name.replaceAll(".", "\\.")}(?=[ \\t\\n/>])(?:[^>"']|"[^"]*"|'[^']*')*>`;
  return new RegExp(`<(?:${tag}|!--.*?-->|!\\[CDATA\\[.*?\\]\\]>|\\?.*?\\?>)`, "gs");
}
