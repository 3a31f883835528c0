import type { BuildRecord, StepRecord } from "./build.ts";

/** The steps of a build that made a book's web archive, which is what two builds are compared by. */
export function archiveSteps({ steps }: BuildRecord): StepRecord[] {
  return steps.filter(({ name, status, output }) => name === "jsonify" && status === "completed" && output);
}

/** Whether a build has made the whole web archive of these books, or else of all the repository's. */
export function hasArchives(record: BuildRecord, books: readonly string[] | undefined): boolean {
  const made = archiveSteps(record).map(({ book }) => book);
  const all = record.books ?? [];
  const wanted = books?.length ? all.filter((slug) => books.includes(slug)) : all;
  // Ancillaries are listed among the books, and have no archive.
  const complete = record.status === "completed" && !record.request.books?.length && !record.request.stopAt;
  return made.length > 0 && !record.request.chapters && (complete || wanted.every((slug) => made.includes(slug)));
}
