import { allParts, type Part, type PrintBook } from "../../book/index.ts";
import type { Sheets } from "../../book/sheets.ts";
import { createElement, h, serialize, type XmlElement } from "../../xml/index.ts";
import { kindOf, matterOf } from "./roles.ts";

interface Entry {
  title: string;
  href: string;
  entries: Entry[];
}

function hrefOf(part: Part, sheets: Sheets): string | undefined {
  const target = sheets.target(`#${part.element.attr("id")}`);
  if (!target) return undefined;
  const atTop = (target.sheet.opens[0] ?? target.sheet.page) === part;
  return `pages/${encodeURIComponent(target.sheet.name)}.xhtml${atTop ? "" : `#${target.name}`}`;
}

function entriesOf(parts: Part[], sheets: Sheets): Entry[] {
  return parts.flatMap((part) => {
    const href = hrefOf(part, sheets);
    return href ? [{ title: part.title, href, entries: entriesOf(part.parts, sheets) }] : [];
  });
}

function contentsOf(book: PrintBook, sheets: Sheets): Entry[] {
  return [{ title: book.labels.titlePage, href: "title.xhtml", entries: [] }, ...entriesOf(book.parts, sheets)];
}

/** The table of contents, which is also a page of the book, and the landmarks. */
export function navigationBody(book: PrintBook, sheets: Sheets): XmlElement {
  const list = (entries: Entry[]): XmlElement | false =>
    entries.length > 0 &&
    h(
      "ol",
      {},
      entries.map(({ title, href, entries }) => h("li", {}, h("a", { href }, title), list(entries))),
    );
  const { labels } = book;
  const start = allParts(book.parts).find((part) => matterOf(part) === "bodymatter");
  const index = book.pages.find((page) => kindOf(page) === "index");
  const landmarks = [
    ["cover", "cover.xhtml", labels.cover],
    ["titlepage", "title.xhtml", labels.titlePage],
    ["toc", "nav.xhtml#toc", book.contentsTitle],
    ["bodymatter", start && hrefOf(start, sheets), labels.startOfContent],
    ["index", index && hrefOf(index, sheets), index?.title],
  ].map(([type, href, title]) => href && h("li", {}, h("a", { "epub:type": type, href }, title)));
  return h(
    "body",
    { "epub:type": "frontmatter" },
    h(
      "nav",
      { id: "toc", "epub:type": "toc", role: "doc-toc" },
      h("h1", {}, book.contentsTitle),
      list(contentsOf(book, sheets)),
    ),
    h("nav", { "epub:type": "landmarks", hidden: "hidden" }, h("ol", {}, landmarks)),
  );
}

/** The same contents for readers that know only EPUB 2. */
export function olderNavigation(book: PrintBook, sheets: Sheets, identifier: string): string {
  const ncx = createElement.bind(undefined, "http://www.daisy.org/z3986/2005/ncx/");
  let count = 0;
  const point = ({ title, href, entries }: Entry): XmlElement =>
    ncx(
      "navPoint",
      { id: `point-${++count}` },
      ncx("navLabel", {}, ncx("text", {}, title)),
      ncx("content", { src: href }),
      entries.map(point),
    );
  return serialize(
    ncx(
      "ncx",
      { version: "2005-1", "xml:lang": book.language },
      ncx("head", {}, ncx("meta", { name: "dtb:uid", content: identifier })),
      ncx("docTitle", {}, ncx("text", {}, book.title)),
      ncx("navMap", {}, contentsOf(book, sheets).map(point)),
    ),
  );
}
