import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmdirSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join, relative } from "node:path";
import type { Artifacts } from "../../store/artifacts.ts";
import { inFolder, linkOrCopy, sha256 } from "../../store/disk.ts";
import { removeFolder } from "../../store/removal.ts";
import { forEach } from "../../support/concurrency.ts";
import { exchange } from "./exchange.ts";
import { bookFolder, type Plan } from "./plan.ts";

/** What is below a folder, without the folders that hold something. */
function entriesBelow(folder: string): string[] {
  const entries = existsSync(folder) ? readdirSync(folder, { recursive: true, withFileTypes: true }) : [];
  const parents = new Set(entries.map(({ parentPath }) => parentPath));
  const paths = entries.map(({ parentPath, name }) => join(parentPath, name));
  return paths.filter((path) => !parents.has(path)).map((path) => relative(folder, path));
}

function carry(from: string, to: string): void {
  const found = lstatSync(from, { throwIfNoEntry: false });
  if (found?.isSymbolicLink()) inFolder(to, () => symlinkSync(readlinkSync(from), to));
  else if (found?.isDirectory()) mkdirSync(to, { recursive: true });
  else if (found) linkOrCopy(from, to);
}

/**
 * Makes each of a book's folders in a place anew beside it, with the files that stay linked in, the user's among them.
 * `swap` then exchanges the folders, so that a reader finds the old one or the new one, and never a mix.
 */
export class FolderSwitch {
  readonly #staging: string;
  readonly #folders = new Set<string>();
  /** What each folder held when it was made anew. */
  readonly #seen = new Set<string>();

  constructor(
    private readonly root: string,
    private readonly book: string,
  ) {
    this.#staging = join(root, `.nisaba/staging-${sha256(book).slice(0, 16)}`);
  }

  /** Returns the keys that it takes care of. */
  async stage(artifacts: Artifacts, { wanted, stale }: Plan, signal: AbortSignal): Promise<Set<string>> {
    this.#recover();
    const keys = new Set([...wanted.keys(), ...stale].filter((key) => bookFolder(key, this.book)));
    for (const key of keys) this.#folders.add(bookFolder(key, this.book) ?? "");
    for (const folder of this.#folders) {
      mkdirSync(join(this.#staging, folder), { recursive: true });
      for (const path of entriesBelow(join(this.root, folder))) this.#seen.add(`${folder}/${path}`);
    }
    await forEach(this.#seen, 1, (key) => keys.has(key) || carry(join(this.root, key), join(this.#staging, key)));
    await forEach(keys, 16, async (key) => {
      signal.throwIfAborted();
      const [file, path] = [wanted.get(key), join(this.#staging, key)];
      // A copy, since an edit to a hard link would change the store.
      const data = file && (await artifacts.read(file.hash));
      if (data) inFolder(path, () => writeFileSync(path, data));
    });
    return keys;
  }

  async swap(): Promise<void> {
    for (const folder of this.#folders) {
      const [staged, live] = [join(this.#staging, folder), join(this.root, folder)];
      // A link to a folder elsewhere is the user's, and stays one.
      if (existsSync(live)) await exchange(staged, realpathSync(live));
      else inFolder(live, () => renameSync(staged, live));
    }
    for (const folder of this.#folders) {
      const live = join(this.root, folder);
      const added = entriesBelow(join(this.#staging, folder)).filter((path) => !this.#seen.has(`${folder}/${path}`));
      for (const path of added)
        if (!existsSync(join(live, path))) carry(join(this.#staging, folder, path), join(live, path));
      if (readdirSync(live).length === 0 && !lstatSync(live).isSymbolicLink()) rmdirSync(live);
    }
    await removeFolder(this.#staging);
  }

  /** Without an atomic exchange, a crash can leave the live folder aside. Anything else that is left there is a copy. */
  #recover(): void {
    for (const format of existsSync(this.#staging) ? readdirSync(this.#staging) : []) {
      const [aside, live] = [join(this.#staging, format, `${this.book}.old`), join(this.root, format, this.book)];
      if (existsSync(aside) && !existsSync(live)) inFolder(live, () => renameSync(aside, live));
    }
    rmSync(this.#staging, { recursive: true, force: true });
  }
}
