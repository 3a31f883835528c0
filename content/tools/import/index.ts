import { readFileSync, statSync } from "node:fs";
import { extname } from "node:path";
import { slugify } from "../../../support/slug.ts";
import { BookError, type Diagnostic, type Report } from "../../diagnostics/index.ts";
import { wordsFor } from "../../languages/index.ts";
import { isLanguageTag } from "../../source/checks/metadata.ts";
import { CONTAINER_FILE, type FileSource, overlaySource, Repository } from "../../source/repository/index.ts";
import { NS, type XmlElement } from "../../xml/index.ts";
import type { NewBook } from "../authoring/starter.ts";
import { nextPageId } from "../authoring/toc-edits.ts";
import { withFigures } from "./figures.ts";
import { type PlacedPage, resolveLinks } from "./links.ts";
import { cnxml, fill, isEmpty, type Manuscript, wordsOf } from "./manuscript.ts";
import { type NewPage, Outline, type OutlineOptions } from "./outline.ts";
import { PageWriter } from "./pages.ts";
import { notImported, unreadableManuscript } from "./problems.ts";
import { chooseBook, collectionWith, emptyBook } from "./target.ts";
import { findTypedHeadings, withTypedLists } from "./typed.ts";

export interface ImportOptions extends Pick<OutlineOptions, "top" | "chapter">, Partial<NewBook> {
  /** The slug of an existing book. */
  book?: string;
  /** A folder that the pictures of a Markdown file must lie in, for a file that a stranger may have written. */
  within?: string;
}

export interface Imported {
  /** None of these is in the folder yet. */
  files: Map<string, string | Uint8Array>;
  /** The collection of an existing book, with the new entries. */
  edited?: { file: string; text: string };
  title: string;
  counts: { chapters: number; pages: number; pictures: number };
  diagnostics: Diagnostic[];
}

const MAX_MB: Readonly<Record<string, number>> = { ".docx": 500, ".md": 10, ".markdown": 10, ".txt": 10 };

/** Works out the files that make manuscripts part of the book in a folder, or of a new one. It writes nothing. */
export async function importFiles(paths: string[], folder: FileSource, options: ImportOptions): Promise<Imported> {
  const found: Diagnostic[] = [];
  const report: Report = (diagnostic) => void found.push(diagnostic);
  const manuscripts: Manuscript[] = [];
  for (const path of paths) manuscripts.push(await readManuscript(path, options.within, report));

  const before = new Repository(folder);
  const existing =
    before.files.find(CONTAINER_FILE).kind === "missing"
      ? undefined
      : before.collection(chooseBook(before, options.book));
  const stated = manuscripts.map((one) => one.language).find((tag) => tag && isLanguageTag(tag));
  const language = existing?.language ?? options.language ?? stated ?? "en";
  const { labels, conversion } = wordsFor(language);
  const words = {
    preface: typeof labels.preface === "string" ? labels.preface : "Preface",
    introduction: conversion.introduction,
  };
  const outline = new Outline(manuscripts, { ...options, isNewBook: !existing, words });

  if (outline.entries.length === 0)
    throw new BookError([
      ...inOrder(found, manuscripts),
      unreadableManuscript({ file: paths[0] ?? "" }, { reason: "There is no text or picture to import." }),
    ]);
  const title =
    existing?.title ??
    options.title ??
    outline.title ??
    outline.entries.find((entry) => "pages" in entry)?.title ??
    "My Book";
  const newBook = {
    title,
    language,
    slug: options.slug ?? (slugify(title) || "book"),
    style: options.style ?? "default",
  };
  const frame = existing
    ? new Map<string, string>()
    : emptyBook(newBook, [...new Set(manuscripts.flatMap(({ authors }) => authors))]);
  for (const { file, authors } of existing ? manuscripts.filter((one) => one.authors.length > 0) : []) {
    report(
      notImported(
        { file },
        { what: `The book keeps its own authors, without ${authors.join(", ")}.`, hint: "Add them to its collection." },
      ),
    );
  }
  const repository = new Repository(overlaySource(frame, folder));
  const book = chooseBook(repository, existing && options.book);

  const next = Number(nextPageId(repository).slice(1));
  const pages = outline.pages.map(
    (page, index): PlacedPage => Object.assign(page, { id: `m${String(next + index).padStart(5, "0")}` }),
  );
  const idOf = (page: NewPage): string => (page as PlacedPage).id;
  const text = collectionWith(repository, book, { entries: outline.entries, idOf, into: options.chapter }, report);
  const writer = new PageWriter(repository, report);
  for (const page of pages) writer.placePictures(page);
  resolveLinks(pages, (element, page) => writer.idOf(element, page), report);
  const pictures = writer.files.size;
  for (const page of pages) writer.write(page);
  return {
    files: new Map([...writer.files, ...frame, ...(existing ? [] : [[book.file, text] as const])]),
    ...(existing && { edited: { file: book.file, text } }),
    title,
    counts: { chapters: outline.entries.filter((entry) => "pages" in entry).length, pages: pages.length, pictures },
    diagnostics: inOrder(found, manuscripts),
  };
}

