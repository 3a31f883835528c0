import type { Revision } from "../../schemas/revisions.ts";
import { sha256 } from "../../store/disk.ts";
import type { ObjectStore } from "../../store/objects.ts";
import { foreignFiles, obstacles } from "../../store/placing.ts";
import { filesOfAllBooks, type Ledger, ledgerKey } from "../../store/published.ts";
import type { Tree } from "../../store/tree.ts";
import { forEach } from "../../support/concurrency.ts";
import { UsageError } from "../../support/errors.ts";
import { sameRepository } from "../../support/sources.ts";

/** A file of the web archive's `contents/`, with the book's UUID and version. */
export const VERSIONED = /\/contents\/([^/@]+)@(\w+)[^/]*$/;
const SIDECAR = /\/resources\/([0-9a-f]{40})(-unused)?\.json$/;

function uuidIn(paths: Iterable<string>): string | undefined {
  return [...paths].map((path) => VERSIONED.exec(path)?.[1]).find(Boolean);
}

/** Refuses a book whose slug another repository's book has in this place. */
export function requireOwnSlug(
  place: ObjectStore,
  ledger: Ledger,
  { book, repository, revision, files }: { book: string; repository?: string; revision: Revision; files: Tree },
): void {
  // The first release did not note the repository. Another UUID then shows another book, unless its commit follows.
  const [theirs, ours] = [uuidIn(Object.keys(ledger.files)), uuidIn(files.keys())];
  const isAnotherBook = theirs && ours && theirs !== ours && !revision.follows?.includes(ledger.newest?.commit ?? "");
  const isTaken = ledger.repository && repository ? !sameRepository(ledger.repository, repository) : isAnotherBook;
  if (!isTaken) return;
  const owner = ledger.repository ?? `the book ${theirs}, at commit ${ledger.newest?.commit.slice(0, 7)}`;
  throw new UsageError(
    `The slug "${book}" in ${place.location} belongs to ${owner}. Nothing was changed. Give this book another slug ` +
      `or another place. If the book has moved to this repository, delete ${ledgerKey(book)} there, and retry.`,
  );
}

/**
 * Refuses to go on if writing `wanted` would replace a file that Nisaba did not write. `taken` are those of its paths
 * that exist.
 */
export async function requireOwnFiles(
  place: ObjectStore,
  ledger: Ledger,
  wanted: Tree,
  taken: string[],
): Promise<void> {
  const refuse = (paths: string[]): void => {
    if (paths.length > 0) throw foreignFiles(place.location, paths.sort(), "publish to another place");
  };
  if (!place.location.startsWith("s3://")) refuse(obstacles(place.location, wanted.keys()));
  // A ledger does not list the pages of earlier versions, since they would grow without end. It has their commits.
  const isOfEarlierVersion = (path: string): boolean =>
    Object.keys(ledger.commits).some((commit) => commit.startsWith(VERSIONED.exec(path)?.[2] ?? "none"));
  const unknown = taken.filter((path) => !Object.hasOwn(ledger.files, path) && !isOfEarlierVersion(path));
  // Books share pictures and the style sheet.
  const shared = unknown.length > 0 ? await filesOfAllBooks(place) : new Set();
  const foreign: string[] = [];
  await forEach(unknown, 16, async (path) => {
    const data = !shared.has(path) && (await place.get(path));
    if (!data || sha256(data) === wanted.get(path)?.hash) return;
    // The sidecar of a picture that an earlier edition had under another name.
    if (!data.includes(`"${SIDECAR.exec(path)?.[1]}"`)) foreign.push(path);
  });
  refuse(foreign);
}

/** Those of the ledger's paths that nobody has changed since. */
export async function unchanged(place: ObjectStore, ledger: Ledger, paths: string[]): Promise<string[]> {
  const same: string[] = [];
  await forEach(paths, 16, async (path) => {
    const data = await place.get(path);
    if (data && ["", sha256(data)].includes(ledger.files[path] ?? "none")) same.push(path);
  });
  return same;
}
