import type { ArchiveLayout } from "../../schemas/build.ts";
import { isOlder, type Revision } from "../../schemas/revisions.ts";
import type { Delivery } from "../../schemas/step.ts";
import type { Artifacts } from "../../store/artifacts.ts";
import type { ObjectStore } from "../../store/objects.ts";
import { byRound, TABLE_OF_CONTENTS } from "../../store/placing.ts";
import { archiveFolder, type Ledger, readLedger, writeLedger } from "../../store/published.ts";
import type { Blob, Tree } from "../../store/tree.ts";
import { forEach } from "../../support/concurrency.ts";
import { detailsOf, keyOf, NAMED_BY_CONTENT } from "./layout.ts";
import { requireOwnFiles, requireOwnSlug, unchanged, VERSIONED } from "./ownership.ts";

export interface Edition {
  book: string;
  repository?: string;
  revision: Revision;
  /** By their paths in `--out`. */
  files: Tree;
  /** What Nisaba's own steps deliver. The folder of a step of the user's own may be shared with other books. */
  deliveries: Delivery[];
  archive?: ArchiveLayout;
  /** Whether an older commit still adds its web archive, whose names hold the version. */
  archiveOlder?: boolean;
}

export interface Published {
  /** What the place now holds of this edition. */
  files: Tree;
  written: number;
  removed: number;
  /** The commit that stays in place, if this one is older. */
  newer?: string;
}

const TRANSFERS = 16;

function formatOf(key: string): string {
  return /^apps\/archive(-preview)?\/[^/]+|^[^/]*/.exec(key)?.[0] ?? "";
}

/** Puts one book into a bucket or a folder. The caller holds the lock on that book in that place. */
export async function publish(
  artifacts: Artifacts,
  place: ObjectStore,
  edition: Edition,
  signal: AbortSignal,
): Promise<Published> {
  const { book, revision, archive, deliveries } = edition;
  const paths = new Map([...edition.files.keys()].map((path) => [keyOf(path, archive), path]));
  const all = new Map([...edition.files].map(([path, blob]) => [keyOf(path, archive), blob]));
  const ledger = await readLedger(place, book);
  requireOwnSlug(place, ledger, edition);
  const newer = ledger.newest && isOlder(revision, ledger.newest) ? ledger.newest.commit : undefined;
  if (newer && !edition.archiveOlder) return { files: new Map(), written: 0, removed: 0, newer };

  const files = new Map([...all].filter(([key]) => !newer || formatOf(key) === archiveFolder(archive)));
  const sizes = await place.sizes([...files.keys()]);
  const isThere = ([key, { hash, size }]: [string, Blob]): boolean =>
    newer ? sizes.has(key) : sizes.get(key) === size && (ledger.files[key] === hash || NAMED_BY_CONTENT.test(key));
  const wanted = new Map([...files].filter((file) => !isThere(file)));
  const taken = [...wanted.keys()].filter((key) => sizes.has(key));
  await requireOwnFiles(place, ledger, wanted, taken);

  // Before the first file changes, so that after a crash no older commit follows, and no half-replaced file is trusted.
  ledger.repository = edition.repository ?? ledger.repository;
  if (!newer) ledger.newest = following(ledger.newest, revision);
  for (const key of wanted.keys()) ledger.files[key] = "";
  await writeLedger(place, book, ledger);
  for (const round of byRound([...wanted.keys()])) {
    await forEach(round, TRANSFERS, async (key) => {
      signal.throwIfAborted();
      const hash = wanted.get(key)?.hash ?? "";
      // A folder would take a file by hard link, and an edit there would then change the store.
      if (!place.location.startsWith("s3://")) return place.put(key, await artifacts.read(hash));
      const details = await detailsOf(artifacts, edition.files, paths.get(key) ?? key, archive);
      await place.putFile(key, await artifacts.local(hash), details);
    });
  }
  signal.throwIfAborted();

  const formats = [...new Set([...all.keys()].map(formatOf))];
  for (const [key, { hash }] of newer ? wanted : files) ledger.files[key] = hash;
  const removed = newer ? 0 : await removeEarlier(place, ledger, files, formats, deliveries);
  const known = ledger.commits[revision.commit];
  const wholeBooks = deliveries.filter(({ download }) => download === "book").map(({ folder }) => folder);
  const landmarks = [...files.keys()].filter(
    (path) => TABLE_OF_CONTENTS.test(path) || wholeBooks.includes(formatOf(path)),
  );
  ledger.commits[revision.commit] = { formats: [...new Set([...formats, ...(known?.formats ?? [])])], landmarks };
  await writeLedger(place, book, ledger);
  return { files, written: wanted.size, removed, newer };
}

function following(newest: Revision | undefined, revision: Revision): Revision {
  const follows = [...(revision.follows ?? []), ...(newest ? [newest.commit, ...(newest.follows ?? [])] : [])];
  return { ...revision, follows: [...new Set(follows)].filter((one) => one !== revision.commit).slice(0, 200) };
}

/** Removes what only the edition before had. */
async function removeEarlier(
  place: ObjectStore,
  ledger: Ledger,
  files: Tree,
  formats: string[],
  deliveries: Delivery[],
): Promise<number> {
  const gone = Object.keys(ledger.files).filter((key) => !files.has(key) && formats.includes(formatOf(key)));
  const stale = gone.filter((path) => deliveries.some((one) => one.folder === formatOf(path) && !one.keepsEarlier));
  const removable = await unchanged(place, ledger, stale);
  await place.delete(removable);
  for (const key of [...stale, ...gone.filter((one) => VERSIONED.test(one))]) delete ledger.files[key];
  return removable.length;
}
