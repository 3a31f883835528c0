import type { Report } from "../../../diagnostics/index.ts";
import { nearest } from "../../../diagnostics/suggest.ts";
import { positionOf, type XmlElement } from "../../../xml/index.ts";
import type { Book, Collection, Repository, TocEntry, TocGroup } from "../../repository/index.ts";
import { outsideRepository } from "../../repository/problems.ts";
import { checkGrammar } from "../grammar/index.ts";
import { checkMetadata, checkTitle } from "../metadata.ts";
import { isAncillary, type Survey } from "../survey.ts";
import { ambiguousPage, emptyGroup, missingPage, repeatedPage, repeatedTitle, slugMismatch } from "./problems.ts";

export function checkCollection(repository: Repository, book: Book, collection: Collection, report: Report): void {
  const { root, metadata, slug, entries } = collection;
  checkMetadata(root, metadata, ["title", "uuid", "slug", "language", "license"], report);
  checkGrammar(root, "collxml", report);
  if (slug && book.slug && slug !== book.slug) {
    const details = { slug: book.slug, where: "<md:slug>", found: slug, fix: `Write "${book.slug}" here` };
    report(slugMismatch(metadata.fields("slug")[0], details));
  }
  if (entries.length === 0) report(emptyGroup(root, { what: "The book" }));
  checkGroups(entries, new Map(), report);
  checkPages(repository, collection, report);
}

/** A chapter stays in its book when its ancillaries are taken out, as in enki, so the later ones keep their numbers. */
export function checkEmptied(entries: readonly TocEntry[], survey: Survey, report: Report): void {
  const isTakenOut = (entry: TocEntry): boolean => entry.kind === "page" && isAncillary(survey.pages.get(entry.id));
  for (const entry of entries) {
    if (entry.kind === "page" || entry.entries.length === 0) continue;
    const what = `Without its ancillaries, the chapter "${entry.title}"`;
    if (entry.entries.every(isTakenOut)) report(emptyGroup(entry.element, { what }));
    else checkEmptied(entry.entries, survey, report);
  }
}

function checkGroups(entries: readonly TocEntry[], inBook: Map<string, TocGroup>, report: Report): void {
  const beside = new Map<string, TocGroup>();
  for (const entry of entries) {
    if (entry.kind === "page") continue;
    const { kind, title, element } = entry;
    checkTitle(element, element.elements("title"), "md:title", report);
    const first = title && (beside.get(title) ?? inBook.get(`${kind} ${title}`));
    if (first) {
      report(
        repeatedTitle(element.child("title"), { kind: first.kind, title, line: lineOf(first.element.child("title")) }),
      );
    } else {
      beside.set(title, entry);
      inBook.set(`${kind} ${title}`, entry);
    }
    if (entry.entries.length === 0) report(emptyGroup(element, { what: `The chapter "${title}"` }));
    checkGroups(entry.entries, inBook, report);
  }
}

function checkPages(repository: Repository, { pages }: Collection, report: Report): void {
  const listed = new Map<string, XmlElement>();
  let unlisted: string[] | undefined;
  for (const { id, element } of pages) {
    const first = id ? listed.get(id) : undefined;
    if (first) report(repeatedPage(element, { id, line: lineOf(first) }));
    else listed.set(id, element);
    if (first || repository.hasPage(id)) continue;
    const file = repository.pageFile(id);
    const candidates = repository.filesNamedAfter(id);
    unlisted ??= repository.pageIds().filter((other) => !pages.some((page) => page.id === other));
    if (repository.files.find(file).kind === "outside") report(outsideRepository(element, { path: file }));
    else if (candidates.length > 1) report(ambiguousPage(element, { id, files: candidates }));
    else report(missingPage(element, { id, file, suggestion: nearest(id, unlisted) }));
  }
}

function lineOf(element: XmlElement | undefined): number | undefined {
  return element && positionOf(element)?.line;
}
