import { NS, POSITION_ATTRIBUTE, type XmlElement } from "../xml/index.ts";
import { hasType } from "./baked.ts";
import type { Outline, OutlineNode, OutlinePage } from "./outline.ts";

/** Where something of the baked book is found on the web. */
export interface WebPlace {
  page: OutlinePage;
  /** Its id there. It is empty for the top of the page. */
  fragment: string;
}

const PREFIXED_ID = /^auto_(?:page_)?([^_]+)_(.+)$/s;

/** The page that an element was written in and the id that it had there, from its id in the whole book. */
export function originOf(bakedId: string): { page: string; id: string } | undefined {
  const [, page, id] = PREFIXED_ID.exec(bakedId) ?? [];
  return page && id ? { page, id } : undefined;
}

/** The ids of a book, each with what tells its element from all others under any id: its kind and its place in the CNXML. */
export function identitiesOf(root: XmlElement): Map<string, string> {
  const identities = new Map<string, string>();
  root.walk((element) => {
    const id = element.attr("id");
    const position = id && element.attr(POSITION_ATTRIBUTE);
    if (position) identities.set(id, `${element.attr("data-type") ?? element.name} ${position}`);
    return element.ns !== NS.mathml;
  });
  return identities;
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
  const pageId = page.element.attr("id") ?? "";
  const freeId = idsInTurn(pageId);
  places.set(pageId, top);
  page.element.walk((element) => {
    if (element.attributeList.length === 0) return true;
    if (hasType(element, "metadata")) {
      for (const hidden of element.findAll((inner) => inner.attr("id") !== undefined)) {
        places.set(hidden.attr("id") as string, top);
      }
      return false;
    }
    const id = element.attr("id");
    if (id !== undefined) places.set(id, { page, fragment: freeId(originOf(id)?.id ?? id) });
    return true;
  });
}

/**
 * A generated page gathers ids from many pages. The first `a` stays `a`, and a later one gets the page's counter,
 * which starts at 0 and rises only when that is taken too. Readers' bookmarks hold these ids.
 */
function idsInTurn(reserved: string): (wanted: string) => string {
  const taken = new Set([reserved]);
  let counter = 0;
  return (wanted) => {
    if (taken.has(wanted)) while (taken.has(`${wanted}${counter}`)) counter++;
    const id = taken.has(wanted) ? `${wanted}${counter}` : wanted;
    taken.add(id);
    return id;
  };
}
