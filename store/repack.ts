import { sha256 } from "./disk.ts";
import type { ObjectStore } from "./objects.ts";
import { indexesOf, laidOut, type Place, type Places, packsOf, writeIndex, writePacks } from "./pack-index.ts";

/** A pack is written anew when this share of it is of no use. */
const WASTE = 0.1;
/** The blobs that are moved at one time are held in memory. */
const BATCH_BYTES = 64_000_000;

/** What `gc` knows of the packs that the kept trees use. */
export class PackUse {
  /** The indexes of each tree, by their keys. They are held without their places, of which there may be millions. */
  readonly #indexes = new Map<string, Map<string, string[]>>();
  /** Of each pack, the blobs that are used. */
  readonly #blobs = new Map<string, Places>();

  constructor(private readonly objects: ObjectStore) {}

  /** Reads a tree's indexes, again if need be, and gives their keys and those of their packs. */
  async use(tree: string): Promise<string[]> {
    const indexes = await indexesOf(this.objects, tree);
    this.#indexes.set(tree, new Map([...indexes].map(([key, places]) => [key, packsOf(places.values())])));
    for (const places of indexes.values())
      for (const [hash, place] of places)
        this.#blobs.set(place.pack, (this.#blobs.get(place.pack) ?? new Map()).set(hash, place));
    return this.keysOf(tree);
  }

  keysOf(tree: string): string[] {
    return [...(this.#indexes.get(tree) ?? [])].flat(2);
  }

  /** Every index and pack that is used. */
  keys(): Set<string> {
    return new Set([...this.#indexes.keys()].flatMap((tree) => this.keysOf(tree)));
  }

  usedBytes(pack: string): number {
    return [...(this.#blobs.get(pack)?.values() ?? [])].reduce((sum, { size }) => sum + size, 0);
  }

  /** Those of these packs that are in use, but hold enough that is not. */
  wasteful(sizes: ReadonlyMap<string, number>): string[] {
    return [...sizes].flatMap(([pack, size]) =>
      this.#blobs.has(pack) && this.usedBytes(pack) < size * (1 - WASTE) ? pack : [],
    );
  }

  /** Copies what is used of these packs to new ones, and gives each tree a new index. It removes nothing. */
  async repack(packs: string[]): Promise<void> {
    const moved: Places = new Map();
    const copied = new Set<string>();
    let batch = new Map<string, Buffer>();
    const flush = async (): Promise<void> => {
      const places = laidOut(Array.from(batch, ([hash, { length }]) => ({ hash, size: length })));
      await writePacks(this.objects, places, async (hash) => batch.get(hash) as Buffer);
      for (const [hash, place] of places) moved.set(hash, place);
      batch = new Map();
    };
    for (const pack of packs) {
      const data = (await this.objects.get(pack)) ?? Buffer.alloc(0);
      const blobs = [...(this.#blobs.get(pack) ?? [])].map(
        ([hash, { offset, size }]) => [hash, Buffer.from(data.subarray(offset, offset + size))] as const,
      );
      // A damaged pack is left for the build that reads it, which has what is lost made again.
      if (blobs.some(([hash, blob]) => sha256(blob) !== hash)) continue;
      copied.add(pack);
      for (const [hash, blob] of blobs) if (!moved.has(hash)) batch.set(hash, blob);
      if ([...batch.values()].reduce((sum, { length }) => sum + length, 0) > BATCH_BYTES) await flush();
    }
    await flush();
    for (const [tree, own] of this.#indexes) {
      const stale = [...own].filter(([, used]) => used.some((pack) => copied.has(pack)));
      for (const [key, places] of stale.length > 0 ? await indexesOf(this.objects, tree) : []) {
        if (!stale.some(([old]) => old === key)) continue;
        for (const [hash, { pack }] of places) if (copied.has(pack)) places.set(hash, moved.get(hash) as Place);
        own.set(await writeIndex(this.objects, tree, places), packsOf(places.values()));
        own.delete(key);
      }
    }
  }
}
