import { randomUUID } from "node:crypto";
import { chmodSync, renameSync, rmSync, type Stats, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { blobPath, hashFile, inFolder, sha256 } from "./disk.ts";
import { FolderStore } from "./folder.ts";
import { isOwnKey } from "./keys.ts";
import type { StoredObject } from "./objects.ts";
import type { Blob } from "./tree.ts";

const MAX_REMEMBERED = 500_000;

/** The blobs on this machine's disk. Each is hashed when this process first uses it, and again if the file changes. */
export class BlobCache {
  readonly #checked = new Map<string, string>();

  constructor(readonly folder: string) {}

  path(hash: string): string {
    return blobPath(this.folder, hash);
  }

  /** Whether the blob is here and whole. A damaged one is removed. */
  has(hash: string): boolean {
    const path = this.path(hash);
    const found = statSync(path, { throwIfNoEntry: false });
    if (!found) return false;
    if (this.#checked.get(hash) === fingerprint(found)) return true;
    if (hashFile(path).hash === hash) return this.#remember(hash, found);
    rmSync(path, { force: true });
    return false;
  }

  /** Whether the blob is here, and has not been written to since a moment when it was whole. It is not read. */
  isUntouchedSince(hash: string, moment: number): boolean {
    return (statSync(this.path(hash), { throwIfNoEntry: false })?.mtimeMs ?? moment) < moment;
  }

  /** Moves in a file, on the same file system, that is known to have this hash. */
  adopt(hash: string, file: string): void {
    if (this.has(hash)) return;
    const path = this.path(hash);
    chmodSync(file, 0o444);
    inFolder(path, () => renameSync(file, path));
    this.#remember(hash, statSync(path));
  }

  add(data: string | Uint8Array): Blob {
    const [hash, temporary] = [sha256(data), join(this.folder, `${randomUUID()}.tmp`)];
    try {
      if (!this.has(hash)) {
        inFolder(temporary, () => writeFileSync(temporary, data));
        this.adopt(hash, temporary);
      }
    } finally {
      rmSync(temporary, { force: true });
    }
    return { hash, size: Buffer.byteLength(data) };
  }

  /** Removes the blobs that were used longest ago until the rest fit. One that is linked elsewhere would free nothing. */
  async trim(bytes: number): Promise<void> {
    const local = new FolderStore(this.folder);
    const removable: StoredObject[] = [];
    let seen = 0;
    for await (const file of local.list("")) {
      if (++seen % 1000 === 0) await setImmediate();
      if (!isOwnKey(`blobs/${file.key}`)) continue;
      // A file that has just come is about to be stored or staged.
      const settled = Date.now() - file.modified.getTime() > 3_600_000;
      if (settled && statSync(join(this.folder, file.key), { throwIfNoEntry: false })?.nlink === 1)
        removable.push(file);
    }
    let kept = 0;
    const unwanted = removable
      .sort((a, b) => b.modified.getTime() - a.modified.getTime())
      .filter(({ key, size }) => {
        kept += size;
        return kept > bytes || key.includes(".tmp");
      });
    await local.delete(unwanted.map(({ key }) => key));
  }

  #remember(hash: string, found: Stats): true {
    if (this.#checked.size >= MAX_REMEMBERED) this.#checked.clear();
    this.#checked.set(hash, fingerprint(found));
    return true;
  }
}

function fingerprint({ ino, size, mtimeMs }: Stats): string {
  return `${ino} ${size} ${mtimeMs}`;
}
