import type { BuildRecord } from "../../schemas/build.ts";
import { forEach, SharedWork } from "../../support/concurrency.ts";
import type { ObjectStore } from "../objects.ts";
import { type BuildFacts, factsOf, mentionsAll, PART_SIZE, PARTS, type Part, Parts, partAt } from "./parts.ts";

// The records stay the truth, and all of this can be made again from them. Whoever saves a record leaves a mark, and
// whoever lists moves the marked builds that have ended into parts. A part is written before the marks and parts that
// it replaces are deleted, and marks are listed before parts. So no reader misses a build, and nobody needs a lock.

const MARKS = "index/marks/";
/** Says that the parts have once been compared with all records. */
const COMPLETE = `${PARTS}complete`;
/** So few records take one request to list, so those that an older Nisaba writes without a mark are seen at once. */
const SMALL_STORE = 1000;
const FOLD_AT = 50;
/** A mark is written before its record, which a crash may then keep from coming. */
const ORPHAN_MS = 3_600_000;

export function markKey(id: string): string {
  return MARKS + id;
}

interface Records {
  ids(): Promise<string[]>;
  stored(id: string): Promise<BuildRecord | undefined>;
}

interface View {
  /** The one with the newest build first. */
  parts: Part[];
  /** The builds that were read from their records. */
  loose: BuildFacts[];
}

/** A part that was listed is gone, or was damaged and is gone now. The index must be listed again. */
class PartGone extends Error {}

/** Finds builds without listing or reading every record. */
export class BuildIndex {
  readonly #parts: Parts;
  readonly #reads = new SharedWork<BuildFacts | undefined>();
  /** Of the loose builds that have ended, by their id and the time of their mark. */
  readonly #ended = new Map<string, BuildFacts>();
  #folds = 0;

  constructor(
    private readonly objects: ObjectStore,
    private readonly records: Records,
  ) {
    this.#parts = new Parts(objects);
  }

  /** The builds that pass `test`, newest first. It must pass none whose text lacks one of `words`. */
  async *search(
    test: (facts: BuildFacts) => boolean,
    before?: string,
    words: string[] = [],
  ): AsyncGenerator<BuildFacts> {
    let last = before;
    const isWanted = (facts: BuildFacts): boolean => test(facts) && (!last || facts.id < last);
    try {
      const { parts, loose } = await this.#view(false);
      let found = loose.filter(isWanted);
      for (const part of [...parts, undefined]) {
        if (part && last && part.oldest >= last) continue;
        // Parts may overlap, so a build is in its turn only when no later part can hold a newer one.
        found.sort((a, b) => (a.id < b.id ? 1 : a.id > b.id ? -1 : 0));
        for (const facts of found) {
          if ((part && facts.id <= part.newest) || (last && facts.id >= last)) continue;
          last = facts.id;
          yield facts;
        }
        const more = part ? await this.#read(part) : [];
        found = found.concat(mentionsAll(more, words) ? more : []).filter(isWanted);
      }
    } catch (error) {
      if (!(error instanceof PartGone)) throw error;
      yield* this.search(test, last, words);
    }
  }

  async newest(count: number): Promise<BuildFacts[]> {
    const found: BuildFacts[] = [];
    if (count > 0) for await (const facts of this.search(() => true)) if (found.push(facts) >= count) break;
    return found;
  }

  /** Compares the index with all records: it takes in those without a mark, and drops those that are gone. */
  async mend(): Promise<void> {
    await this.#view(true).catch((error) => (error instanceof PartGone ? this.mend() : Promise.reject(error)));
  }

