import { lacksId, lacksInlineId } from "../../source/checks/page/elements.ts";
import type { XmlElement } from "../../xml/index.ts";
import { type Edit, extentOf, sourceOf, tagNameOf } from "./edits.ts";

const ATTRIBUTE = /\s([^\s=]+)\s*=\s*(?:"[^"]*"|'[^']*')/g;

/** Gives an id such as `para-00001` to each element that `missing-id` or `missing-term-id` names. */
export function addMissingIds(root: XmlElement): Edit[] {
  // A new id must not catch a link whose target has been deleted.
  const taken = new Set(root.findAll(() => true).flatMap((element) => [element.attr("id"), element.attr("target-id")]));
  const counts = new Map<string, number>();
  const nextId = (name: string): string => {
    for (;;) {
      const count = (counts.get(name) ?? 0) + 1;
      counts.set(name, count);
      const id = `${name}-${String(count).padStart(5, "0")}`;
      if (!taken.has(id)) return id;
    }
  };
  return root
    .findAll((element) => lacksId(element) || lacksInlineId(element))
    .map((element) => ({ ...placeOfId(element), text: ` id="${nextId(element.name)}"` }));
}

/** An empty id to replace, else the spot after the element's name. */
function placeOfId(element: XmlElement): Omit<Edit, "text"> {
  const afterName = element.offset + 1 + tagNameOf(element).length;
  if (element.attr("id") === undefined) return { start: afterName, end: afterName };
  const attributes = sourceOf(element).text.slice(afterName, extentOf(element).contentStart).matchAll(ATTRIBUTE);
  const { index = 0, 0: written = "" } = [...attributes].find(([, name]) => name === "id") ?? {};
  return { start: afterName + index, end: afterName + index + written.length };
}
