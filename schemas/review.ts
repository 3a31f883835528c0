import type { BuildRecord, StepRecord } from "./build.ts";
import type { Diagnostic } from "./diagnostic.ts";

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

/** What the comment on a pull request says. */
export interface Review {
  state: "closed" | BuildRecord["status"];
  commit: string;
  buildUrl: string;
  fork: boolean;
  failure?: string;
  previews: { book: string; url: string }[];
  /** What changes for a reader, or why that is not known. It is missing if there is nothing to compare. */
  changes?: Changes | "waiting" | "no base";
  /** Errors first. */
  problems: (Diagnostic & { url?: string })[];
  /** How many warnings are left out because the request did not bring them. */
  oldWarnings: number;
}

export interface Changes {
  /** The commit that the request started from. */
  base: string;
  reportUrl?: string;
  /** The lines are Markdown. */
  books: { title: string; lines: string[] }[];
}

export interface ReviewActivities {
  /** Makes a request's comment say how it stands. It is "waiting" if there will be more to say. */
  updateComment(pull: string): Promise<"done" | "waiting">;
}
