import { CARTRIDGE } from "../../../schemas/cartridge.ts";
import { XML_DECLARATION, zip } from "../../../support/zip.ts";
import { type BookSource, type FormatTraits, openBook, type Picture, type PrintBook } from "../../book/index.ts";
import { Sheets } from "../../book/sheets.ts";
import { BookError, type Report } from "../../diagnostics/index.ts";
import { createElement, serialize } from "../../xml/index.ts";
import { questionBank } from "./bank.ts";
import { HtmlWriter, picturePath } from "./html.ts";
import { identifier, manifestOf, type Resource } from "./manifest.ts";
import { onSite, pagePath, writePage } from "./pages.ts";
import { noPageUrl } from "./problems.ts";
import { type Answers, questionsOf } from "./questions.ts";

/** Platforms may refuse SVG, which can hold scripts. */
export const IMSCC: FormatTraits = {
  name: "IMSCC",
  pictureTypes: ["image/jpeg", "image/png", "image/gif"],
  shows: ["math-background", "math-direction"],
};

/** A Common Cartridge with the book's pages, their pictures, and a bank of its questions. */
export function makeCartridge(source: BookSource, answers: Answers, report: Report): Uint8Array {
  const book = openBook(source, IMSCC, report);
  const sheets = new Sheets(book);
  const pictures = new Set<Picture>();
  const pictureId = ({ name }: Picture): string => identifier("picture", name);
  const use = (used: Set<Picture>): string[] => [...used].map((picture) => pictures.add(picture) && pictureId(picture));
  // Writing a list puts its marks into its items, where they would join the choices.
  const bank = bankOf(book, sheets, answers, use);
  const pages = sheets.all.map((sheet): Resource => {
    const { html, pictures: shown } = writePage(book, sheets, sheet);
    const own = identifier("page", book.id, sheet.page.element.attr("id") ?? "");
    return {
      identifier: own,
      type: CARTRIDGE.webContent,
      file: pagePath(sheet),
      data: html,
      needs: use(shown),
      page: sheet.page,
    };
  });
  const files = [...pictures].map((picture) => ({
    identifier: pictureId(picture),
    type: CARTRIDGE.webContent,
    file: picturePath(picture),
    data: picture.read(),
  }));
  return pack(book, [...pages, ...bank, ...files]);
}

/** Version 1.1 allows one bank. */
function bankOf(
  book: PrintBook,
  sheets: Sheets,
  answers: Answers,
  use: (pictures: Set<Picture>) => string[],
): Resource[] {
  const questions = questionsOf(book, answers);
  if (questions.length === 0) return [];
  const writer = new HtmlWriter({
    book,
    base: "$IMS-CC-FILEBASE$../",
    idOf: () => undefined,
    levelOf: () => 3,
    addressOf: (href) => (href.startsWith("#") ? onSite(book, sheets, href) : href),
  });
  const data = XML_DECLARATION + questionBank(book.id, questions, writer);
  return [
    {
      identifier: identifier("questions", book.id),
      type: CARTRIDGE.questionBank,
      file: "questions/bank.xml",
      data,
      needs: use(writer.pictures),
    },
  ];
}

/** The same modules, with a link to the published site in place of each page. */
export function makeThinCartridge(source: BookSource): Uint8Array {
  // What a page could not hold is no loss here.
  const book = openBook(source, IMSCC, () => undefined);
  const links = new Sheets(book).all.map(({ page, name }): Resource => {
    const href = book.addressOf(page);
    if (!href) throw new BookError(noPageUrl(undefined));
    const ns = CARTRIDGE.webLinkNamespace;
    const link = createElement(
      ns,
      "webLink",
      {},
      createElement(ns, "title", {}, page.title),
      createElement(ns, "url", { href }),
    );
    const own = identifier("link", book.id, page.element.attr("id") ?? "");
    return {
      identifier: own,
      type: CARTRIDGE.webLink,
      file: `links/${name}.xml`,
      data: XML_DECLARATION + serialize(link),
      page,
    };
  });
  return pack(book, links);
}

function pack(book: PrintBook, resources: Resource[]): Uint8Array {
  return zip([
    [CARTRIDGE.manifestFile, XML_DECLARATION + manifestOf(book, resources)],
    ...resources.map(({ file, data }) => [file, data] as const),
  ]);
}
