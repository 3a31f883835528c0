import { readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { BlobCache } from "../../store/blob-cache.ts";
import { inFolder, sha256 } from "../../store/disk.ts";

/** A file that changed this recently could change again without its times showing it. */
const SETTLED_MS = 2000;

/** Remembers the hashes of a folder's files by their size and times, as git's index does, so that they are read once. */
export class FileHashes {
  readonly #file: string;
  readonly #before: Record<string, string>;
  readonly #after: Record<string, string> = {};
  /** When the hashes that are known were saved. */
  readonly savedAt: number = 0;

  constructor(cache: BlobCache, folder: string) {
    this.#file = join(dirname(cache.folder), "folders", `${sha256(folder)}.json`);
    try {
      this.#before = JSON.parse(readFileSync(this.#file, "utf8"));
      this.savedAt = statSync(this.#file).mtimeMs;
    } catch {
      this.#before = {};
    }
  }

  /** `work` finds the hash when it is not known. */
  of(path: string, work: () => string): string {
    const { ino, size, mtimeMs, ctimeMs } = statSync(path);
    const mark = `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
    const settled = Date.now() - ctimeMs > SETTLED_MS;
    const hash = this.#before[mark] ?? work();
    if (settled) this.#after[mark] = hash;
    return hash;
  }

  /** An index that two commands write at once is not JSON, and so only costs reading the files again. */
  save(): void {
    inFolder(this.#file, () => writeFileSync(this.#file, JSON.stringify(this.#after)));
  }
}
