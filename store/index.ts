import { join } from "node:path";
import { requireVersion, VERSIONS } from "../schemas/versions.ts";
import { Artifacts } from "./artifacts.ts";
import { BlobCache } from "./blob-cache.ts";
import { Builds } from "./builds.ts";
import { getJson, type ObjectStore, openObjects } from "./objects.ts";

const FORMAT_KEY = "format.json";

export interface Store {
  objects: ObjectStore;
  artifacts: Artifacts;
  builds: Builds;
}

/** Opens the store at a folder or an `s3://` address. Only for `writing` is a new store marked as one. */
export async function openStore(settings: { store: string; home: string }, use: "reading" | "writing"): Promise<Store> {
  const objects = await openObjects(settings.store);
  const format = await getJson<{ formatVersion: unknown }>(objects, FORMAT_KEY);
  if (format) requireVersion(`The store ${objects.location}`, format.formatVersion, VERSIONS.store);
  else if (use === "writing") await objects.put(FORMAT_KEY, JSON.stringify({ formatVersion: VERSIONS.store }));
  const cache = new BlobCache(join(settings.home, "cache/blobs"));
  return { objects, artifacts: new Artifacts(objects, cache), builds: new Builds(objects) };
}
