import { chmodSync, renameSync, rmSync, type Stats, statSync } from "node:fs";
import { join } from "node:path";
import { hashFile, inFolder } from "./disk.ts";

const MOST_REMEMBERED = 500_000;

/** The blobs on this machine's disk. Each is hashed when this process first uses it, and again if the file changes. */
export class BlobCache {
  readonly #checked = new Map<string, string>();

  constructor(readonly folder: string) {}

  path(hash: string): string {
    return join(this.folder, hash.slice(0, 2), hash);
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

  /** Moves in a file, on the same file system, that is known to have this hash. */
  adopt(hash: string, file: string): void {
    if (this.has(hash)) return;
    const path = this.path(hash);
    chmodSync(file, 0o444);
    inFolder(path, () => renameSync(file, path));
    this.#remember(hash, statSync(path));
  }

  #remember(hash: string, found: Stats): true {
    if (this.#checked.size >= MOST_REMEMBERED) this.#checked.clear();
    this.#checked.set(hash, fingerprint(found));
    return true;
  }
}

function fingerprint({ ino, size, mtimeMs }: Stats): string {
  return `${ino} ${size} ${mtimeMs}`;
}
