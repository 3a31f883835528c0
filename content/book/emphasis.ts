import type { XmlElement } from "../xml/index.ts";
import { colourOf } from "./colours.ts";
import { type Direction, directionOf } from "./direction.ts";
import { typeOf } from "./markup.ts";

/** What an element says about the text in it. `false` takes back what the elements round it have said. */
export interface Emphasis {
  bold?: boolean;
  italic?: boolean;
  underline?: "single" | "double";
  strike?: boolean;
  shift?: "sub" | "sup";
  smallCaps?: boolean;
  code?: boolean;
  /** A term that the text introduces. */
  term?: boolean;
  /** As `#rrggbb`. */
  colour?: string;
  language?: string;
  direction?: Direction;
}

function table(entries: Record<string, Emphasis>): ReadonlyMap<string, Emphasis> {
  return new Map(Object.entries(entries).flatMap(([names, value]) => names.split(" ").map((name) => [name, value])));
}

const BY_NAME = table({
  "b strong": { bold: true },
  "i em cite var dfn": { italic: true },
  "u ins mark": { underline: "single" },
  "s del": { strike: true },
  sub: { shift: "sub" },
  sup: { shift: "sup" },
  "code kbd samp": { code: true },
});

const BY_EFFECT = table({
  bold: { bold: true },
  italics: { italic: true },
  underline: { underline: "single" },
  "double-underline": { underline: "double" },
  strike: { strike: true },
  smallcaps: { smallCaps: true },
  normal: { bold: false, italic: false },
});

const BY_CLASS = table({
  smallcaps: { smallCaps: true },
  Super: { shift: "sup" },
  "emphasis-one emphasis-punctuation": { colour: colourOf("red") },
  "colored-text": { colour: colourOf("blue") },
  highlight: { underline: "single" },
  // The keys of a calculator, and what they do after its shift key.
  "primary-function": { bold: true, code: true },
  "secondary-function": { bold: true, code: true, colour: colourOf("orange") },
});

/** The classes that a highlighter gives to code. */
const SYNTAX_COLOURS = new Map(
  Object.entries({ keyword: "purple", comment: "gray", string: "green", number: "blue", built_in: "brown" }),
);

export function emphasisOf(element: XmlElement): Emphasis | undefined {
  const named = BY_NAME.get(element.name);
  if (element.attributeList.length === 0) return named;
  const emphasis = { ...named, ...BY_EFFECT.get(element.attr("data-effect") ?? "") };
  const type = element.hasClass("no-emphasis") ? undefined : typeOf(element);
  const [, name, syntax = ""] =
    /(?:^| )(?:([a-z]+)-(?:text|code)|hljs-(\w+))(?: |$)/.exec(element.attr("class") ?? "") ?? [];
  const colour = colourOf(name ?? SYNTAX_COLOURS.get(syntax));
  const language = element.attr("xml:lang") ?? element.attr("lang");
  if (colour) emphasis.colour = colour;
  if (element.attr("dir")) emphasis.direction = directionOf(element);
  if (language) emphasis.language = language;
  if (type === "foreign" || (type === "cite-title" && element.parent?.name !== "cite")) emphasis.italic = true;
  if (type === "term" && element.parent?.attr("data-type") !== "foreign") emphasis.term = true;
  if (type === "title" && element.name === "span") emphasis.bold = true;
  for (const name of element.classes()) Object.assign(emphasis, BY_CLASS.get(name));
  return Object.keys(emphasis).length > 0 ? emphasis : undefined;
}
