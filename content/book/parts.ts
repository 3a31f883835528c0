import { h, type XmlElement } from "../xml/index.ts";
import { isHeading, typeOf } from "./markup.ts";
import { plainText } from "./text.ts";

const KINDS = ["unit", "chapter", "composite-chapter", "page", "composite-page"] as const;

/** A unit, a chapter or a page. The composite ones were made by the style: an answer key, a glossary. */
export interface Part {
  kind: (typeof KINDS)[number];
  /** It always has an id. For a unit or chapter, the elements of its parts are among its children. */
  element: XmlElement;
  /** The heading, where it stands in `element`. On a chapter's first page that may be below a picture. */
  heading: XmlElement;
  /** The heading as one line: "1.2 Sampling". */
  title: string;
  /** As in the web archive. */
  slug: string;
  parent: Part | undefined;
  parts: Part[];
}

/** A node of the `tree` in the baked metadata. */
export interface OutlineNode {
  id: string;
  slug: string;
  contents?: OutlineNode[];
}

export function isPage(part: Part): boolean {
  return part.kind === "page" || part.kind === "composite-page";
}

export function isPartElement(element: XmlElement): boolean {
  return (KINDS as readonly unknown[]).includes(typeOf(element));
}

/** The parts and all those in them, in reading order. */
export function allParts(parts: readonly Part[]): Part[] {
  return parts.flatMap((part) => [part, ...allParts(part.parts)]);
}

/** Reads the parts in `container`, and takes their hidden metadata out of the tree. */
export function readParts(container: XmlElement, outline: readonly OutlineNode[], parent?: Part): Part[] {
  const elements = partElements(container);
  const nodes = pair(elements, outline);
  return elements.map((element, index) => {
    const kind = typeOf(element) as Part["kind"];
    const node = nodes[index];
    const slug = node?.slug ?? `${parent?.slug ?? "part"}-${index + 1}`;
    if (!element.attr("id")) element.setAttr("id", `${parent?.element.attr("id") ?? "nisaba-part"}-${index + 1}`);
    const heading = takeHeading(element);
    const part: Part = { kind, element, heading, title: plainText(heading) || slug, slug, parent, parts: [] };
    if (!isPage(part)) part.parts = readParts(element, node?.contents ?? [], part);
    return part;
  });
}

function partElements(container: XmlElement): XmlElement[] {
  return container.elements().flatMap((child) => (isPartElement(child) ? [child] : partElements(child)));
}

/** An author's page is known by its UUID. The ids of the others are made from their place, so they pair up in order. */
function pair(elements: XmlElement[], outline: readonly OutlineNode[]): (OutlineNode | undefined)[] {
  const byUuid = new Map(outline.map((node) => [node.id.split("@")[0], node]));
  const known = elements.map((element) => byUuid.get(element.attr("id")?.replace(/^page_/, "")));
  const taken = new Set(known);
  const others = outline.filter((node) => !taken.has(node));
  return known.map((node) => node ?? others.shift());
}

function takeHeading(element: XmlElement): XmlElement {
  const isTitle = (candidate: XmlElement): boolean => typeOf(candidate) === "document-title";
  const metadata = element.elements().filter((child) => typeOf(child) === "metadata");
  for (const block of metadata) block.remove();
  const own = element.elements().filter((child) => !isPartElement(child));
  // A page that the style made inside a chapter of its own making has a plain title, and the titles of sections below it.
  const plain = own.slice(0, 1).find(isHeading);
  const shown =
    own.find(isTitle) ??
    (typeOf(element) === "page" ? undefined : plain) ??
    own.map((child) => child.find(isTitle)).find(Boolean) ??
    plain;
  if (shown) return shown.setAttr("data-type", "document-title");
  const heading = h("h2", { "data-type": "document-title" }, metadata[0]?.find(isTitle)?.takeChildren());
  element.prepend(heading);
  return heading;
}
