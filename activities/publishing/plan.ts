import type { ArchiveLayout } from "../../schemas/build.ts";
import type { Revision } from "../../schemas/revisions.ts";
import type { ObjectStore } from "../../store/objects.ts";
import type { Ledger } from "../../store/published.ts";
import type { Blob, Tree } from "../../store/tree.ts";
import { keyOf, NAMED_BY_CONTENT } from "./layout.ts";
import { requireOwnFiles, unchanged } from "./ownership.ts";

/** What a place should hold of one book. */
export interface Edition {
  book: string;
  repository?: string;
  revision: Revision;
  /** By their paths in `--out`. */
  files: Tree;
  archive?: ArchiveLayout;
}

export interface PlannedFile extends Blob {
  /** In the edition. */
  path: string;
  /** Whether the place has another file under its key. */
  replaces: boolean;
}

/** The difference between a place and an edition, by the keys in the place. */
export interface Plan {
  all: Map<string, PlannedFile>;
  wanted: Map<string, PlannedFile>;
  /** The book's own files that the edition lacks. The web archive's earlier versions stay, since readers hold their addresses. */
  stale: string[];
}

/** The folder that holds one format of one book and nothing of any other, such as `site/SLUG`, if the key is in one. */
export function bookFolder(key: string, book: string): string | undefined {
  const [format, name, ...below] = key.split("/");
  return name === book && below.length > 0 && format !== "web" && format !== "apps" ? `${format}/${name}` : undefined;
}

/** Any other file may be one that several books share. */
export function belongsTo(book: string, key: string): boolean {
  const [format, name = "", ...below] = key.split("/");
  return (
    bookFolder(key, book) !== undefined ||
    (below.length === 0 && (format === "redirects" || name.startsWith(`${book}.`)))
  );
}

/** Throws if a file that is not Nisaba's is in the way. With `addOnly`, nothing that exists is touched. */
export async function planFor(place: ObjectStore, ledger: Ledger, edition: Edition, addOnly = false): Promise<Plan> {
  const { book, files, archive } = edition;
  const sizes = await place.sizes([...files.keys()].map((path) => keyOf(path, archive)));
  const all = new Map(
    [...files].map(([path, blob]) => {
      const key = keyOf(path, archive);
      return [key, { ...blob, path, replaces: sizes.has(key) }];
    }),
  );
  const isThere = ([key, { hash, size, replaces }]: [string, PlannedFile]): boolean =>
    addOnly ? replaces : sizes.get(key) === size && (ledger.files[key] === hash || NAMED_BY_CONTENT.test(key));
  const wanted = new Map([...all].filter((file) => !isThere(file)));
  await requireOwnFiles(
    place,
    ledger,
    wanted,
    [...wanted.keys()].filter((key) => sizes.has(key)),
  );
  const gone = addOnly ? [] : Object.keys(ledger.files).filter((key) => !all.has(key) && belongsTo(book, key));
  return { all, wanted, stale: await unchanged(place, ledger, gone) };
}
