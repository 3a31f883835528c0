import type { Report } from "../diagnostics/index.ts";
import type { Book, Repository } from "../source/repository/index.ts";
import { h, NS, type XmlElement } from "../xml/index.ts";
import { serializeFile } from "../xml/serialize.ts";
import type { ConvertedPage } from "./cnxml/index.ts";
import { type ExerciseSources, embedExercises } from "./embed-exercises.ts";
import { addPageMetadata, descriptionOf, frameBook } from "./frame.ts";
import { highlightCode } from "./highlight.ts";
import { BookIds, prefixOf } from "./ids.ts";
import { converterFor, Library, type PageConverter } from "./library.ts";
import { resolveLinks } from "./links.ts";
import { typesetTex } from "./tex.ts";
import { findTies, type Ties } from "./ties.ts";

export interface AssembleOptions extends ExerciseSources {
  report: Report;
  /** Takes the place of reading and converting a page, for a caller that keeps converted pages. */
  convert?: PageConverter;
  /** The UUIDs of pages by id, which spare reading a page of another book only to link to it. */
  uuids?: Readonly<Record<string, string>>;
}

/** The whole book as one XHTML document. */
export async function assembleBook(repository: Repository, book: Book, options: AssembleOptions): Promise<XmlElement> {
  return framed(repository, book, (await assemblePages(repository, book, options)).pages);
}

export function framed(repository: Repository, book: Book, converted: readonly ConvertedPage[]): XmlElement {
  const collection = repository.collection(book);
  const pages = collection.pages.map((entry, index) => [entry, converted[index] as ConvertedPage] as const);
  return frameBook(collection, book.slug, new Map(pages));
}

/**
 * The book's pages as they stand in it, in its order. With `only`, the others are converted only where a link leads to
 * them, and what they would do to these pages is missing.
 */
export async function assemblePages(
  repository: Repository,
  book: Book,
  options: AssembleOptions,
  only?: { ids: readonly string[]; sought: Ties["sought"] },
): Promise<{ pages: ConvertedPage[]; ties: Ties }> {
  const { report, convert = converterFor(repository), uuids = {} } = options;
  const sought = new Set(only?.sought);
  const library = new Library(repository, book, { convert, uuids, report, only: only?.ids, sought });
  const hasExercises = library.own.some((page) => page.exerciseLinks().length > 0);

  await embedExercises(library, options, report);
  const special = library.own.flatMap((page) => page.withTexOrCode());
  await typesetTex(special, report);
  await highlightCode(special, report);

  const descriptions = library.own.map(({ converted }) => descriptionOf(converted));
  const links = library.own.flatMap((page) => resolveLinks(page, library, report));
  const found = findTies([...library.own, ...library.visited], sought);
  const ids = new BookIds();
  ids.claim("toc");
  for (const [index, own] of library.own.entries()) {
    const page = own.converted;
    page.element.setAttr("id", ids.claim(`page_${page.uuid}`));
    ids.claimAll(own.landmarks.identified, prefixOf(page.uuid));
    const canonicalBook = repository.collection(library.canonicalBookOf(page.id) ?? book).uuid;
    addPageMetadata(page, canonicalBook, descriptions[index], ids);
  }
  for (const { converted, landmarks } of library.visited) {
    converted.element.setAttr("id", ids.claim(`page_${converted.uuid}`));
    ids.claimAll(landmarks.identified, prefixOf(converted.uuid));
  }
  for (const { link, target } of links) link.setAttr("href", `#${target.attr("id")}`);
  const pages = library.own.map(({ converted }) => converted);
  return { pages, ties: { sought: [...sought], found: found(), hasExercises } };
}

export function serializeBook(html: XmlElement): Buffer {
  return serializeFile(html, { prefixes: { m: NS.mathml, epub: NS.epub } });
}

/** A page's bytes in the file that `serializeBook` writes. */
export function serializePage({ element }: ConvertedPage): Buffer {
  const wrapped = serializeBook(h("div", {}, element));
  return wrapped.subarray(wrapped.indexOf(">") + 1, wrapped.lastIndexOf("<"));
}
