import type { Rebuild } from "../schemas/rebuild.ts";
import { requireVersion, VERSIONS } from "../support/versions.ts";
import { getJson, type ObjectStore } from "./objects.ts";

const KEY = "rebuild.json";

/** The library's last rebuild. Only its workflow writes it. */
export async function storedRebuild(objects: ObjectStore): Promise<Rebuild | undefined> {
  const rebuild = await getJson<Rebuild>(objects, KEY);
  if (rebuild) requireVersion("The record of the last rebuild", rebuild.formatVersion, VERSIONS.rebuild);
  return rebuild;
}

export function saveRebuild(objects: ObjectStore, rebuild: Rebuild): Promise<void> {
  return objects.put(KEY, JSON.stringify(rebuild), "application/json");
}
