import { UNSTAMPED } from "../../support/stamp.ts";
import type { Collection, TocEntry } from "../source/repository/index.ts";
import { type Content, h, isElement, markPosition, positionOf, type XmlElement, type XmlNode } from "../xml/index.ts";
import { oneLine } from "../xml/text.ts";
import type { ConvertedPage } from "./cnxml/index.ts";
import type { BookIds } from "./ids.ts";
import { licenceName } from "./licence.ts";

const BOOK_ITEM = { itemscope: "itemscope", itemtype: "http://schema.org/Book" };
const ACCESSIBILITY = ["MathML", "LaTeX", "alternativeText", "captions", "structuredNavigation"];

/** The whole-book document round the pages: head, metadata, table of contents, units and chapters. */
export function frameBook(
  collection: Collection,
  slug: string,
  pages: ReadonlyMap<TocEntry, ConvertedPage>,
): XmlElement {
  const { title, language, license, metadata, entries } = collection;
  const revised = metadata.text("revised") || UNSTAMPED.date;
  const credits = {
    author: authorsOf(collection),
    editor: peopleOf(collection, "editor"),
    translator: peopleOf(collection, "translator"),
    "copyright-holder": peopleOf(collection, "licensor"),
    subtitle: [metadata.text("subtitle")],
    description: [metadata.text("abstract")],
  };
  const head = h(
    "head",
    BOOK_ITEM,
    h("title", {}, title),
    h("meta", { itemprop: "inLanguage", "data-type": "language", content: language }),
    ACCESSIBILITY.map((content) => h("meta", { itemprop: "accessibilityFeature", content })),
    h("meta", { itemprop: "dateModified", content: revised }),
    Object.entries(credits).map(([name, all]) => all.map((content) => content && h("meta", { name, content }))),
  );
  const terms = { href: license.url, itemprop: "dc:license,lrmi:useRightsURL", "data-type": "license" };
  const about = metadataBlock(
    title,
    { revised, slug, "cnx-archive-uri": `${collection.uuid}@${metadata.text("version") || UNSTAMPED.version}` },
    h("div", { class: "permissions" }, h("p", { class: "license" }, "Licensed: ", h("a", terms, licenceName(license)))),
  );

  const tocItem = (entry: TocEntry): Content => {
    if (entry.kind !== "page") return h("li", {}, h("span", {}, entry.title), h("ol", {}, entry.entries.map(tocItem)));
    const page = pages.get(entry);
    const link = page && h("a", { href: `#${page.element.attr("id")}` }, titleCopy(page));
    return h("li", { "cnx-archive-uri": `${page?.uuid}@` }, link);
  };
  const part = (entry: TocEntry): Content => {
    if (entry.kind === "page") return [pages.get(entry)?.element, "\n"];
    const heading = h("h1", { "data-type": "document-title" }, entry.title);
    const group = h(
      "div",
      { "data-type": entry.kind },
      metadataBlock(entry.title, { binding: "translucent" }),
      heading,
    );
    const position = positionOf(entry.element);
    return (position ? markPosition(group, position) : group).append("\n", entry.entries.map(part));
  };
  const contents = h("nav", { id: "toc" }, h("ol", {}, entries.map(tocItem)));
  return h(
    "html",
    { lang: language },
    "\n",
    head,
    "\n",
    h("body", BOOK_ITEM, about, "\n", contents, "\n", entries.map(part)),
  );
}

/** OpenStax names them in an attribute, with commas between them. */
function authorsOf(collection: Collection): string[] {
  const named = (collection.root.attr("authors") ?? "").split(/,(?!\s*(?:[JS]r|Inc|Ph\.?D|I{2,3})\b)/);
  const names = named.map((name) => name.trim()).filter(Boolean);
  return names.length > 0 ? names : peopleOf(collection, "author");
}

/** Connexions listed people and organisations, and gave them roles. */
function peopleOf({ metadata }: Collection, type: string): string[] {
  const actors = metadata.fields("actors").flatMap((list) => list.elements());
  const roles = metadata.fields("roles").flatMap((list) => list.elements("role"));
  const ids = roles.filter((role) => role.attr("type") === type).flatMap((role) => role.text().match(/\S+/g) ?? []);
  const names = ids.map((id) => {
    const actor = actors.find((each) => each.attr("userid") === id);
    const field = (name: string): string => oneLine(actor?.child(name));
    return field("fullname") || `${field("firstname")} ${field("surname")}`.trim() || field("shortname");
  });
  return names.filter(Boolean);
}

/** A copy of a page's abstract for its metadata. Take it while the page has its author's ids. */
export function descriptionOf({ element }: ConvertedPage): XmlElement | undefined {
  const abstract = element.elements().find((child) => child.attr("data-type") === "abstract");
  const own = { class: "description", itemprop: "description", "data-type": "description" };
  const description = abstract && h("div", own, abstract.clone().takeChildren());
  for (const inner of description?.findAll(isFootnote) ?? []) inner.remove();
  // The copy is hidden, and is also shown outside the book, where an address inside it would mean nothing.
  for (const link of description?.findAll(({ name }) => name === "a") ?? []) {
    if (!/^[a-z]+:/i.test(link.attr("href") ?? "")) link.replaceWith(link.takeChildren());
  }
  return description;
}

export function addPageMetadata(
  page: ConvertedPage,
  canonicalBook: string,
  description: XmlElement | undefined,
  ids: BookIds,
): void {
  if (description)
    ids.claimAll(
      description.findAll(() => true),
      "",
    );
  const fields = {
    revised: page.revised || UNSTAMPED.date,
    "canonical-book-uuid": page.canonicalBook || canonicalBook,
    "cnx-archive-uri": `${page.uuid}@`,
  };
  page.element.prepend(metadataBlock(titleCopy(page), fields, description), "\n");
}

function metadataBlock(title: Content, fields: Record<string, string>, rest?: Content): XmlElement {
  return h(
    "div",
    { "data-type": "metadata", style: "display: none;" },
    h("h1", { "data-type": "document-title", itemprop: "name" }, title),
    Object.entries(fields).map(([type, value]) => h("span", { "data-type": type, "data-value": value })),
    rest,
  );
}

/** The page's title with its markup, but without what may stand only once: ids, links, footnotes, index terms. */
function titleCopy({ element }: ConvertedPage): Content {
  const copy = (node: XmlNode): Content => {
    if (!isElement(node)) return node.clone();
    if (isFootnote(node)) return undefined;
    const content = node.children.map(copy);
    if (node.name === "a" || node.attr("data-type") === "term") return content;
    return node.clone().setAttr("id", undefined).replaceChildren(content);
  };
  return element
    .elements()
    .find((child) => child.attr("data-type") === "document-title")
    ?.children.map(copy);
}

function isFootnote(element: XmlElement): boolean {
  return element.attr("role") === "doc-noteref" || element.attr("role") === "doc-footnote";
}
