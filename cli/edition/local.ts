import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { BookError } from "../../content/diagnostics/index.ts";
import { replaceFile } from "../../content/tools/authoring/save.ts";
import { lockFileOf, lockText, type Pins, readLock } from "../../content/tools/edition/file.ts";
import { type ComposedEdition, composeEdition } from "../../content/tools/edition/index.ts";
import type { Fetcher, KnownBooks } from "../../content/tools/edition/sources.ts";
import { loadSettings, type Settings } from "../../service/settings.ts";
import { keptBooks } from "./kept-books.ts";
import { localFetcher } from "./sources.ts";

/** An edition on this machine, and a temporary folder for the repository that it stands for. */
export class LocalEdition {
  readonly repository = mkdtempSync(join(tmpdir(), "nisaba-edition-"));
  readonly folder: string;
  /** The folders that were read as they are, and may change. */
  readonly unpinned = new Set<string>();
  readonly #fetch: Fetcher;
  readonly #known: KnownBooks;

  constructor(
    readonly file: string,
    { home, params }: Pick<Settings, "home" | "params">,
  ) {
    this.folder = dirname(resolve(file));
    const fetch = localFetcher({
      folder: this.folder,
      cache: join(home, "sources"),
      allowPrivateHosts: params.allowPrivateHosts,
    });
    this.#known = keptBooks(join(home, "sources"));
    // A source that no lock pins keeps the commit that this command first found.
    const found = new Map<string, string | undefined>();
    this.#fetch = async (source) => {
      const key = JSON.stringify(source);
      const fetched = await fetch({ ...source, commit: source.commit ?? found.get(key) });
      found.set(key, fetched.commit);
      if (!fetched.commit) this.unpinned.add(fetched.folder);
      return fetched;
    };
  }

  /** With the settings of the environment and the config file. */
  static async open(file: string): Promise<LocalEdition> {
    return new LocalEdition(file, await loadSettings({}));
  }

  /** Brings the repository up to date, unless there are errors. `pins` take the place of the lock. */
  async compose(pins?: Pins): Promise<ComposedEdition> {
    const composed = await composeEdition(this.file, { fetch: this.#fetch, known: this.#known, pins });
    composed.composition?.saveTo(this.repository);
    return composed;
  }

  /** As `compose`, but errors are thrown. Returns the commits that were taken. */
  async composeOrThrow(pins?: Pins): Promise<Pins> {
    const { composition, diagnostics, pins: taken } = await this.compose(pins);
    if (!composition) throw new BookError(diagnostics);
    return taken;
  }

  /** Throws if there is a lock that cannot be read, so that no other file of that name is ever replaced. */
  readLock(): Pins {
    const pins = readLock(this.file, (diagnostic) => {
      throw new BookError(diagnostic);
    });
    return pins ?? {};
  }

  /** Returns the lock's path if it had to be written. */
  lock(pins: Pins): string | undefined {
    const file = lockFileOf(this.file);
    if (isDeepStrictEqual(this.readLock(), pins)) return undefined;
    if (existsSync(file)) replaceFile(file, Buffer.from(lockText(pins)));
    else writeFileSync(file, lockText(pins), { flag: "wx" });
    return file;
  }

  close(): void {
    rmSync(this.repository, { recursive: true, force: true });
  }
}
