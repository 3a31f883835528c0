import { readFileSync } from "node:fs";
import { assetPath } from "../../schemas/assets.ts";
import type { Report } from "../diagnostics/index.ts";
import { type Book, type BookSource, drawCover, openBook, type Picture, WEB_PICTURES } from "../formats/index.ts";
import { Sheets } from "../formats/sheets.ts";
import { XML_DECLARATION, zip } from "../formats/zip.ts";
import { h, NS, serialize, type XmlElement } from "../xml/index.ts";
import { accessibilityOf, Census } from "./accessibility.ts";
import { coverBody, titleBody } from "./front.ts";
import { navigationBody, olderNavigation } from "./navigation.ts";
import { CONTAINER, type Item, identifierOf, NCX_TYPE, packageDocument } from "./package.ts";
import { PageWriter } from "./page.ts";
import { selfContainedSvg } from "./svg.ts";

export function makeEpub(source: BookSource, report: Report): Uint8Array {
  const book = openBook(source, { name: "EPUB", pictureTypes: WEB_PICTURES, screenReaderText: true }, report);
  const sheets = new Sheets(book);
  const census = new Census();
  const pages = sheets.all.map((sheet) => {
    const body = new PageWriter(book, sheets, sheet).body();
    const formulasBefore = census.formulas;
    census.add(body);
    const properties = census.formulas > formulasBefore ? "mathml" : undefined;
    return { ...documentItem(book, `pages/${sheet.name}.xhtml`, sheet.page.title, body), properties };
  });
  const cover = book.cover ?? drawCover(book);
  const items: Item[] = [
    documentItem(book, "cover.xhtml", book.labels.cover, coverBody(book, cover)),
    documentItem(book, "title.xhtml", book.title, titleBody(book)),
    { ...documentItem(book, "nav.xhtml", book.contentsTitle, navigationBody(book, sheets)), properties: "nav" },
    ...pages,
    { path: "toc.ncx", type: NCX_TYPE, data: XML_DECLARATION + olderNavigation(book, sheets, identifierOf(book)) },
    { path: "book.css", type: "text/css", data: styleSheet() },
    { ...pictureItem("cover", cover), properties: "cover-image" },
    ...[...book.pictures.values()].map((picture) => pictureItem(`pictures/${picture.name}`, picture)),
  ];
  return zip([
    // As bytes, because it must not be compressed.
    ["mimetype", Buffer.from("application/epub+zip")],
    ["META-INF/container.xml", XML_DECLARATION + CONTAINER],
    ["EPUB/package.opf", XML_DECLARATION + packageDocument(book, items, accessibilityOf(book, census))],
    ...items.map(({ path, data }) => [`EPUB/${path}`, data] as const),
  ]);
}

function documentItem({ language }: Book, path: string, title: string, body: XmlElement): Item {
  const href = path.includes("/") ? "../book.css" : "book.css";
  const head = h("head", {}, h("title", {}, title), h("link", { rel: "stylesheet", type: "text/css", href }));
  const html = serialize(h("html", { lang: language, "xml:lang": language }, head, body), {
    prefixes: { epub: NS.epub },
  });
  return { path, type: "application/xhtml+xml", data: `${XML_DECLARATION}<!DOCTYPE html>\n${html}`, inSpine: true };
}

function pictureItem(stem: string, { type, extension, read }: Picture): Item {
  return { path: `${stem}.${extension}`, type, data: extension === "svg" ? selfContainedSvg(read()) : read() };
}

function styleSheet(): string {
  return ["text", "blocks", "math", "apparatus"]
    .map((name) => readFileSync(assetPath(`content/epub/styles/${name}.css`), "utf8"))
    .join("\n");
}
