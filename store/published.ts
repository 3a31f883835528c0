import type { Revision } from "../schemas/revisions.ts";
import { getJson, type ObjectStore } from "./objects.ts";

/** What a bucket or folder holds of one book. It is kept there, so it lasts as long as the book does. */
export interface Ledger {
  /** The newest commit whose publishing has begun. */
  newest?: Revision;
  /** The hash of each file that is known to be in place. */
  files: Record<string, string>;
  /** Each commit that was published whole: its formats, and the files that came last and that no other replaces. */
  commits: Record<string, { formats: string[]; landmarks: string[] }>;
}

function ledgerKey(book: string): string {
  return `.nisaba/${book}.json`;
}

export async function readLedger(place: ObjectStore, book: string): Promise<Ledger> {
  return { files: {}, commits: {}, ...(await getJson<Ledger>(place, ledgerKey(book))) };
}

export function writeLedger(place: ObjectStore, book: string, ledger: Ledger): Promise<void> {
  return place.put(ledgerKey(book), JSON.stringify(ledger), "application/json");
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
