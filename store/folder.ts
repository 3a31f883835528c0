import { linkSync, readdirSync, readFileSync, renameSync, rmdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { forEach } from "../support/concurrency.ts";
import { codeOf } from "../support/errors.ts";
import { inFolder, isMissing, linkOrCopy, withTemporary } from "./disk.ts";
import type { ObjectStore, StoredObject } from "./objects.ts";

// The calls are synchronous on purpose: for thousands of small files the thread pool costs several times as much.
export class FolderStore implements ObjectStore {
  readonly location: string;

  constructor(folder: string) {
    this.location = resolve(folder);
  }

  async get(key: string): Promise<Buffer | undefined> {
    return unlessMissing(() => readFileSync(this.#path(key)));
  }

  async put(key: string, data: string | Uint8Array): Promise<void> {
    this.#write(key, data, renameSync);
  }

  async create(key: string, data: string | Uint8Array): Promise<boolean> {
    try {
      this.#write(key, data, (from, to) => {
        linkSync(from, to);
        rmSync(from);
      });
      return true;
    } catch (error) {
      if (codeOf(error) === "EEXIST") return false;
      throw error;
    }
  }

  async putFile(key: string, file: string): Promise<void> {
    const path = this.#path(key);
    try {
      inFolder(path, () => linkSync(file, path));
    } catch {
      // The key is taken, or the store is on another file system.
      withTemporary(path, (temporary) => {
        linkOrCopy(file, temporary);
        renameSync(temporary, path);
        // Where both names are links to one file, that has done nothing.
        rmSync(temporary, { force: true });
      });
    }
  }

  async getFile(key: string, file: string): Promise<boolean> {
    return unlessMissing(() => linkOrCopy(this.#path(key), file) ?? true) ?? false;
  }

  async sizes(keys: readonly string[]): Promise<Map<string, number>> {
    const sizes = new Map<string, number>();
    await forEach(keys, 1, (key) => {
      const found = unlessMissing(() => statSync(this.#path(key), { throwIfNoEntry: false }));
      if (found?.isFile()) sizes.set(key, found.size);
    });
    return sizes;
  }

  async *list(folder: string): AsyncIterable<StoredObject> {
    for (const entry of unlessMissing(() => readdirSync(this.#path(folder), { withFileTypes: true })) ?? []) {
      const key = folder + entry.name;
      if (entry.isDirectory()) yield* this.list(`${key}/`);
      const found = entry.isFile() && statSync(this.#path(key), { throwIfNoEntry: false });
      // A file that was stored by hard link keeps its old mtime.
      if (found) yield { key, size: found.size, modified: found.ctime };
    }
  }

  async delete(keys: readonly string[]): Promise<void> {
    await forEach(keys, 1, (key) => rmSync(this.#path(key), { force: true }));
    for (const folder of new Set(keys.map(dirname))) this.#removeIfEmpty(folder);
  }

  close(): void {}

  #path(key: string): string {
    if (/(?:^|\/)\.\.(?:\/|$)/.test(key)) throw new Error(`The key "${key}" leaves the store.`);
    return `${this.location}/${key}`;
  }

  #write(key: string, data: string | Uint8Array, place: (from: string, to: string) => void): void {
    const path = this.#path(key);
    withTemporary(path, (temporary) => {
      inFolder(temporary, () => writeFileSync(temporary, data));
      place(temporary, path);
    });
  }

  #removeIfEmpty(folder: string): void {
    try {
      for (let at = folder; at !== "."; at = dirname(at)) rmdirSync(this.#path(at));
    } catch {
      // It still holds something.
    }
  }
}

function unlessMissing<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch (error) {
    if (isMissing(error)) return undefined;
    throw error;
  }
}
