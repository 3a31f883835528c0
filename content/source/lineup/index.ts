import { posix } from "node:path";
import { OID_NAMESPACE, uuid5 } from "../../../support/uuid.ts";
import { wordsFor } from "../../languages/index.ts";
import { createElement, NS, serialize, type XmlElement } from "../../xml/index.ts";
import { ANCILLARY_CLASS } from "../repository/ancillary.ts";
import { extentOf, sourceOf } from "../repository/extent.ts";
import {
  type Book,
  CONTAINER_FILE,
  isPageId,
  overlaySource,
  pagesOf,
  Repository,
  type TocEntry,
} from "../repository/index.ts";
import { type Ancillary, makeAncillaries } from "./ancillaries.ts";

/** What is built of a repository, which is not always what its collections list. */
export interface Lineup {
  /** Its books lack their ancillaries, which follow them in books.xml as books of their own. */
  repository: Repository;
  ancillaries: Ancillary[];
  /** The pages that a collection lists, and that none of the books proper has now. */
  leftOut: Set<string>;
}

export interface LineupOptions {
  /** A stand-in takes the place of a page that is missing, and a page that is listed twice appears once. */
  keepGoing?: boolean;
  /** The chapters to keep of each book, counted from 1. The default is all. */
  chapters?: readonly number[];
  /** For a caller that has read the pages already. */
  isAncillary?(id: string): boolean;
}

export async function lineupOf(source: Repository, options: LineupOptions = {}): Promise<Lineup> {
  const { keepGoing, chapters, isAncillary = (id) => hasAncillaryClass(source, id) } = options;
  const texts = new Map<string, string>();
  const taken: { from: Book; id: string }[] = [];
  const emptied: Book[] = [];
  const kept = new Set<string>();
  for (const book of source.books) {
    const { root, entries, pages, language } = source.collection(book);
    const cut = chapters ? unwantedGroups(entries, chapters) : [];
    const inCut = new Set(pagesOf(cut));
    const seen = new Set<string>();
    for (const entry of pages.filter((page) => !inCut.has(page))) {
      const { id } = entry;
      if (keepGoing && (seen.has(id) || !isPageId(id))) cut.push(entry);
      else if (source.hasPage(id) && isAncillary(id)) {
        cut.push(entry);
        taken.push({ from: book, id });
      } else {
        kept.add(id);
        if (keepGoing && !source.hasPage(id)) texts.set(source.pageFile(id), standIn(id, language));
      }
      seen.add(id);
    }
    const own = taken.filter(({ from }) => from === book).length;
    if (own > 0 && own === seen.size && inCut.size === 0) emptied.push(book);
    else if (cut.length > 0) texts.set(book.file, blankedOut(root, cut));
  }
  const ancillaries = await makeAncillaries(source, taken);
  for (const { file, collection } of ancillaries) texts.set(file, collection);
  if (ancillaries.length > 0) texts.set(CONTAINER_FILE, containerWith(source, emptied, ancillaries));
  return {
    repository: texts.size > 0 ? new Repository(overlaySource(texts, source.files.source)) : source,
    ancillaries,
    leftOut: new Set([...source.booksByPage().keys()].filter((id) => !kept.has(id))),
  };
}

/** Only a page whose text could give it the class is parsed. */
function hasAncillaryClass(repository: Repository, id: string): boolean {
  const { buffer, byteOffset, length } = repository.files.bytes(repository.pageFile(id));
  const text = Buffer.from(buffer, byteOffset, length).toString("latin1");
  const isUtf16 = text.slice(0, 4).includes("\0");
  if (!isUtf16 && !/class\s*=\s*["'][^"']*super/.test(text)) return false;
  return repository.readPage(id).root.hasClass(ANCILLARY_CLASS);
}

/** The chapters that are not among these numbers, or their unit if it has none that is. */
function unwantedGroups(entries: readonly TocEntry[], wanted: readonly number[]): TocEntry[] {
  let number = 0;
  const within = (list: readonly TocEntry[]): TocEntry[] =>
    list.flatMap((entry) => {
      if (entry.kind === "page") return [];
      if (entry.kind === "chapter") return wanted.includes(++number) ? [] : [entry];
      const first = number + 1;
      const inner = within(entry.entries);
      return wanted.some((one) => one >= first && one <= number) ? inner : [entry];
    });
  return within(entries);
}

/** The file's text with spaces in place of these elements, so that all else keeps its line and column. */
function blankedOut(root: XmlElement, parts: readonly { element: XmlElement }[]): string {
  let { text } = sourceOf(root);
  for (const { start, end } of parts.map(({ element }) => extentOf(element))) {
    text = text.slice(0, start) + text.slice(start, end).replace(/[^\n]/g, " ") + text.slice(end);
  }
  return text;
}

function containerWith({ container: { root } }: Repository, emptied: Book[], ancillaries: Ancillary[]): string {
  const text = blankedOut(root, emptied);
  const books = ancillaries.map(({ metadata: { slug }, file }) => {
    const href = posix.relative(`/${posix.dirname(CONTAINER_FILE)}`, `/${file}`);
    return createElement(root.ns, "book", { slug, style: ANCILLARY_CLASS, href });
  });
  const { contentEnd } = extentOf(root);
  return text.slice(0, contentEnd) + serialize(books) + text.slice(contentEnd);
}

function standIn(id: string, language: string): string {
  const title = `[${wordsFor(language).conversion.missingPage}: ${id}]`;
  const uuid = createElement(NS.mdml, "uuid", {}, uuid5(OID_NAMESPACE, `missing:${id}`));
  const parts = Object.entries({ title, metadata: uuid, content: "" });
  const children = parts.map(([name, content]) => createElement(NS.cnxml, name, {}, content));
  return serialize(createElement(NS.cnxml, "document", {}, children));
}
