import type { Report } from "../../diagnostics/index.ts";
import { ANCILLARY_CLASS } from "../repository/ancillary.ts";
import type { Book, Collection, Repository } from "../repository/index.ts";
import { checkContainer, openCollection } from "./books/container.ts";
import { type PageSummary, summarizePage } from "./page/summary.ts";

/** All that could be read of a repository. */
export interface Survey {
  repository: Repository;
  collections: Map<Book, Collection>;
  /** Whether every collection could be read, so that it is known which pages are in no book. */
  complete: boolean;
  /** For each listed page, its books in the order of books.xml. */
  holders: Map<string, Book[]>;
  /** Every page of the repository, in a book or not. */
  pages: Map<string, PageSummary>;
}

/** Summaries by file, kept between surveys. It must not give out that of a file which has changed. */
export interface PageCache {
  get(file: string): PageSummary | undefined;
  set(file: string, summary: PageSummary): unknown;
}

export function isAncillary(page: PageSummary | undefined): boolean {
  return page?.classes.includes(ANCILLARY_CLASS) ?? false;
}

/** Reports what is wrong with books.xml and with finding the collections. Without books.xml there is no survey. */
export function surveyRepository(repository: Repository, report: Report, cache?: PageCache): Survey | undefined {
  if (!checkContainer(repository, report)) return undefined;
  const collections = new Map<Book, Collection>();
  const holders = new Map<string, Book[]>();
  for (const book of repository.books) {
    const collection = openCollection(repository, book, report);
    if (collection) collections.set(book, collection);
    for (const { id } of collection?.pages ?? []) holders.set(id, [...(holders.get(id) ?? []), book]);
  }
  const pages = new Map<string, PageSummary>();
  const listed = [...holders.keys()].filter((id) => repository.hasPage(id));
  // The page m1 may lie in the folder m1-intro, which is then no page of its own.
  const listedFiles = new Set(listed.map((id) => repository.pageFile(id)));
  const inFolders = repository.pageIds().filter((id) => holders.has(id) || !listedFiles.has(repository.pageFile(id)));
  for (const id of new Set([...inFolders, ...listed])) {
    const kept = cache?.get(repository.pageFile(id));
    const summary = kept?.id === id ? kept : summarizePage(repository, id);
    cache?.set(summary.file, summary);
    pages.set(id, summary);
  }
  return { repository, collections, complete: collections.size === repository.books.length, holders, pages };
}
