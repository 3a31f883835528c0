import { forEach } from "../support/concurrency.ts";
import { sha256 } from "./disk.ts";
import { blobKey } from "./keys.ts";
import { getJson, type ObjectStore } from "./objects.ts";
import { existing, indexesOf, laidOut, type Place, type Places, writeIndex } from "./pack-index.ts";
import type { Blob } from "./tree.ts";

/** Fewer new blobs than this are stored one by one, and a tree of fewer files never has an index. */
export const FEWEST_PACKED = 32;
const LARGEST_PACKED = 1_000_000;
const MAX_REMEMBERED = 150_000;

interface Known extends Place {
  /** A tree whose index names the blob. */
  tree: string;
}

/** Where the packed blobs of a bucket lie, as far as this process has met them. See pack-index.ts. */
export class Packs {
  #known = new Map<string, Known>();
  #older = new Map<string, Known>();
  /** The trees whose blobs are in `#known`. */
  readonly #loaded = new Set<string>();

  constructor(private readonly objects: ObjectStore) {}

  placeOf(hash: string): Known | undefined {
    return this.#known.get(hash) ?? this.#older.get(hash);
  }

  async learn(tree: string): Promise<void> {
    if (this.#loaded.has(tree)) return;
    const [first = new Map(), ...others] = (await indexesOf(this.objects, tree)).values();
    this.remember(tree, others.length > 0 ? await existing(this.objects, first, ...others) : first);
  }

  /** Where a tree's blobs are packed at this moment. */
  async current(tree: string): Promise<Places> {
    const places = await existing(this.objects, ...(await indexesOf(this.objects, tree)).values());
    this.remember(tree, places);
    return places;
  }

  remember(tree: string, places: Places): void {
    if (this.#known.size > MAX_REMEMBERED || this.#loaded.size > MAX_REMEMBERED) {
      [this.#older, this.#known] = [this.#known, new Map()];
      this.#loaded.clear();
    }
    for (const [hash, place] of places) this.#known.set(hash, { ...place, tree });
    this.#loaded.add(tree);
  }

  /**
   * Writes the index of a pinned tree, unless it has one. `kept` is what it takes from existing
   * packs, and `added` what is still to be written. `fresh` are its blobs that the caller has not seen in the store.
   */
  async plan(tree: string, blobs: Blob[], fresh: Blob[]): Promise<{ kept: Places; added: Places }> {
    const indexed = await this.current(tree);
    if (indexed.size > 0) return { kept: indexed, added: new Map() };
    const isSmall = ({ size }: Blob): boolean => size <= LARGEST_PACKED;
    const unplaced = (): Blob[] => fresh.filter((blob) => isSmall(blob) && !this.placeOf(blob.hash));
    await this.#meetSimilar(tree, fresh.filter(isSmall), unplaced().length >= FEWEST_PACKED);
    const kept: Places = new Map(
      blobs.flatMap(({ hash }) => {
        const place = this.placeOf(hash);
        return place ? [[hash, place] as const] : [];
      }),
    );
    const added = laidOut(unplaced().length >= FEWEST_PACKED ? unplaced() : []);
    if (kept.size + added.size > 0) await writeIndex(this.objects, tree, new Map([...kept, ...added]));
    return { kept, added };
  }

  /**
   * Gives those of these blobs that it finds whole. All must be known to lie in the same pack. A damaged pack is
   * removed, after what is whole in it has been stored blob by blob, so that what needs the rest is made again.
   */
  async read(hashes: string[], mayHaveMoved = true): Promise<Map<string, Buffer>> {
    const places = new Map(hashes.map((hash) => [hash, this.placeOf(hash) as Known]));
    const [first] = places.values();
    if (!first) return new Map();
    const start = Math.min(...Array.from(places.values(), ({ offset }) => offset));
    const end = Math.max(...Array.from(places.values(), ({ offset, size }) => offset + size));
    const data = end > start ? await this.objects.getPart?.(first.pack, start, end) : Buffer.alloc(0);
    if (!data) return mayHaveMoved ? this.#readMoved(places) : new Map();
    const found = wholeIn(data, start, places);
    if (found.size < places.size) await this.#salvage(first.pack);
    return found;
  }

  async #readMoved(places: Map<string, Known>): Promise<Map<string, Buffer>> {
    for (const hash of places.keys()) for (const known of [this.#known, this.#older]) known.delete(hash);
    for (const tree of new Set(Array.from(places.values(), ({ tree }) => tree))) await this.current(tree);
    const found = new Map<string, Buffer>();
    for (const hashes of this.byPack(places.keys()))
      for (const [hash, data] of await this.read(hashes, false)) found.set(hash, data);
    return found;
  }

  /** Those that are known to be packed, in a list for each pack. */
  byPack(hashes: Iterable<string>): string[][] {
    const lists = new Map<string, string[]>();
    for (const hash of hashes) {
      const pack = this.placeOf(hash)?.pack;
      if (pack && !lists.get(pack)?.push(hash)) lists.set(pack, [hash]);
    }
    return [...lists.values()];
  }

  async #salvage(pack: string): Promise<void> {
    const places: Places = new Map([...this.#older, ...this.#known].filter(([, place]) => place.pack === pack));
    const data = await this.objects.get(pack);
    await forEach(data ? wholeIn(data, 0, places) : [], 16, ([hash, blob]) => this.objects.put(blobKey(hash), blob));
    await this.objects.delete([pack]);
    for (const hash of places.keys()) for (const known of [this.#known, this.#older]) known.delete(hash);
  }

  /**
   * Two large sets of blobs that are nearly the same very likely share their lowest hashes. So a note under each of
   * those leads from a repository's new commit to the packs of its last one, on any machine.
   */
  async #meetSimilar(tree: string, blobs: Blob[], isNeeded: boolean): Promise<void> {
    if (blobs.length < FEWEST_PACKED) return;
    const lowest = blobs
      .map(({ hash }) => hash)
      .sort()
      .slice(0, 3);
    await forEach(lowest, 3, async (hash) => {
      const key = `similar/${hash}.json`;
      const other = isNeeded && (await getJson<{ tree: string }>(this.objects, key))?.tree;
      if (other) await this.learn(other);
      await this.objects.put(key, JSON.stringify({ tree }));
    });
  }
}

function wholeIn(data: Buffer, start: number, places: Places): Map<string, Buffer> {
  const blobs = [...places].map(
    ([hash, { offset, size }]) => [hash, data.subarray(offset - start, offset - start + size)] as const,
  );
  return new Map(blobs.filter(([hash, blob]) => sha256(blob) === hash));
}
