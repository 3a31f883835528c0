import { readFileSync } from "node:fs";
import { assetPath } from "../../../support/assets.ts";
import { XML_DECLARATION, zip } from "../../../support/zip.ts";
import {
  type BookSource,
  drawCover,
  type FormatTraits,
  openBook,
  type Picture,
  type PrintBook,
  WEB_PICTURES,
} from "../../book/index.ts";
import { Sheets } from "../../book/sheets.ts";
import type { Report } from "../../diagnostics/index.ts";
import { h, NS, serialize, type XmlElement, XmlError } from "../../xml/index.ts";
import { accessibilityOf, Census } from "./accessibility.ts";
import { brandCss, coverBody, titleBody } from "./front.ts";
import { navigationBody, olderNavigation } from "./navigation.ts";
import { CONTAINER, type Item, identifierOf, NCX_TYPE, packageDocument } from "./package.ts";
import { PageWriter } from "./page.ts";
import { svgMalformed } from "./problems.ts";
import { selfContainedSvg } from "./svg.ts";

export const EPUB: FormatTraits = {
  name: "EPUB",
  pictureTypes: WEB_PICTURES,
  shows: ["math-background", "math-direction"],
  screenReaderText: true,
};

export function makeEpub(source: BookSource, report: Report): Uint8Array {
  const book = openBook(source, EPUB, report);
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
  const pictureItem = (stem: string, picture: Picture): Item => ({
    path: `${stem}.${picture.extension}`,
    type: picture.type,
    data: pictureData(picture, source, report),
  });
  const items: Item[] = [
    documentItem(book, "cover.xhtml", book.labels.cover, coverBody(book, cover)),
    documentItem(book, "title.xhtml", book.title, titleBody(book)),
    { ...documentItem(book, "nav.xhtml", book.contentsTitle, navigationBody(book, sheets)), properties: "nav" },
    ...pages,
    { path: "toc.ncx", type: NCX_TYPE, data: XML_DECLARATION + olderNavigation(book, sheets, identifierOf(book)) },
    { path: "book.css", type: "text/css", data: [styleSheet(), ...brandCss(book)].join("\n") },
    { ...pictureItem("cover", cover), properties: "cover-image" },
    ...(book.logo ? [pictureItem("logo", book.logo)] : []),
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

function documentItem({ language, direction }: PrintBook, path: string, title: string, body: XmlElement): Item {
  const href = path.includes("/") ? "../book.css" : "book.css";
  const head = h("head", {}, h("title", {}, title), h("link", { rel: "stylesheet", type: "text/css", href }));
  const html = serialize(
    h("html", { lang: language, "xml:lang": language, dir: direction === "rtl" && direction }, head, body),
    {
      prefixes: { epub: NS.epub },
    },
  );
  return { path, type: "application/xhtml+xml", data: `${XML_DECLARATION}<!DOCTYPE html>\n${html}`, inSpine: true };
}

function pictureData(picture: Picture, source: BookSource, report: Report): string | Uint8Array {
  const bytes = picture.read();
  try {
    return picture.extension === "svg" ? selfContainedSvg(bytes) : bytes;
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    const img = source.root.find((element) => element.attr("src")?.endsWith(picture.name) ?? false);
    const name = source.resources[picture.name]?.original_name ?? picture.name;
    report(svgMalformed(img, { picture: name, reason: `Line ${error.position.line}: ${error.reason}` }));
    return bytes;
  }
}

function styleSheet(): string {
  return ["text", "blocks", "math", "apparatus", "house"]
    .map((name) => readFileSync(assetPath(`content/formats/epub/styles/${name}.css`), "utf8"))
    .join("\n");
}
