import type { FormatTraits } from "../../../book/index.ts";
import {
  allParts,
  type BookSource,
  isPage,
  listStyleOf,
  openBook,
  type Part,
  type PrintBook,
  plainText,
} from "../../../book/index.ts";
import { fileName, Sheets } from "../../../book/sheets.ts";
import type { Report } from "../../../diagnostics/index.ts";
import { h, type XmlElement } from "../../../xml/index.ts";
import type { Paragraph, Table } from "../flow/model.ts";
import { FlowReader, LIST_INDENT } from "../flow/reader.ts";
import { OFFICE_PICTURES } from "../ooxml/package.ts";
import type { TemplateFile } from "../ooxml/template.ts";
import { Caption } from "./captions.ts";
import { layersOf } from "./cells.ts";
import { Deck } from "./deck.ts";
import { SlideDesign } from "./design.ts";
import { exhibitsOf, headingOf, isOnSlides, labelOf, objectivesOf, placeOf, Sorter, textOf } from "./exhibits.ts";
import { addPictures, type Panel } from "./figures.ts";
import { usualTemplate } from "./layouts.ts";
import { addTable } from "./tables.ts";
import { plainParagraph } from "./text.ts";

export const PPTX: FormatTraits = {
  name: "PPTX",
  pictureTypes: OFFICE_PICTURES,
  shows: ["math-background"],
  has: isOnSlides,
};

type Subject = Pick<Part, "slug" | "title" | "heading" | "parts">;

/** A deck for each chapter, one at a time. A book without chapters gets one deck. */
export function* makeDecks(
  source: BookSource,
  report: Report,
  template?: TemplateFile,
): Generator<[file: string, data: Uint8Array]> {
  const book = openBook(source, PPTX, report);
  const design = new SlideDesign(template ?? usualTemplate(book.brand));
  const sheets = new Sheets(book);
  const chapters = allParts(book.parts).filter((part) => part.kind === "chapter");
  const subjects: Subject[] = chapters.length > 0 ? chapters : [{ ...book, heading: h("h1", {}, book.title) }];
  const names = new Set<string>();
  for (const subject of subjects)
    yield [`${fileName(subject.slug, names)}.pptx`, makeDeck(book, sheets, design, subject)];
}

function makeDeck(book: PrintBook, sheets: Sheets, design: SlideDesign, chapter: Subject): Uint8Array {
  const deck = new Deck(book, sheets, design, chapter.title);
  const reader = new FlowReader(book, sheets);
  const pages = allParts(chapter.parts).filter(isPage);
  const titleOf = (part: Subject): Paragraph[] => new Sorter().text(reader.read(part.heading.children));
  deck.opening(titleOf(chapter));
  deck.section = chapter.title;
  deck.text(
    book.labels.outline,
    outlineOf(
      pages.filter((page) => page.kind === "page"),
      titleOf,
    ),
  );
  for (const page of pages) {
    deck.section = page.title;
    for (const block of objectivesOf(page)) addObjectives(deck, reader, page, block);
    for (const exhibit of exhibitsOf(page))
      addExhibit(deck, reader, labelOf(exhibit) ?? placeOf(exhibit, page, book.labels), exhibit);
  }
  return deck.finish();
}

/** The numbered sections. Where the style numbers none, all pages with a bullet each. */
function outlineOf(pages: Part[], titleOf: (page: Part) => Paragraph[]): Paragraph[] {
  const numbered = pages.filter(({ heading }) => heading.find((element) => element.hasClass("os-number")));
  if (numbered.length > 0) return numbered.flatMap(titleOf);
  const list = { ...listStyleOf(h("ul")), depth: 0 };
  return pages
    .flatMap(titleOf)
    .map((line) => ({ ...line, list, marker: "•", indent: LIST_INDENT, hanging: LIST_INDENT }));
}

function addObjectives(deck: Deck, reader: FlowReader, page: Part, block: XmlElement): void {
  const heading = headingOf(block);
  const words = (heading && plainText(heading)) || deck.book.labels.learningObjectives;
  const sorter = new Sorter();
  // Some styles put whole worked examples among the objectives. Their tables get slides like any other.
  const paragraphs = sorter.text(reader.read([block]).filter(({ kind }) => kind !== "table"));
  const number = page.heading.find((element) => element.hasClass("os-number"));
  const body = paragraphs.filter((paragraph, index) => index > 0 || textOf([paragraph]) !== words);
  deck.text(number ? `${plainText(number)} ${words}` : words, [...body, ...sorter.footnotes]);
}

/** A figure or a table: its tables, then its pictures, each with the caption, and then what is left of a long one. */
function addExhibit(deck: Deck, reader: FlowReader, label: string, exhibit: XmlElement): void {
  const blocks = reader.read([exhibit]);
  const tables = blocks.filter((block): block is Table => block.kind === "table");
  const sorter = new Sorter();
  const layers = layersOf(tables, sorter);
  // Only the pictures in a table's footnotes and numbered equations are left, which follow it under their numbers.
  const panels: Panel[] = sorter.pictures.map((img, index) => ({ img, label: [plainParagraph(`[${index + 1}]`)] }));
  const words: Paragraph[] = [];
  const rest = blocks.filter((block) => block.kind !== "table");
  const subcaptions = subcaptionsOf(exhibit);
  for (const block of rest) {
    const known = sorter.pictures.length;
    const text = sorter.text([block]);
    panels.push(...sorter.pictures.slice(known).map((img) => ({ img, label: [] })));
    const last = panels.at(-1);
    const isSubcaption =
      block.kind === "paragraph" && block.role === "caption" && last?.label.length === 0 && subcaptions.has(last.img);
    if (isSubcaption) last.label = text;
    else words.push(...text.map((paragraph) => ({ ...paragraph, align: undefined })));
  }
  const told = [...words.filter((paragraph) => textOf([paragraph]) !== label), ...sorter.footnotes];
  const caption = new Caption(told, deck.design.content);
  let turn = 0;
  for (const table of tables) turn += addTable(deck, label, table, layers, caption, turn);
  turn += addPictures(deck, label, panels, caption, turn);
  deck.text(label, turn > 0 ? caption.overflow : told, turn);
}

/** The pictures of subfigures that have a caption of their own. */
function subcaptionsOf(exhibit: XmlElement): Set<XmlElement | undefined> {
  const inner = exhibit.findAll(({ name, parent }) => name === "figure" && parent?.name === "figure");
  return new Set(
    inner
      .filter((figure) => figure.child("figcaption")?.text().trim())
      .map((figure) => figure.findAll(({ name }) => name === "img").at(-1)),
  );
}
