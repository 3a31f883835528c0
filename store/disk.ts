import { createHash, randomUUID } from "node:crypto";
import { closeSync, constants, copyFileSync, linkSync, mkdirSync, openSync, readSync, rmSync } from "node:fs";
import { dirname } from "node:path";
import { codeOf } from "../support/errors.ts";

export function sha256(data: string | Uint8Array): string {
  return createHash("sha256").update(data).digest("hex");
}

export function blobPath(folder: string, hash: string): string {
  return `${folder}/${hash.slice(0, 2)}/${hash}`;
}

const chunk = Buffer.allocUnsafe(1 << 20);

export function hashFile(path: string): { hash: string; size: number } {
  const hash = createHash("sha256");
  const file = openSync(path, "r");
  try {
    let size = 0;
    for (let read = readSync(file, chunk); read > 0; read = readSync(file, chunk)) {
      hash.update(chunk.subarray(0, read));
      size += read;
    }
    return { hash: hash.digest("hex"), size };
  } finally {
    closeSync(file);
  }
}

/** Makes a file, and its folder only if that turns out to be missing, which saves a call for most files. */
export function inFolder(path: string, make: () => void): void {
  try {
    make();
  } catch (error) {
    if (codeOf(error) !== "ENOENT") throw error;
    mkdirSync(dirname(path), { recursive: true });
    make();
  }
}

export function copy(from: string, to: string): void {
  inFolder(to, () => copyFileSync(from, to, constants.COPYFILE_FICLONE | constants.COPYFILE_EXCL));
}

/** A hard link, or a copy where the file system allows none. The target must not exist. */
export function linkOrCopy(from: string, to: string): void {
  try {
    inFolder(to, () => linkSync(from, to));
  } catch (error) {
    if (!["EXDEV", "EPERM", "EMLINK", "ENOTSUP"].includes(String(codeOf(error)))) throw error;
    copy(from, to);
  }
}

/** Lends a free name beside a path. What `use` has not moved away by its end is its own to remove, unless it throws. */
export function withTemporary(path: string, use: (temporary: string) => void): void {
  const temporary = `${path}.${randomUUID()}.tmp`;
  try {
    use(temporary);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}

export function isMissing(error: unknown): boolean {
  return codeOf(error) === "ENOENT" || codeOf(error) === "ENOTDIR";
}