async function readManuscript(file: string, within: string | undefined, report: Report): Promise<Manuscript> {
  const refuse = (reason: string, hint?: string): BookError =>
    new BookError(unreadableManuscript({ file }, { reason, hint }));
  const type = extname(file).toLowerCase();
  const limit = MAX_MB[type];
  if (!limit)
    throw refuse("Only .docx and .md files can be imported.", "Open it in Word or LibreOffice, and save it as .docx.");
  if (statSync(file).size > limit * 2 ** 20)
    throw refuse(`The file is larger than ${limit} MB.`, "Split it into several files, and import them together.");
  const bytes = readFileSync(file);
  const manuscript =
    type === ".docx"
      ? (await import("./docx/index.ts")).readDocx(bytes, file, report)
      : await (await import("./markdown/index.ts")).readMarkdown(bytes, file, within, report);
  if (manuscript.blocks.length === 0) report(notImported({ file }, { what: "The file is empty." }));
  findTypedHeadings(manuscript.blocks, report);
  const root = cnxml("content", {}, manuscript.blocks);
  for (const wordless of root.findAll((one) => one.name === "heading" && !wordsOf(one))) {
    if (isEmpty(wordless)) wordless.remove();
    else wordless.rename("para");
  }
  // Only a heading among the top blocks divides the book. One in a cell or a box is a bold line.
  for (const heading of root.findAll(({ name, parent }) => name === "heading" && parent !== root)) {
    heading.rename("para").append(cnxml("emphasis", { effect: "bold" }, heading.takeChildren()));
  }
  const holdsBlocks = ({ ns, children }: XmlElement): boolean =>
    ns === NS.cnxml && children.every(({ kind }) => kind === "element");
  for (const parent of [
    root,
    ...root.findAll((one) => /^(?:note|quote|item|entry)$/.test(one.name) && holdsBlocks(one)),
  ]) {
    parent.append(withFigures(withTypedLists(parent.takeChildren() as XmlElement[])));
  }
  for (const item of root.findAll(({ name }) => name === "item")) fill(item, item.takeChildren() as XmlElement[]);
  return { ...manuscript, blocks: root.takeChildren() as XmlElement[] };
}

function inOrder(diagnostics: Diagnostic[], manuscripts: Manuscript[]): Diagnostic[] {
  const index = ({ file }: Diagnostic): number => manuscripts.findIndex((one) => one.file === file);
  const unique = [...new Map(diagnostics.map((one) => [JSON.stringify(one), one])).values()];
  return unique
    .sort((a, b) => index(a) - index(b) || (a.line ?? 0) - (b.line ?? 0))
    .map(({ column, ...one }) => manuscripts[index(one)]?.locate?.(one) ?? one);
}
