import { execFile, spawn } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { text } from "node:stream/consumers";
import { promisify } from "node:util";
import { type Edition, editionInFolder } from "../../content/tools/diff/edition.ts";
import type { BuildRecord } from "../../schemas/build.ts";
import { hasArchives } from "../../schemas/review.ts";
import { editionOfBuild } from "../../service/editions.ts";
import { loadSettings, type SettingFlags, type Settings } from "../../service/settings.ts";
import { openStore, type Store } from "../../store/index.ts";
import { assetPath } from "../../support/assets.ts";
import { UsageError } from "../../support/errors.ts";
import { parseSource, prepareSource } from "../build/source.ts";

export interface OperandFlags extends SettingFlags {
  repo?: string;
  book?: string[];
  offline?: boolean;
  keepGoing?: boolean;
  rebuild?: boolean;
}

/** A build that `diff` started has failed, and has said why. */
export class BuildFailed extends Error {
  constructor(readonly status: number) {
    super("The build failed.");
  }
}

/** How many of the newest builds are searched for one of the same files. */
const SEARCHED = 500;
const BUILD_ID = /^\d{8}-\d{6}-[0-9a-f]+$/;

/** Turns what the user named into baked books, and builds what has not been built. */
export class Operands {
  #opened: Promise<{ settings: Settings; store: Store }> | undefined;

  constructor(private readonly flags: OperandFlags) {}

  async edition(given: string): Promise<Edition> {
    const isFolder = statSync(given, { throwIfNoEntry: false })?.isDirectory();
    const isSource = isFolder && existsSync(join(given, "META-INF"));
    const isOutput = isFolder && ["contents", "web"].some((name) => existsSync(join(given, name)));
    if (isOutput && !isSource) return editionInFolder(given);
    const { store } = await this.#open();
    if (BUILD_ID.test(given)) return editionOfBuild(store, await store.builds.get(given), `build ${given}`);
    const record = await (isSource ? this.#ofFolder(given) : this.#ofRef(given));
    return editionOfBuild(store, record, `${given} (${record.commit?.version})`);
  }

  async close(): Promise<void> {
    (await this.#opened?.catch(() => undefined))?.store.objects.close();
  }

  #open(): Promise<{ settings: Settings; store: Store }> {
    this.#opened ??= loadSettings(this.flags).then(async (settings) => ({
      settings,
      store: await openStore(settings, "writing"),
    }));
    return this.#opened;
  }

  async #ofFolder(folder: string): Promise<BuildRecord> {
    const { settings, store } = await this.#open();
    const leaveOut = [resolve("out"), settings.home, settings.store];
    const now = await prepareSource(parseSource(folder, undefined, settings.githubUrl), store.artifacts, leaveOut);
    const isOfIt = ({ request: { source }, commit }: BuildRecord): boolean =>
      (source.kind === "tree" && now.kind === "tree" && source.tree === now.tree) ||
      (now.commit !== undefined && commit?.commit === now.commit);
    return (await this.#built(isOfIt)) ?? this.#build([resolve(folder)]);
  }

  async #ofRef(ref: string): Promise<BuildRecord> {
    const { repo = "." } = this.flags;
    if (!existsSync(repo)) return this.#build([`--ref=${ref}`, "--", repo]);
    const git = (...args: string[]): Promise<string> =>
      promisify(execFile)("git", ["-C", repo, "rev-parse", ...args]).then(
        ({ stdout }) => stdout.trim(),
        () => "",
      );
    const hash = await git("--verify", "--quiet", "--end-of-options", `${ref}^{commit}`);
    if (!hash)
      throw new UsageError(
        `"${ref}" is not a book repository, an output folder with a web archive, a build's id, or a ref of the git repository in ${resolve(repo)}.`,
      );
    const root = (await git("--show-toplevel")) || resolve(repo);
    return (await this.#built(({ commit }) => commit?.commit === hash)) ?? this.#build([`--ref=${hash}`, root]);
  }

  async #built(isOfIt: (record: BuildRecord) => boolean): Promise<BuildRecord | undefined> {
    const { builds } = (await this.#open()).store;
    const { rebuild, book, offline = false } = this.flags;
    for (const { id } of rebuild ? [] : await builds.index.newest(SEARCHED)) {
      const record = await builds.stored(id).catch(() => undefined);
      if (!record || !isOfIt(record) || !hasArchives(record, book)) continue;
      const { source, offline: wasOffline = false } = record.request;
      // What was built for a fork lacks the exercises' answers.
      if (wasOffline === offline && !(source.kind === "git" && source.fork)) return record;
    }
    return undefined;
  }

  /** In a process of its own, since a process can have only one worker. */
  async #build(source: string[]): Promise<BuildRecord> {
    const { book = [], offline, keepGoing, ...settings } = this.flags;
    const out = mkdtempSync(join(tmpdir(), "nisaba-diff-"));
    const flags = [
      ...book.map((slug) => `--book=${slug}`),
      ...(offline ? ["--offline"] : []),
      ...(keepGoing ? ["--keep-going"] : []),
      ...(["config", "store", "runner"] as const).flatMap((name) =>
        settings[name] ? `--${name}=${settings[name]}` : [],
      ),
    ];
    // Ctrl-C reaches the build too, which then cancels itself.
    const wait = (): void => undefined;
    process.on("SIGINT", wait);
    try {
      const args = [assetPath("bin/nisaba.js"), "build", "--json", "--format=web", `--out=${out}`, ...flags, ...source];
      const child = spawn(process.execPath, args, { stdio: ["ignore", "pipe", "inherit"] });
      const ended = new Promise<number | null>((done, fail) => child.on("close", done).on("error", fail));
      const [printed, status] = await Promise.all([text(child.stdout), ended]);
      if (status !== 0) throw new BuildFailed(status ?? 1);
      return await (await this.#open()).store.builds.get(JSON.parse(printed).id);
    } finally {
      process.off("SIGINT", wait);
      rmSync(out, { recursive: true, force: true });
    }
  }
}
