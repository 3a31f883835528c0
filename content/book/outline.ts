import { slugify } from "../../support/slug.ts";
import { uuid5 } from "../../support/uuid.ts";
import { BookError } from "../diagnostics/index.ts";
import type { XmlElement } from "../xml/index.ts";
import { isGroup, isPage, metadataOf, metadataValue } from "./baked.ts";
import { contentsMissing } from "./problems.ts";
import { plainText } from "./text.ts";

/** An entry of a baked book's table of contents. */
export interface OutlineNode {
  /** The author's UUID for a page, else one that follows from the node's place. */
  id: string;
  slug: string;
  kind: "page" | "composite-page" | "group";
  /** The page, unit or chapter. A group without pages may have none. */
  element: XmlElement | undefined;
  /** The `a` or `span` in the table of contents, whose content is the title with its number. */
  label: XmlElement;
  /** The title as plain text, without its number. */
  title: string;
  /** Such as "3.1" or "A". */
  number: string | undefined;
  tocType: string | undefined;
  tocTargetType: string | undefined;
  children: OutlineNode[];
}

export interface OutlinePage extends OutlineNode {
  element: XmlElement;
  /** An earlier page whose slug this one would have had. Its own then ends in a number. */
  twin?: OutlinePage;
}

export interface Outline {
  id: string;
  version: string;
  slug: string;
  title: string;
  language: string;
  revised: string;
  license: { url: string; name: string };
  toc: XmlElement;
  children: OutlineNode[];
  /** In reading order. */
  pages: OutlinePage[];
  /** Pages of the book that its table of contents leaves out. */
  unlisted: XmlElement[];
}

/** How a title is read for an address: "Chapter 3" gives "3". */
const ADDRESSED = { literal: true, without: (element: XmlElement): boolean => element.hasClass("os-part-text") };

/** The outline of a baked or linked book, web or print, with the ids and slugs of its web pages. */
export function outlineOf(html: XmlElement): Outline {
  const body = html.child("body");
  const toc = body?.find((element) => element.name === "nav" && element.attr("id") === "toc");
  if (!body || !toc) throw new BookError(contentsMissing(html));
  const [id = "", version = ""] = (metadataValue(body, "cnx-archive-uri") ?? "").split("@");
  const { targets, pageElements } = findParts(body);
  const children = readList(toc.child("ol"), targets);
  const pages: OutlinePage[] = [];
  name(children, id, undefined, new Set(), pages);
  separateTwins(pages);
  const listed = new Set(pages.map((page) => page.element));
  const license = metadataOf(body, "license");
  const language = html.child("head")?.find((element) => element.attr("data-type") === "language");
  return {
    id,
    version,
    slug: metadataValue(body, "slug") ?? "",
    title: titleOf(body) ?? "",
    language: html.attr("lang") || language?.attr("content") || "en",
    revised: metadataValue(body, "revised") ?? "",
    license: { url: license?.attr("href") ?? "", name: license ? plainText(license) : "" },
    toc,
    children,
    pages,
    unlisted: pageElements.filter((page) => !listed.has(page)),
  };
}

/** What the table of contents can point at. It never looks inside a page, so it takes no time. */
function findParts(body: XmlElement): { targets: Map<string, XmlElement>; pageElements: XmlElement[] } {
  const targets = new Map<string, XmlElement>();
  const pageElements: XmlElement[] = [];
  body.walk((element) => {
    const id = element.attr("id");
    if (id !== undefined && !targets.has(id)) targets.set(id, element);
    if (!isPage(element)) return element.name !== "nav";
    pageElements.push(element);
    return false;
  });
  return { targets, pageElements };
}

function readList(list: XmlElement | undefined, targets: Map<string, XmlElement>): OutlineNode[] {
  return (list?.elements("li") ?? []).flatMap((item) => {
    const label = item.elements().find((child) => child.name !== "ol");
    if (!label) return [];
    const children = readList(item.child("ol"), targets);
    const target = targets.get(label.attr("href")?.slice(1) ?? "");
    const page = target && isPage(target) ? target : undefined;
    // A unit's entry points nowhere, so a group is also found through what it holds.
    const element = page ?? target?.closest(isGroup) ?? children[0]?.element?.parent?.closest(isGroup);
    const number = label.find((part) => part.hasClass("os-number"));
    const node: OutlineNode = {
      id: "",
      slug: "",
      kind: page ? (page.attr("data-type") as "page" | "composite-page") : "group",
      element,
      label,
      title: titleOf(element) ?? plainText(label.find((part) => part.hasClass("os-text")) ?? label, { literal: true }),
      number: (number && plainText(number, ADDRESSED)) || undefined,
      tocType: item.attr("data-toc-type"),
      tocTargetType: item.attr("data-toc-target-type"),
      children,
    };
    return [node];
  });
}

function name(
  nodes: OutlineNode[],
  parentId: string,
  outerNumber: string | undefined,
  taken: Set<string>,
  pages: OutlinePage[],
): void {
  for (const node of nodes) {
    node.id = node.kind === "page" ? pageUuid(node.element as XmlElement) : generatedId(node, parentId, taken);
    const words = plainText(node.label, ADDRESSED);
    const lead = node.number === undefined ? (outerNumber ?? "") : "";
    node.slug = slugify(`${lead} ${slugify(words) || node.id.slice(0, 8)}`);
    if (node.kind !== "group") pages.push(node as OutlinePage);
    name(node.children, node.id, node.number ?? outerNumber, taken, pages);
  }
}

/**
 * An answer key has a page for each page outside the chapters, with the same title and no number. The key's own title
 * tells the two apart. Any other pair with one slug is the book's error, which a build may be told to pass over.
 */
function separateTwins(pages: OutlinePage[]): void {
  const bySlug = new Map<string, OutlinePage>();
  for (const page of pages) {
    const group = page.element.parent;
    if (bySlug.has(page.slug) && group?.attr("data-type") === "composite-chapter") {
      page.slug = slugify(`${titleOf(group) ?? ""} ${page.slug}`);
    }
    const twin = bySlug.get(page.slug);
    if (twin) {
      let copy = 2;
      while (pages.some(({ slug }) => slug === `${twin.slug}-${copy}`)) copy++;
      Object.assign(page, { twin, slug: `${twin.slug}-${copy}` });
    }
    bySlug.set(page.slug, page);
  }
}

function pageUuid(page: XmlElement): string {
  const uri = metadataValue(page, "cnx-archive-uri") ?? page.attr("id") ?? "";
  return uri.replace(/^page_|@.*$/g, "");
}

/** Two chapters of one title would share an id, and their generated pages a file, so a later one counts on. */
function generatedId({ element, title }: OutlineNode, parentId: string, taken: Set<string>): string {
  const written = metadataOf(element, "document-title")?.text();
  const key = element?.attr("data-uuid-key") || element?.attr("class") || written || title;
  let id = uuid5(parentId, key);
  for (let copy = 2; taken.has(id); copy++) id = uuid5(parentId, `${key}~${copy}`);
  taken.add(id);
  return id;
}

function titleOf(owner: XmlElement | undefined): string | undefined {
  const title = metadataOf(owner, "document-title");
  return (title && plainText(title, { literal: true })) || undefined;
}
