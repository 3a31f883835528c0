import { attributeKey, type XmlElement } from "../../../content/xml/index.ts";
import { isRestamped, officeFile } from "../archive.ts";
import type { Reach, Rule } from "../rule.ts";

const key = (name: string): string =>
  attributeKey("http://schemas.openxmlformats.org/wordprocessingml/2006/main", name);
const OTHER_FILE = attributeKey("http://schemas.openxmlformats.org/officeDocument/2006/relationships", "id");

/** By element: the kind of thing that it defines or uses, and the attribute with that thing's name. */
type Mentions = ReadonlyMap<string, [kind: string, attribute: string]>;

const DEFINITIONS: Mentions = new Map([
  ["style", ["style", key("styleId")]],
  ["num", ["list", key("numId")]],
  ["footnote", ["footnote", key("id")]],
  ["bookmarkStart", ["bookmark", key("name")]],
]);

const USES: Mentions = new Map([
  ["pStyle", ["style", key("val")]],
  ["rStyle", ["style", key("val")]],
  ["tblStyle", ["style", key("val")]],
  ["numId", ["list", key("val")]],
  ["footnoteReference", ["footnote", key("id")]],
  ["hyperlink", ["bookmark", key("anchor")]],
]);

/** Each style, list, footnote and bookmark that a Word document uses is defined in it. */
export const check: Rule = (file, { output }) => {
  // The list 0 stands for none, and Word knows the bookmark _top.
  const defined = new Set(['list "0"', 'bookmark "_top"']);
  const used = new Set<string>();
  const note = (element: XmlElement, mentions: Mentions, found: Set<string>): void => {
    const [kind, attribute] = mentions.get(element.name) ?? [];
    const name = attribute && element.attr(attribute);
    if (name && !element.attr(OTHER_FILE)) found.add(`${kind} "${name}"`);
  };
  for (const part of officeFile(output, file).parts.values()) {
    part.walk((element) => {
      note(element, DEFINITIONS, defined);
      note(element, USES, used);
      return element.name !== "oMath";
    });
  }
  return [...used].filter((thing) => !defined.has(thing)).map((thing) => ({ message: `The ${thing} is not defined.` }));
};

export const reach: Reach = { ignores: isRestamped };
