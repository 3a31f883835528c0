import { randomUUID } from "node:crypto";
import { readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { BlobCache } from "../../store/blob-cache.ts";
import { inFolder, sha256 } from "../../store/disk.ts";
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
  const temporary = join(cache.folder, `${randomUUID()}.tmp`);
  // What is hashed is what is written, so a save in the editor at this moment cannot give a blob the wrong name.
  const take = (file: string): string => {
    const data = readFileSync(file);
    const hash = sha256(data);
    if (cache.has(hash)) return hash;
    inFolder(temporary, () => writeFileSync(temporary, data));
    cache.adopt(hash, temporary);
    return hash;
  };
  try {
    await forEach(files, 1, ([path, file]) => {
      const known = hashes?.of(file, () => take(file));
      // Whatever uses a blob checks it first, so one that looks as it did last time need not be read here.
      const isHere = known && (cache.isUntouchedSince(known, hashes?.savedAt ?? 0) || cache.has(known));
      const hash = isHere ? known : take(file);
      tree.set(path, { hash, size: statSync(cache.path(hash)).size });
    });
  } finally {
    rmSync(temporary, { force: true });
  }
  return tree;
}
