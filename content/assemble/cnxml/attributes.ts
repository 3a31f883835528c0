import type { XmlElement } from "../../xml/index.ts";
import { properCharacters } from "./characters.ts";

/** For each attribute that is not copied in the usual way, its name in XHTML, or `null` to leave it out. */
export type Renames = Readonly<Record<string, string | null>>;

const DATA_NAMESPACE =
  /^\{http:\/\/(?:www\.w3\.org\/TR\/html5\/dom\.html#custom-data-attribute|dev\.w3\.org\/html5\/spec\/#custom)\}/;

/**
 * `id`, `class`, ARIA and namespaced attributes keep their names. Every other one becomes `data-NAME`, so that
 * styles can select by it and no attribute of a book can run a script.
 */
export function copyAttributes(from: XmlElement, to: XmlElement, renames?: Renames): void {
  const list = from.attributeList;
  for (let i = 0; i < list.length; i += 2) {
    const name = list[i] as string;
    const value = list[i + 1] as string;
    const renamed = renames && Object.hasOwn(renames, name) ? renames[name] : usualName(name);
    if (!renamed || (name === "id" && value === "")) continue;
    if (name === "class") to.setAttr("class", [value, to.attr("class")].join(" ").trim());
    else if (to.attr(renamed) === undefined) to.setAttr(renamed, properCharacters(value));
    if (name === "xml:lang") to.setAttr("lang", value);
  }
}

function usualName(name: string): string {
  if (name === "id" || name === "class") return name;
  if (name === "type") return "data-element-type";
  if (name.includes(":")) return name.replace(DATA_NAMESPACE, "data-");
  return /^(?:aria|data)-/.test(name) ? name : `data-${name}`;
}

/** Leaves these attributes out. */
export function without(...names: string[]): Renames {
  return Object.fromEntries(names.map((name) => [name, null]));
}

/** Copies these attributes under their own names. */
export function unchanged(...names: string[]): Renames {
  return Object.fromEntries(names.map((name) => [name, name]));
}

/** For an element that wraps or stands for one that its author has hidden. */
export function ifHidden(node: XmlElement): { "data-display"?: string } {
  return node.attr("display") === "none" ? { "data-display": "none" } : {};
}