  async #view(mending: boolean): Promise<View> {
    const folds = this.#folds;
    const { marks, parts, isComplete } = await this.#list();
    const isSmall = parts.reduce((sum, { size }) => sum + size, marks.size) < SMALL_STORE;
    const compared = mending || isSmall || !isComplete ? await this.#compare(parts) : undefined;
    const loose: BuildFacts[] = [];
    const spent: string[] = [];
    await forEach(new Set([...marks.keys(), ...(compared?.unindexed ?? [])]), 32, async (id) => {
      const markedAt = marks.get(id);
      const facts = await this.#fromRecord(id, markedAt);
      if (facts) loose.push(facts);
      if (markedAt && (facts ? facts.status !== "running" : Date.now() - markedAt > ORPHAN_MS)) spent.push(markKey(id));
    });
    const ended = loose.filter(({ status }) => status !== "running");
    const isLarge = (compared?.records ?? 0) >= SMALL_STORE;
    const isDue = ended.length >= FOLD_AT || (isLarge && (mending || !isComplete)) || Boolean(compared?.stale.size);
    if (!isDue || folds !== this.#folds) return { parts, loose };

    this.#folds++;
    const fold = async (): Promise<void> => {
      for (const { id, status } of loose)
        if (status === "running" && !marks.has(id)) await this.objects.put(markKey(id), "");
      await this.#merge(ended, parts, compared?.stale);
      await this.objects.delete(spent);
      if (compared) await (isLarge ? this.objects.put(COMPLETE, "") : this.objects.delete([COMPLETE]));
      this.#ended.clear();
    };
    // Somebody who may only read still gets the list.
    const folded = await fold().then(
      () => true,
      (error) => (mending ? Promise.reject(error) : false),
    );
    return folded ? { parts: (await this.#list()).parts, loose } : { parts, loose };
  }

  async #list(): Promise<{ marks: Map<string, number>; parts: Part[]; isComplete: boolean }> {
    const marks = new Map<string, number>();
    for await (const { key, modified } of this.objects.list(MARKS))
      if (/^[\w-]+$/.test(key.slice(MARKS.length))) marks.set(key.slice(MARKS.length), modified.getTime());
    const keys: string[] = [];
    for await (const { key } of this.objects.list(PARTS)) keys.push(key);
    const parts = keys.flatMap((key) => partAt(key) ?? []);
    parts.sort((a, b) => ((a.newest === b.newest ? a.key < b.key : a.newest < b.newest) ? 1 : -1));
    this.#parts.forgetAllBut(parts);
    return { marks, parts, isComplete: keys.includes(COMPLETE) };
  }

  /** `stale` has what should stay of each part that holds removed builds, or the same builds as another. */
  async #compare(parts: Part[]): Promise<{ records: number; unindexed: string[]; stale: Map<Part, BuildFacts[]> }> {
    const ids = await this.records.ids();
    const [existing, indexed, seen] = [new Set(ids), new Set<string>(), new Set<string>()];
    const stale = new Map<Part, BuildFacts[]>();
    for (const part of parts) {
      const all = await this.#read(part);
      // A build that was given up, and then ended after all, is there with both endings.
      const kept = all.filter(({ id, status }) => existing.has(id) && seen.size < seen.add(`${id} ${status}`).size);
      for (const { id } of kept) indexed.add(id);
      if (kept.length < all.length) stale.set(part, kept);
    }
    return { records: ids.length, unindexed: ids.filter((id) => !indexed.has(id)), stale };
  }

  async #merge(ended: BuildFacts[], parts: Part[], stale = new Map<Part, BuildFacts[]>()): Promise<void> {
    const replaced = parts.filter((part) => stale.has(part) || (ended.length > 0 && part.size < PART_SIZE));
    const kept = await Promise.all(replaced.map((part) => stale.get(part) ?? this.#read(part)));
    const all = new Map([...kept.flat(), ...ended].map((facts) => [`${facts.id} ${facts.status}`, facts]));
    await this.#parts.write([...all.values()]);
    await this.objects.delete(replaced.map(({ key }) => key));
  }

  async #read(part: Part): Promise<BuildFacts[]> {
    const facts = await this.#parts.read(part).catch(async (error) => {
      if (!(error instanceof SyntaxError || error instanceof TypeError)) throw error;
      await this.objects.delete([COMPLETE, part.key]);
    });
    if (!facts) throw new PartGone();
    return facts;
  }

  async #fromRecord(id: string, markedAt: number | undefined): Promise<BuildFacts | undefined> {
    const key = `${id} ${markedAt}`;
    const read = async (): Promise<BuildFacts | undefined> => {
      const record = await this.records.stored(id).catch((error) => {
        // One damaged record must not hide all the others.
        if (!(error instanceof Error && error.cause instanceof SyntaxError)) throw error;
      });
      const facts = record ? factsOf(record) : undefined;
      if (this.#ended.size > 200_000) this.#ended.clear();
      if (facts && facts.status !== "running") this.#ended.set(key, facts);
      return facts;
    };
    return this.#ended.get(key) ?? this.#reads.run(key, read);
  }
}
