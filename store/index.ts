import { join } from "node:path";
import { UsageError } from "../support/errors.ts";
import { requireVersion, VERSIONS } from "../support/versions.ts";
import { Artifacts } from "./artifacts.ts";
import { BlobCache } from "./blob-cache.ts";
import { Builds } from "./builds.ts";
import { Memories } from "./memories.ts";
import { getJson, type ObjectStore, openObjects } from "./objects.ts";
import { Releases } from "./releases.ts";

const FORMAT_KEY = "format.json";

export interface Store {
  objects: ObjectStore;
  artifacts: Artifacts;
  builds: Builds;
  releases: Releases;
  memories: Memories;
}

/** Whether Nisaba has marked the place as a store. It throws if the mark is somebody else's file, or too new. */
export async function isStore(objects: ObjectStore): Promise<boolean> {
  // A power cut can leave the file empty.
  if (!(await objects.get(FORMAT_KEY))?.length) return false;
  const { formatVersion } = (await getJson<{ formatVersion?: unknown }>(objects, FORMAT_KEY)) ?? {};
  if (formatVersion === undefined)
    throw new UsageError(`${objects.location} is not a store: its ${FORMAT_KEY} is not Nisaba's. Name another place.`);
  requireVersion(`The store ${objects.location}`, formatVersion, VERSIONS.store);
  return true;
}

/** Opens the store at a folder or an `s3://` address. Only for `writing` is a new store marked as one. */
export async function openStore(settings: { store: string; home: string }, use: "reading" | "writing"): Promise<Store> {
  const objects = await openObjects(settings.store);
  if (!(await isStore(objects)) && use === "writing")
    await objects.put(FORMAT_KEY, JSON.stringify({ formatVersion: VERSIONS.store }));
  const cache = new BlobCache(join(settings.home, "cache/blobs"));
  return {
    objects,
    artifacts: new Artifacts(objects, cache),
    builds: new Builds(objects),
    releases: new Releases(objects),
    memories: new Memories(join(settings.home, "cache/memories")),
  };
}

/** Keeps what this machine holds beside the store within its limit. */
export async function trimLocalFiles({ artifacts, memories }: Store, cacheGb: number): Promise<void> {
  await artifacts.cache.trim(cacheGb * 1e9);
  await memories.forgetUnused();
}
