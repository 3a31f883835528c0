import { hasDate, momentOf, type PrintBook } from "../../book/index.ts";
import { bareIsbn } from "../../source/publication/index.ts";
import { createElement, serialize } from "../../xml/index.ts";

export interface Item {
  /** From the folder of the package document. */
  path: string;
  type: string;
  data: string | Uint8Array;
  properties?: string | undefined;
  /** Whether it is read in turn. The order of the items is the reading order. */
  inSpine?: boolean;
}

export const CONTAINER = `<container xmlns="urn:oasis:names:tc:opendocument:xmlns:container" version="1.0">
<rootfiles><rootfile full-path="EPUB/package.opf" media-type="application/oebps-package+xml"/></rootfiles>
</container>`;

export const NCX_TYPE = "application/x-dtbncx+xml";

const DC = "http://purl.org/dc/elements/1.1/";
const opf = createElement.bind(undefined, "http://www.idpf.org/2007/opf");
const dc = createElement.bind(undefined, DC);

export function identifierOf(book: PrintBook): string {
  return `urn:uuid:${book.id}`;
}

export function packageDocument(
  book: PrintBook,
  items: Item[],
  properties: [property: string, value: string][],
): string {
  const idOf = (index: number): string => `item-${index + 1}`;
  const dir = book.direction === "rtl" && "rtl";
  const rights = [...book.imprint.copyright, [book.license.name, book.license.url].filter(Boolean).join(", ")]
    .join(" ")
    .trim();
  const { people, publication } = book;
  const refine = (id: string, property: string, value: string, scheme?: string) =>
    opf("meta", { refines: `#${id}`, property, scheme }, value);
  const credit = (element: string, role: string, names: string[]) =>
    names.map((name, index) => [
      dc(element, { id: `${role}-${index + 1}` }, name),
      refine(`${role}-${index + 1}`, "role", role, "marc:relators"),
    ]);
  const metadata = [
    dc("identifier", { id: "book-id" }, identifierOf(book)),
    publication.isbn?.epub && dc("identifier", {}, `urn:isbn:${bareIsbn(publication.isbn.epub)}`),
    dc("title", { id: book.subtitle ? "title" : undefined }, book.title),
    book.subtitle && [
      refine("title", "title-type", "main"),
      dc("title", { id: "subtitle" }, book.subtitle),
      refine("subtitle", "title-type", "subtitle"),
    ],
    credit("creator", "aut", people.authors.length === 0 && book.openstax ? ["OpenStax Authors"] : people.authors),
    credit("contributor", "edt", people.editors),
    credit("contributor", "trl", people.translators),
    credit("contributor", "cph", people.holders),
    publication.publisher && dc("publisher", {}, publication.publisher),
    publication.year && dc("date", {}, publication.year),
    publication.edition && opf("meta", { property: "schema:bookEdition" }, publication.edition),
    book.description && dc("description", {}, book.description),
    dc("language", {}, book.language),
    rights && dc("rights", {}, rights),
    // A package must have this date, even if it is not known. The year of publication is then better than 1970.
    [
      ["dcterms:modified", hasDate(book) || !publication.year ? momentOf(book) : `${publication.year}-01-01T00:00:00Z`],
      ["schema:version", book.version],
      ...properties,
    ].map(([property, value]) => opf("meta", { property }, value)),
    opf("meta", { name: "cover", content: idOf(items.findIndex((item) => item.properties === "cover-image")) }),
  ];
  const manifest = items.map(({ path, type, properties }, index) =>
    opf("item", { id: idOf(index), href: encodeURI(path), "media-type": type, properties }),
  );
  const spine = items.map((item, index) => item.inSpine && opf("itemref", { idref: idOf(index) }));
  const root = opf(
    "package",
    { version: "3.0", "unique-identifier": "book-id", "xml:lang": book.language, dir },
    opf("metadata", {}, metadata),
    opf("manifest", {}, manifest),
    opf(
      "spine",
      { toc: idOf(items.findIndex((item) => item.type === NCX_TYPE)), "page-progression-direction": dir },
      spine,
    ),
  );
  return serialize(root, { prefixes: { dc: DC } });
}
