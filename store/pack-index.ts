import { randomBytes } from "node:crypto";
import { forEach } from "../support/concurrency.ts";
import { getJson, type ObjectStore } from "./objects.ts";

// A pack is many small blobs in one object, end to end. Each tree that has packed blobs has an index, which says where
// they lie. Packs and indexes have random names and never change, so two writers never overwrite each other.

export const PACKS = "packs/";
export const INDEXES = "pack-indexes/";

export interface Place {
  /** Its key. */
  pack: string;
  offset: number;
  size: number;
}

/** By the blobs' hashes. */
export type Places = Map<string, Place>;

type Stored = Record<string, [hash: string, offset: number, size: number][]>;

export function newPackKey(): string {
  return PACKS + randomBytes(32).toString("hex");
}

export function treeOfIndex(key: string): string {
  return key.slice(INDEXES.length).split("/")[0] ?? "";
}

export async function writeIndex(objects: ObjectStore, tree: string, places: Places): Promise<string> {
  const stored: Stored = {};
  for (const [hash, { pack, offset, size }] of places) {
    stored[pack] ??= [];
    stored[pack].push([hash, offset, size]);
  }
  const key = `${INDEXES}${tree}/${randomBytes(32).toString("hex")}.json`;
  await objects.put(key, JSON.stringify(stored), "application/json");
  return key;
}

export async function readIndex(objects: ObjectStore, key: string): Promise<Places> {
  const packs = Object.entries((await getJson<Stored>(objects, key)) ?? {}).filter(([pack]) => pack.startsWith(PACKS));
  return new Map(
    packs.flatMap(([pack, blobs]) => blobs.map(([hash, offset, size]) => [hash, { pack, offset, size }] as const)),
  );
}

export async function indexesOf(objects: ObjectStore, tree: string): Promise<Map<string, Places>> {
  // gc writes a tree's new index before it removes the old one, so what has gone since the listing has a successor.
  for (let tries = 1; ; tries++) {
    const indexes = new Map<string, Places>();
    for await (const { key } of objects.list(`${INDEXES}${tree}/`)) indexes.set(key, await readIndex(objects, key));
    if (tries === 3 || [...indexes.values()].every(({ size }) => size > 0)) return indexes;
  }
}

export function packsOf(places: Iterable<Place>): string[] {
  return [...new Set(Array.from(places, ({ pack }) => pack))];
}

/** The places whose pack exists and is long enough. Of several for a blob, the first counts. */
export async function existing(objects: ObjectStore, ...all: Places[]): Promise<Places> {
  const sizes = await objects.sizes(packsOf(all.flatMap((places) => [...places.values()])));
  const found = all
    .flatMap((places) => [...places])
    .filter(([, { pack, offset, size }]) => offset + size <= (sizes.get(pack) ?? -1));
  return new Map(found.reverse());
}

/** Lays blobs out in new packs. */
export function laidOut(blobs: Iterable<{ hash: string; size: number }>): Places {
  const places: Places = new Map();
  let [pack, offset] = [newPackKey(), 0];
  for (const { hash, size } of blobs) {
    if (offset + size > PACK_BYTES) [pack, offset] = [newPackKey(), 0];
    places.set(hash, { pack, offset, size });
    offset += size;
  }
  return places;
}

/** Large enough that a request's own cost does not count, and small enough to hold several in memory. */
const PACK_BYTES = 8_000_000;

export async function writePacks(
  objects: ObjectStore,
  places: Places,
  read: (hash: string) => Promise<Buffer>,
): Promise<void> {
  await forEach(packsOf(places.values()), 4, async (pack) => {
    const parts: Buffer[] = [];
    for (const [hash, place] of places) if (place.pack === pack) parts.push(await read(hash));
    await objects.put(pack, Buffer.concat(parts));
  });
}
