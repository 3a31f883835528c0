import { rmSync } from "node:fs";
import { basename } from "node:path";
import type { BuildRecord } from "../schemas/build.ts";
import { forEach } from "../support/concurrency.ts";
import { UsageError } from "../support/errors.ts";
import { LostArtifact, treeKey } from "./artifacts.ts";
import { markKey } from "./build-index/index.ts";
import { recordKey, runFolder } from "./builds.ts";
import { isStore, type Store } from "./index.ts";
import { blobKey, isOwnKey } from "./keys.ts";
import { getJson, type StoredObject } from "./objects.ts";
import { INDEXES, PACKS } from "./pack-index.ts";
import { FEWEST_PACKED } from "./packs.ts";
import { PINS, parsePin, SWEEP_SECONDS, sweep } from "./pins.ts";
import { PackUse } from "./repack.ts";

export interface GcOptions {
  /** Builds that ended before this go. */
  before: Date;
  /** This many of the newest builds stay, whatever their age. */
  keep: number;
  dryRun: boolean;
}

export interface GcResult {
  buildsKept: number;
  buildsRemoved: number;
  blobsRemoved: number;
  bytesFreed: number;
}

const LOCK = "gc/lock.json";
const BATCH = 2000;
/** How long a source or a half-written file may wait for its build. */
const UNCLAIMED_MS = 24 * 3_600_000;
/** Notes that only save work or explain it, and go by their own age. */
const NOTES = ["last-runs/", "similar/", "verdicts/", "deliveries/", "pushes/", "approved/"];

/** What somebody may be using just now, however young a gc is told to go. */
const SHORT_LIVED = ["outcomes/", "sessions/"];
const WEEK_MS = 7 * 24 * 3_600_000;

/** Removes old builds, and whatever no other build uses. It is safe while builds run: see pins.ts. */
export async function collectGarbage(store: Store, options: GcOptions): Promise<GcResult> {
  if (!(await isStore(store.objects))) {
    const { location } = store.objects;
    for await (const { key } of store.objects.list(""))
      throw new UsageError(`${location} is not a store: it holds ${key}, but no format.json. Nothing was removed.`);
    return { buildsKept: 0, buildsRemoved: 0, blobsRemoved: 0, bytesFreed: 0 };
  }
  const collector = new Collector(store, options);
  if (options.dryRun) return collector.run();
  // A second gc would remove the pins that the first still has to read.
  const held = await getJson<number>(store.objects, LOCK);
  if (held && Date.now() - held > SWEEP_SECONDS * 1000) await store.objects.delete([LOCK]);
  if (!(await store.objects.create(LOCK, String(Date.now())))) throw new Error("Another gc is running on this store.");
  let renewed: Promise<unknown> | undefined;
  const renew = setInterval(() => {
    renewed = store.objects.put(LOCK, String(Date.now())).catch(() => undefined);
  }, 10_000);
  try {
    return await collector.run();
  } finally {
    clearInterval(renew);
    await renewed;
    await store.objects.delete([LOCK]);
  }
}

function treesOf({ request: { source }, steps }: BuildRecord): string[] {
  return [
    ...(source.kind === "tree" ? [source.tree] : []),
    ...steps.flatMap(({ output, memory }) => [output ?? [], memory ?? []].flat()),
  ];
}

class Collector {
  /** The keys of the trees and blobs that stay. */
  readonly #used = new Set<string>();
  readonly #spentPins = new Set<string>();
  readonly #packs: PackUse;
  /** The used trees that may have packed blobs. */
  readonly #large = new Set<string>();

  constructor(
    private readonly store: Store,
    private readonly options: GcOptions,
  ) {
    this.#packs = new PackUse(store.objects);
  }

  async run(): Promise<GcResult> {
    const { before, keep } = this.options;
    const pins = await this.#list(PINS);
    const records = await this.#records();
    const old = records.slice(keep).filter(({ finishedAt }) => finishedAt && new Date(finishedAt) <= before);
    const going = new Set(old);
    for (const record of records) if (!going.has(record)) for (const tree of treesOf(record)) await this.#use(tree);
    // After the records: a build that has ended has its release entered by now.
    for (const { releases } of await this.store.releases.list()) for (const { tree } of releases) await this.#use(tree);
    this.#findSpent(pins, records);

    for (const { id } of old)
      await this.#delete([...(await this.#list(runFolder(id))).map(({ key }) => key), recordKey(id), markKey(id)]);
    if (!this.options.dryRun) await this.store.builds.index.mend();
    await this.#delete([...this.#spentPins]);
    // Blobs go before trees, so that a tree which is pinned meanwhile can still be read.
    const blobs = await this.#sweep("blobs/");
    const packs = await this.#sweepPacks();
    await this.#sweep("trees/");
    await this.#forgetResults();
    const bytesFreed = blobs.reduce((sum, { size }) => sum + size, packs.bytes);
    return {
      buildsKept: records.length - old.length,
      buildsRemoved: old.length,
      blobsRemoved: blobs.length + packs.count,
      bytesFreed,
    };
  }

