import type { XmlElement } from "./tree.ts";

/** Picks, at its start tag, an element whose content is not to be read. `content` gives that as it is written. */
export type Unwanted = (element: XmlElement, content: () => string) => boolean;

/** Where reading goes on after a start tag that ends at `start`. */
export function startOfRest(text: string, name: string, start: number, element: XmlElement, test: Unwanted): number {
  let end: number | undefined;
  const content = (): string => {
    end ??= endTagOffset(text, name, start);
    return text.slice(start, end);
  };
  return test(element, content) ? start + content().length : start;
}

const patterns = new Map<string, RegExp>();

/** In well-formed text, the offset of the end tag of the element whose content begins at `start`. */
function endTagOffset(text: string, name: string, start: number): number {
  const pattern = patterns.get(name) ?? tagsNamed(name);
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
