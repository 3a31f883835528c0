import type { ArchiveLayout } from "../schemas/build.ts";
import type { Revision } from "../schemas/revisions.ts";
import { forEach } from "../support/concurrency.ts";
import { getJson, type ObjectStore } from "./objects.ts";

/** What a bucket or folder holds of one book. It is kept there, so it lasts as long as the book does. */
export interface Ledger {
  /** Whose book it is. The first release did not note this. */
  repository?: string;
  /** The newest commit whose publishing has begun. */
  newest?: Revision;
  /** The hash of each file that Nisaba wrote there, or nothing for one that it may have been writing. */
  files: Record<string, string>;
  /** How many files were uploaded for a switch that has not been made yet. */
  uploaded?: number;
  /** Each commit that was published whole: its formats, and the files that came last and that no other replaces. */
  commits: Record<string, { formats: string[]; landmarks: string[] }>;
}

const FOLDER = ".nisaba/";

export function ledgerKey(book: string): string {
  return `${FOLDER}${book}.json`;
}

/** An operator deletes a ledger to go back to an older commit. This copy still tells our files from theirs. */
function copyKey(book: string): string {
  return `${FOLDER}files/${book}.json`;
}

export async function readLedger(place: ObjectStore, book: string): Promise<Ledger> {
  const stored = (await getJson<Ledger>(place, ledgerKey(book))) ?? (await getJson<Ledger>(place, copyKey(book)));
  return { files: {}, commits: {}, ...stored };
}

export async function writeLedger(place: ObjectStore, book: string, ledger: Ledger): Promise<void> {
  await Promise.all([
    place.put(ledgerKey(book), JSON.stringify(ledger), "application/json"),
    place.put(copyKey(book), JSON.stringify({ files: ledger.files }), "application/json"),
  ]);
}

export function deleteLedger(place: ObjectStore, book: string): Promise<void> {
  return place.delete([ledgerKey(book), copyKey(book)]);
}

/** The slugs that have a ledger. */
export async function booksIn(place: ObjectStore): Promise<string[]> {
  const books: string[] = [];
  for await (const { key } of place.list(FOLDER))
    books.push(...(/^\.nisaba\/([^/]+)\.json$/.exec(key)?.slice(1) ?? []));
  return books;
}

/** Every path that any book's ledger lists. */
export async function filesOfAllBooks(place: ObjectStore): Promise<Set<string>> {
  const keys: string[] = [];
  for await (const { key } of place.list(FOLDER)) if (/^\.nisaba\/(files\/)?[^/]+\.json$/.test(key)) keys.push(key);
  const paths = new Set<string>();
  await forEach(keys, 8, async (key) => {
    for (const path of Object.keys((await getJson<Ledger>(place, key))?.files ?? {})) paths.add(path);
  });
  return paths;
}

/** The folder of the web archive. A ledger knows that format by it, so under a new code version nothing is published. */
export function archiveFolder(layout: ArchiveLayout | undefined): string {
  return layout ? `apps/archive${layout.preview ? "-preview" : ""}/${layout.codeVersion}` : "web";
}

/** `commit` may be the beginning of a hash. */
export async function isPublished(
  place: ObjectStore,
  book: string,
  commit: string,
  formats: string[],
): Promise<boolean> {
  const { commits } = await readLedger(place, book);
  const [, entry] = Object.entries(commits).find(([whole]) => whole.startsWith(commit.toLowerCase())) ?? [];
  if (!entry || formats.some((format) => !entry.formats.includes(format))) return false;
  return (await place.sizes(entry.landmarks)).size === entry.landmarks.length;
}
