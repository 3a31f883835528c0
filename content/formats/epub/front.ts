import { dateOf, type Picture, type PrintBook } from "../../book/index.ts";
import { h, type XmlElement } from "../../xml/index.ts";

export function coverBody(book: PrintBook, cover: Picture): XmlElement {
  const img = h("img", { src: `cover.${cover.extension}`, alt: book.labels.coverOf(book.title), role: "doc-cover" });
  return h("body", { class: "cover", "epub:type": "cover" }, img);
}

export function titleBody(book: PrintBook): XmlElement {
  const { labels, license, imprint, logo } = book;
  const date = dateOf(book);
  const lines = (texts: (string | undefined)[]) => texts.map((text) => text && h("p", {}, text));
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
      lines(imprint.contributors),
      logo &&
        h("p", {}, h("img", { class: "logo", src: `logo.${logo.extension}`, alt: book.publication.publisher ?? "" })),
      lines([imprint.published, ...imprint.copyright, ...imprint.isbns]),
      license.name &&
        h("p", {}, `${labels.license}: `, license.url ? h("a", { href: license.url }, license.name) : license.name),
      h("p", {}, `${labels.version}: ${book.version}`, date && [h("br"), `${labels.revised}: ${date}`]),
      address && h("p", {}, h("a", { href: address }, labels.readOnline)),
      lines([book.brand.footer]),
    ),
  );
}

/** What the brand adds to the book's style sheet. */
export function brandCss({ brand: { colors = {}, fonts = {}, epubCss }, logo }: PrintBook): string[] {
  const titles = 'h1, h2, h3, h4, h5, h6, [role="heading"], [data-type="title"]';
  return [
    logo && "img.logo { max-width: 50%; max-height: 4em; }",
    colors.primary && `${titles} { color: ${colors.primary}; }`,
    colors.accent && `.os-number { color: ${colors.accent}; }`,
    colors.link && `a[href] { color: ${colors.link}; }`,
    fonts.body && `body { font-family: "${fonts.body}", serif; }`,
    fonts.heading && `${titles} { font-family: "${fonts.heading}", sans-serif; }`,
    epubCss,
  ].filter((rule): rule is string => Boolean(rule));
}
