import type { Report } from "../diagnostics/index.ts";
import type { Book, Repository } from "../source/repository/index.ts";
import { NS, type XmlElement } from "../xml/index.ts";
import { serializeFile } from "../xml/serialize.ts";
import { type ExerciseSources, embedExercises } from "./embed-exercises.ts";
import { addPageMetadata, descriptionOf, frameBook } from "./frame.ts";
import { highlightCode } from "./highlight.ts";
import { BookIds, prefixOf } from "./ids.ts";
import { converterFor, Library, type PageConverter } from "./library.ts";
import { resolveLinks } from "./links.ts";
import { typesetTex } from "./tex.ts";

export interface AssembleOptions extends ExerciseSources {
  report: Report;
  /** Takes the place of reading and converting a page, for a caller that keeps converted pages. */
  convert?: PageConverter;
  /** The UUIDs of pages by id, which spare reading a page of another book only to link to it. */
  uuids?: Readonly<Record<string, string>>;
}

/** The whole book as one XHTML document. */
export async function assembleBook(repository: Repository, book: Book, options: AssembleOptions): Promise<XmlElement> {
  const { report, convert = converterFor(repository), uuids = {} } = options;
  const collection = repository.collection(book);
  const library = new Library(repository, book, convert, uuids, report);

  await embedExercises(library, options, report);
  const special = library.own.flatMap((page) => page.withTexOrCode());
  await typesetTex(special, report);
  await highlightCode(special, report);

  const descriptions = library.own.map(({ converted }) => descriptionOf(converted));
  const links = library.own.flatMap((page) => resolveLinks(page, library, report));
  const ids = new BookIds();
  ids.claim("toc");
  for (const [index, own] of library.own.entries()) {
    const page = own.converted;
    page.element.setAttr("id", ids.claim(`page_${page.uuid}`));
    ids.claimAll(own.landmarks.identified, prefixOf(page.uuid));
    const canonicalBook = repository.collection(library.canonicalBookOf(page.id) ?? book).uuid;
    addPageMetadata(page, canonicalBook, descriptions[index], ids);
  }
  for (const { link, target } of links) link.setAttr("href", `#${target.attr("id")}`);

  const pages = collection.pages.flatMap((entry, index) => {
    const page = library.own[index]?.converted;
    return page ? [[entry, page] as const] : [];
  });
  return frameBook(collection, book.slug, new Map(pages));
}

export function serializeBook(html: XmlElement): Buffer {
  return serializeFile(html, { prefixes: { m: NS.mathml, epub: NS.epub } });
}
