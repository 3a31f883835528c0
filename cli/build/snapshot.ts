import { readFileSync, statSync } from "node:fs";
import type { BlobCache } from "../../store/blob-cache.ts";
import type { Blob, Tree } from "../../store/tree.ts";
import { forEach } from "../../support/concurrency.ts";
import type { FileHashes } from "./file-hashes.ts";

/** Copies files into the blob cache. An author's files are never hard-linked, since they go on changing. */
export async function snapshot(
  cache: BlobCache,
  files: ReadonlyMap<string, string>,
  hashes?: FileHashes,
): Promise<Tree> {
  const tree = new Map<string, Blob>();
  // What is hashed is what is written, so a save in the editor at this moment cannot give a blob the wrong name.
  const take = (file: string): string => cache.add(readFileSync(file)).hash;
  await forEach(files, 1, ([path, file]) => {
    const known = hashes?.of(file, () => take(file));
    // Whatever uses a blob checks it first, so one that looks as it did last time need not be read here.
    const isHere = known && (cache.isUntouchedSince(known, hashes?.savedAt ?? 0) || cache.has(known));
    const hash = isHere ? known : take(file);
    tree.set(path, { hash, size: statSync(cache.path(hash)).size });
  });
  return tree;
}
