import { dateOf, type Picture, type PrintBook } from "../../book/index.ts";
import { h, type XmlElement } from "../../xml/index.ts";

export function coverBody(book: PrintBook, cover: Picture): XmlElement {
  const img = h("img", { src: `cover.${cover.extension}`, alt: book.labels.coverOf(book.title), role: "doc-cover" });
  return h("body", { class: "cover", "epub:type": "cover" }, img);
}

export function titleBody(book: PrintBook): XmlElement {
  const { labels, license } = book;
  const address = book.pages[0] && book.addressOf(book.pages[0]);
  return h(
    "body",
    { "epub:type": "frontmatter" },
    h(
      "section",
      { class: "title-page", "epub:type": "titlepage" },
      h("h1", {}, book.title),
      book.subtitle && h("p", {}, h("em", {}, book.subtitle)),
      book.authors && h("p", {}, h("strong", {}, book.authors)),
      license.name &&
        h("p", {}, `${labels.license}: `, license.url ? h("a", { href: license.url }, license.name) : license.name),
      h("p", {}, `${labels.version}: ${book.version}`, h("br"), `${labels.revised}: ${dateOf(book)}`),
      address && h("p", {}, h("a", { href: address }, labels.readOnline)),
    ),
  );
}
