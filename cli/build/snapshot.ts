import { randomUUID } from "node:crypto";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { BlobCache } from "../../activities/store/blob-cache.ts";
import { forEach } from "../../activities/store/concurrency.ts";
import { inFolder, sha256 } from "../../activities/store/disk.ts";
import type { Blob, Tree } from "../../activities/store/tree.ts";

/** Copies files into the blob cache. An author's files are never hard-linked, since they go on changing. */
export async function snapshot(cache: BlobCache, files: ReadonlyMap<string, string>): Promise<Tree> {
  const tree = new Map<string, Blob>();
  const temporary = join(cache.folder, `${randomUUID()}.tmp`);
  try {
    await forEach(files, 1, ([path, file]) => {
      // Each is read once, so a save in the editor at this moment cannot give a blob the wrong name.
      const data = readFileSync(file);
      const hash = sha256(data);
      tree.set(path, { hash, size: data.length });
      if (cache.has(hash)) return;
      inFolder(temporary, () => writeFileSync(temporary, data));
      cache.adopt(hash, temporary);
    });
  } finally {
    rmSync(temporary, { force: true });
  }
  return tree;
}
