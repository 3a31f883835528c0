import { PUBLICATION_FILE } from "../../../schemas/publication.ts";
import type { RepositoryFacts } from "../../../schemas/step.ts";
import { type Diagnostic, isError, type Report } from "../../diagnostics/index.ts";
import { readPublications } from "../publication/index.ts";
import { composedOf } from "../repository/composed.ts";
import { type FileSource, Repository } from "../repository/index.ts";
import { checkCollection, checkEmptied } from "./books/collection.ts";
import { checkAddresses, checkUuids } from "./books/identity.ts";
import { factsOf, surveyLineup } from "./facts.ts";
import { checkTree } from "./files.ts";
import { withFrames } from "./frames.ts";
import { checkLinks } from "./page/links.ts";
import { checkReferences } from "./page/references.ts";
import { checkSheets } from "./sheets.ts";
import { type PageCache, type Survey, surveyRepository } from "./survey.ts";

export interface Inspection {
  diagnostics: Diagnostic[];
  /** Missing only if books.xml cannot be read. */
  facts: RepositoryFacts | undefined;
}

/** Every problem of a repository, with code frames, and what the plan of its build depends on. */
export async function inspectRepository(source: FileSource | string, cache?: PageCache): Promise<Inspection> {
  const repository = new Repository(source);
  const { diagnostics, survey } = checkRepository(repository, cache);
  return {
    diagnostics: withFrames(diagnostics, repository.files),
    facts: survey && factsOf(await surveyLineup(survey)),
  };
}

/** Runs every check. With a cache, only the pages that are not in it are read. */
export function checkRepository(
  repository: Repository,
  cache?: PageCache,
): { diagnostics: Diagnostic[]; survey: Survey | undefined } {
  const diagnostics: Diagnostic[] = [...(composedOf(repository.files)?.diagnostics ?? [])];
  const report: Report = (diagnostic) => void diagnostics.push(diagnostic);
  const survey = surveyRepository(repository, report, cache);
  if (!survey) return { diagnostics, survey };
  checkTree(repository.files, report);
  for (const [book, collection] of survey.collections) {
    checkCollection(repository, book, collection, report);
    checkEmptied(collection.entries, survey, report);
    checkAddresses(book, collection.entries, survey, report);
  }
  checkSheets(repository, report);
  checkPublication(repository, report);
  checkUuids(survey, report);
  const checked = new Set<string>();
  for (const page of survey.pages.values()) {
    const inBook = !survey.complete || survey.holders.has(page.id);
    const tell: Report = inBook ? report : (diagnostic) => report(asDraft(diagnostic));
    for (const diagnostic of page.diagnostics) tell(diagnostic);
    checkLinks(page, survey, tell);
    checkReferences(page, repository, inBook ? checked : new Set(), tell);
  }
  return { diagnostics: diagnostics.sort(byPlace), survey };
}

function checkPublication({ files, books }: Repository, report: Report): void {
  const { kind, path } = files.find(PUBLICATION_FILE);
  if (kind !== "file") return;
  readPublications(
    files.bytes(path),
    report,
    books.map(({ slug }) => slug),
  );
}

/** A page that is in no book is not built, so it must not stop a build. */
function asDraft(diagnostic: Diagnostic): Diagnostic {
  if (!isError(diagnostic)) return diagnostic;
  return {
    ...diagnostic,
    severity: "warning",
    message: `${diagnostic.message} (An error once the page is in a book.)`,
  };
}

export function byPlace(a: Diagnostic, b: Diagnostic): number {
  const [first = "", second = ""] = [a.file, b.file];
  if (first !== second) return first < second ? -1 : 1;
  return (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0);
}
