import { isOlder, type Revision } from "../../schemas/revisions.ts";
import type { Artifacts } from "../../store/artifacts.ts";
import { contentType } from "../../store/content-types.ts";
import type { ObjectStore } from "../../store/objects.ts";
import { type Ledger, readLedger, writeLedger } from "../../store/published.ts";
import type { Blob, Tree } from "../../store/tree.ts";
import { forEach } from "../../support/concurrency.ts";

export interface Edition {
  book: string;
  revision: Revision;
  /** By their paths in the place, which are those of `--out`. */
  files: Tree;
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

const NAMED_BY_CONTENT = /(^|\/)resources\/[0-9a-f]{40}(\.(?!json$)\w+)?$/;
const TABLE_OF_CONTENTS = /^web\/contents\/[^:]+$|^site\/[^/]+\/index\.html$/;
const PAGE = /^web\/contents\/|^site\/[^/]+\/pages\//;
const TRANSFERS = 16;

/** Whatever a file refers to is in an earlier round. */
function roundOf(path: string): number {
  if (TABLE_OF_CONTENTS.test(path)) return path.endsWith(".xhtml") ? 2 : 3;
  return PAGE.test(path) ? 1 : 0;
}

function formatOf(path: string): string {
  return path.slice(0, path.indexOf("/"));
}

/** Puts one book into a bucket or a folder. The caller holds the lock on that book in that place. */
export async function publish(
  artifacts: Artifacts,
  place: ObjectStore,
  edition: Edition,
  signal: AbortSignal,
): Promise<Published> {
  const { book, revision } = edition;
  const ledger = await readLedger(place, book);
  const newer = ledger.newest && isOlder(revision, ledger.newest) ? ledger.newest.commit : undefined;
  if (newer && !edition.archiveOlder) return { files: new Map(), written: 0, removed: 0, newer };

  const files = new Map([...edition.files].filter(([path]) => !newer || formatOf(path) === "web"));
  const sizes = await place.sizes([...files.keys()]);
  const isThere = ([path, { hash, size }]: [string, Blob]): boolean =>
    newer ? sizes.has(path) : sizes.get(path) === size && (ledger.files[path] === hash || NAMED_BY_CONTENT.test(path));
  const wanted = [...files].filter((file) => !isThere(file));

  if (!newer) await claim(place, edition, ledger, wanted);
  for (const round of [0, 1, 2, 3]) {
    await forEach(
      wanted.filter(([path]) => roundOf(path) === round),
      TRANSFERS,
      async ([path, { hash }]) => {
        signal.throwIfAborted();
        // A folder would take a file by hard link, and an edit there would then change the store.
        if (!place.location.startsWith("s3://")) return place.put(path, await artifacts.read(hash));
        await place.putFile(path, await artifacts.local(hash), await contentType(artifacts, files, path));
      },
    );
  }
  signal.throwIfAborted();

  const formats = [...new Set([...edition.files.keys()].map(formatOf))];
  const removed = newer ? 0 : await replaceEarlier(place, ledger, files, formats);
  const known = ledger.commits[revision.commit];
  const landmarks = [...files.keys()].filter((path) => TABLE_OF_CONTENTS.test(path) || /^(pdf|epub)\//.test(path));
  ledger.commits[revision.commit] = { formats: [...new Set([...formats, ...(known?.formats ?? [])])], landmarks };
  await writeLedger(place, book, ledger);
  return { files, written: wanted.length, removed, newer };
}

/** Before the first file changes, so that after a crash no older commit follows, and no half-replaced file is trusted. */
async function claim(
  place: ObjectStore,
  { book, revision }: Edition,
  ledger: Ledger,
  wanted: [string, Blob][],
): Promise<void> {
  const { newest } = ledger;
  const follows = [...(revision.follows ?? []), ...(newest ? [newest.commit, ...(newest.follows ?? [])] : [])];
  ledger.newest = {
    ...revision,
    follows: [...new Set(follows)].filter((one) => one !== revision.commit).slice(0, 200),
  };
  for (const [path] of wanted) ledger.files[path] = "";
  await writeLedger(place, book, ledger);
}

/** Removes what only the edition before had. Readers may still hold the addresses of an earlier web archive, so it stays. */
async function replaceEarlier(place: ObjectStore, ledger: Ledger, files: Tree, formats: string[]): Promise<number> {
  const gone = Object.keys(ledger.files).filter((path) => !files.has(path) && formats.includes(formatOf(path)));
  // The folder of a step of the user's own may be shared with other books.
  const stale = gone.filter((path) => ["site", "pdf", "epub", "docx", "pptx"].includes(formatOf(path)));
  await place.delete(stale);
  for (const path of gone) delete ledger.files[path];
  for (const [path, { hash }] of files) ledger.files[path] = hash;
  return stale.length;
}
