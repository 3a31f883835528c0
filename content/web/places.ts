import type { XmlElement } from "../xml/index.ts";
import { hasType } from "./baked.ts";
import type { Outline, OutlineNode, OutlinePage } from "./outline.ts";

/** Where something of the baked book is found on the web. */
export interface WebPlace {
  page: OutlinePage;
  /** Its id there. It is empty for the top of the page. */
  fragment: string;
}

const PREFIXED_ID = /^auto_([0-9a-fA-F-]{36})_(.+)$/s;

/** The page that an element was written in and the id that it had there, from its id in the whole book. */
export function originOf(bakedId: string): { page: string; id: string } | undefined {
  const [, page, id] = PREFIXED_ID.exec(bakedId) ?? [];
  return page && id ? { page, id } : undefined;
}

/** The place of each id of the baked book. */
export function placesOf(outline: Outline): Map<string, WebPlace> {
  const places = new Map<string, WebPlace>();
  addGroups(outline.children, places);
  for (const page of outline.pages) addPage(page, places);
  return places;
}

/** A unit or chapter has no web page, so a link to it, or to its heading, leads to its first page. */
function addGroups(nodes: OutlineNode[], places: Map<string, WebPlace>): void {
  for (const node of nodes) {
    const page = node.kind === "group" && firstPage(node);
    if (!page || !node.element) continue;
    for (const element of [node.element, ...node.element.elements()]) {
      const id = element.attr("id");
      if (id !== undefined) places.set(id, { page, fragment: "" });
    }
    addGroups(node.children, places);
  }
}

function firstPage(node: OutlineNode): OutlinePage | undefined {
  return node.kind === "group" ? node.children.map(firstPage).find(Boolean) : (node as OutlinePage);
}

function addPage(page: OutlinePage, places: Map<string, WebPlace>): void {
  const top: WebPlace = { page, fragment: "" };
  const ids: string[] = [];
  const collect = (element: XmlElement): boolean => {
    if (element.attributeList.length === 0) return true;
    const id = element.attr("id");
    if (id !== undefined) ids.push(id);
    if (!hasType(element, "metadata")) return true;
    for (const hidden of element.findAll((inner) => inner.attr("id") !== undefined)) {
      places.set(hidden.attr("id") as string, top);
    }
    return false;
  };
  page.element.walk(collect);
  const pageId = page.element.attr("id") ?? "";
  places.set(pageId, top);

  // Every id that is free is given out before any gets a number, so that a number never takes an author's id.
  // The page's own ids go before those of content that baking brought in, because bookmarks name them.
  const taken = new Set([pageId]);
  const isOwn = (id: string): boolean => id.startsWith(page.id, "auto_".length);
  const collided = [...ids.filter(isOwn), ...ids.filter((id) => !isOwn(id))].filter((id) => {
    const fragment = originOf(id)?.id ?? id;
    if (taken.has(fragment)) return true;
    taken.add(fragment);
    places.set(id, { page, fragment });
    return false;
  });
  const counts = new Map<string, number>();
  for (const id of collided) {
    const base = originOf(id)?.id ?? id;
    let count = counts.get(base) ?? 0;
    while (taken.has(`${base}_${count}`)) count++;
    counts.set(base, count);
    taken.add(`${base}_${count}`);
    places.set(id, { page, fragment: `${base}_${count}` });
  }
}
