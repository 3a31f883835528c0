import type { BakedMetadata } from "../../../schemas/hand-offs/baked-metadata.ts";
import type { BookMetadata, PageFields } from "../../../schemas/web.ts";
import { bookOf, pageHref, percentDecode, STYLE_HREF } from "../../../support/web-names.ts";
import { hasType, ID_LISTS, unlink } from "../../book/baked.ts";
import { type Outline, type OutlineNode, type OutlinePage, outlineOf } from "../../book/outline.ts";
import { placesOf, type WebPlace } from "../../book/places.ts";
import type { Report } from "../../diagnostics/index.ts";
import { h, POSITION_ATTRIBUTE, type XmlElement } from "../../xml/index.ts";
import { serializeFile } from "../../xml/serialize.ts";
import { UnreadRun } from "../../xml/unread.ts";
import type { Marks } from "../../xml/watch.ts";
import { linkOutsidePages } from "./problems.ts";

export interface DisassembledPage {
  fields: PageFields;
  /** The page as a document of its own. */
  html: XmlElement;
}

export interface DisassembledBook {
  book: BookMetadata;
  /** The table of contents as a document of its own. */
  toc: XmlElement;
  pages: DisassembledPage[];
}

/** Takes a linked book apart into its web pages. The tree is used up. */
export function disassemble(html: XmlElement, metadata: BakedMetadata, report: Report): DisassembledBook {
  const outline = outlineOf(html);
  const places = placesOf(outline);
  const pages = outline.pages.map((page) => {
    const written = metadata[`${page.id}@`];
    const fields: PageFields = {
      slug: page.slug,
      title: page.title,
      abstract: written && "abstract" in written ? written.abstract : null,
      id: page.id,
      revised: written?.revised ?? outline.revised,
      noindex: page.element.hasClass("noindex"),
    };
    localize(page, outline, places, report);
    return { fields, html: documentOf(page.title, page.element, outline) };
  });
  linkContents(outline.children, outline);
  outline.toc.walk((element) => element.setAttr(POSITION_ATTRIBUTE, undefined));
  outline.toc.setAttr(POSITION_ATTRIBUTE, undefined);
  const tocTitle = outline.toc.child("h1")?.text().trim() || outline.title;
  return { book: bookOf(metadata), toc: documentOf(tocTitle, outline.toc, outline), pages };
}

/** MathML gets no prefix, because readers put a page's content into HTML, which knows none. */
export function writeDocument(html: XmlElement, marks?: Marks): Buffer {
  return serializeFile(html, {}, marks);
}

function documentOf(title: string, content: XmlElement, { language }: Outline): XmlElement {
  const head = h(
    "head",
    {},
    h("title", {}, title),
    h("link", { rel: "stylesheet", type: "text/css", href: STYLE_HREF }),
  );
  return h("html", { lang: language, "xml:lang": language }, head, h("body", {}, content));
}

function localize(page: OutlinePage, outline: Outline, places: Map<string, WebPlace>, report: Report): void {
  const hidden: XmlElement[] = [];
  const marked = [page.element];
  const localId = (id: string): string => places.get(id)?.fragment || id;
  const unmarkRuns = ({ children }: XmlElement): void => {
    for (const child of children) if (child instanceof UnreadRun) child.removeAttribute(POSITION_ATTRIBUTE);
  };
  unmarkRuns(page.element);
  page.element.walk((element) => {
    const list = element.attributeList;
    unmarkRuns(element);
    if (list.length === 0) return true;
    if (hasType(element, "metadata")) {
      hidden.push(element);
      return false;
    }
    for (let i = 0; i < list.length; i += 2) {
      const [name, value] = [list[i] as string, list[i + 1] as string];
      if (name === "id") list[i + 1] = localId(value);
      else if (name === POSITION_ATTRIBUTE) marked.push(element);
      else if (ID_LISTS.has(name)) list[i + 1] = value.replace(/\S+/g, localId);
    }
    const href = element.attr("href");
    if (!href?.startsWith("#") || href === "#") return true;
    const place = places.get(href.slice(1)) ?? places.get(percentDecode(href.slice(1)));
    if (place) pointAt(element, place, page, outline);
    else {
      report(linkOutsidePages(element, { id: href.slice(1) }));
      unlink(element);
    }
    return true;
  });
  for (const element of hidden) element.remove();
  // Positions go last, since a warning takes its place from the elements round it.
  for (const element of marked) element.setAttr(POSITION_ATTRIBUTE, undefined);
}

function pointAt(link: XmlElement, place: WebPlace, from: OutlinePage, outline: Outline): void {
  const { page } = place;
  if (page === from) {
    link.setAttr("href", `#${place.fragment || page.element.attr("id")}`);
    return;
  }
  // A style names a page's title after the page, and a link to it means the page.
  const fragment = place.fragment.startsWith(`page_${page.id}_`) ? "" : place.fragment;
  link.setAttr("href", pageHref(outline, page.id, fragment)).setAttr("data-page-slug", page.slug);
  link.setAttr("data-page-uuid", page.id).setAttr("data-page-fragment", fragment);
}

function linkContents(nodes: OutlineNode[], outline: Outline): void {
  for (const { kind, label, id, children } of nodes) {
    if (kind === "group") unlink(label);
    else label.setAttr("href", pageHref(outline, id));
    linkContents(children, outline);
  }
}
