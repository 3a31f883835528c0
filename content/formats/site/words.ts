import type { Language } from "../../languages/index.ts";
import { escapeAttribute } from "../../xml/index.ts";

/** The words of the site's own controls, and those that all formats share. */
export type Words = Language["book"] & Language["site"];

/** For writing into HTML as they are. A style's own words may hold any character. */
export function escapedWords(words: Words): Words {
  const escaped = (value: unknown): unknown =>
    typeof value === "object" && value
      ? Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, escaped(inner)]))
      : typeof value === "string"
        ? escapeAttribute(value)
        : value;
  return escaped(words) as Words;
}