  /** Newest first. A record that cannot be read stops everything, since nobody knows what it uses. */
  async #records(): Promise<BuildRecord[]> {
    const ids = await this.store.builds.ids();
    const found = new Map<string, BuildRecord | undefined>();
    await forEach(ids, 16, async (id) => found.set(id, await this.store.builds.find(id)));
    return ids.flatMap((id) => found.get(id) ?? []);
  }

  /** Once a build has ended, its record says what it uses. */
  #findSpent(pins: StoredObject[], records: BuildRecord[]): void {
    const byId = new Map(records.map((record) => [record.id, record]));
    const lastBuilt = new Map<string, number>();
    for (const { request, createdAt } of records.toReversed()) {
      if (request.source.kind === "tree") lastBuilt.set(request.source.tree, Date.parse(createdAt));
    }
    for (const { key, modified } of pins) {
      const { owner, digest } = parsePin(key);
      const status = byId.get(owner)?.status;
      const claimed = owner.startsWith("source-") && (lastBuilt.get(digest) ?? 0) >= modified.getTime();
      if (status ? status !== "running" : claimed || Date.now() - modified.getTime() > UNCLAIMED_MS)
        this.#spentPins.add(key);
    }
  }

  async #use(digest: string): Promise<void> {
    if (this.#used.has(treeKey(digest))) return;
    try {
      const tree = await this.store.artifacts.tree(digest);
      for (const { hash } of tree.values()) this.#used.add(blobKey(hash));
      if (tree.size >= FEWEST_PACKED && this.store.objects.getPart) this.#large.add(digest);
      this.#used.add(treeKey(digest));
    } catch (error) {
      if (!(error instanceof LostArtifact)) throw error;
    }
  }

  /** A build may add an index to a tree that it has pinned, so each sweep reads those of the pinned trees again. */
  async #usePinned(withPacks: boolean): Promise<void> {
    for (const { key } of await this.#list(PINS)) {
      if (this.#spentPins.has(key)) continue;
      const { digest } = parsePin(key);
      await this.#use(digest);
      if (withPacks && this.#large.has(digest)) for (const used of await this.#packs.use(digest)) this.#used.add(used);
    }
  }

  /** Removes the packs that nothing uses, also after it has copied the little that is used out of them. */
  async #sweepPacks(): Promise<{ count: number; bytes: number }> {
    // Listed first, so that whatever a build writes from now on is no candidate.
    const [packs, indexes] = [await this.#list(PACKS), await this.#list(INDEXES)];
    if (packs.length + indexes.length === 0) return { count: 0, bytes: 0 };
    await forEach(this.#large, 8, (digest) => this.#packs.use(digest));
    await this.#usePinned(true);
    const idle = packs.filter(({ key }) => !this.#used.has(key));
    const wasteful = new Set(this.#packs.wasteful(new Map(idle.map(({ key, size }) => [key, size]))));
    if (!this.options.dryRun) await this.#packs.repack([...wasteful]);
    for (const key of this.#packs.keys()) if (!(this.options.dryRun && wasteful.has(key))) this.#used.add(key);
    await this.#sweep(INDEXES, indexes);
    const removed = await this.#sweep(PACKS, packs);
    const freed = removed.map(({ key, size }) => size - (wasteful.has(key) ? this.#packs.usedBytes(key) : 0));
    return { count: removed.length, bytes: freed.reduce((sum, bytes) => sum + bytes, 0) };
  }

  async #sweep(folder: string, listed?: StoredObject[]): Promise<StoredObject[]> {
    const writing = ({ key, modified }: StoredObject): boolean =>
      key.endsWith(".tmp") && Date.now() - modified.getTime() < UNCLAIMED_MS;
    const unused = (listed ?? (await this.#list(folder))).filter(
      (object) => !this.#used.has(object.key) && !writing(object),
    );
    const removed: StoredObject[] = [];
    for (let at = 0; at < unused.length; at += BATCH) {
      const remove = async (): Promise<void> => {
        await this.#usePinned(listed !== undefined);
        const batch = unused.slice(at, at + BATCH).filter(({ key }) => !this.#used.has(key));
        await this.#delete(batch.map(({ key }) => key));
        // Within the sweep, so that a build which has pinned a file and waited can rely on its own copy.
        if (folder === "blobs/" && !this.options.dryRun)
          for (const { key } of batch) rmSync(this.store.artifacts.cache.path(basename(key)), { force: true });
        removed.push(...batch);
      };
      await (this.options.dryRun ? remove() : sweep(this.store.objects, remove));
    }
    return removed;
  }

  async #forgetResults(): Promise<void> {
    const aged = async (folder: string, before = this.options.before): Promise<string[]> =>
      (await this.#list(folder)).filter(({ modified }) => modified <= before).map(({ key }) => key);
    const useless: string[] = [];
    await forEach(await aged("cache/"), 16, async (key) => {
      const entry = await getJson<{ output: string }>(this.store.objects, key);
      if (!entry || !this.#used.has(treeKey(entry.output))) useless.push(key);
    });
    await this.#delete(useless);
    for (const folder of NOTES) await this.#delete(await aged(folder));
    for (const folder of SHORT_LIVED) await this.#delete(await aged(folder, new Date(Date.now() - WEEK_MS)));
  }

  /** Whatever else a user has put into the store's folders is never seen, and so never removed. */
  async #list(folder: string): Promise<StoredObject[]> {
    const objects: StoredObject[] = [];
    for await (const object of this.store.objects.list(folder)) if (isOwnKey(object.key)) objects.push(object);
    return objects;
  }

  async #delete(keys: string[]): Promise<void> {
    if (!this.options.dryRun) await this.store.objects.delete(keys);
  }
}
