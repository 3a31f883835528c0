import { join } from "node:path";
import type { Commit } from "../../schemas/step.ts";
import type { Inspection } from "../hand-off/tasks.ts";
import { sha256 } from "../store/disk.ts";
import { getJson } from "../store/objects.ts";
import { type Tree, treeDigest } from "../store/tree.ts";
import type { StepServices } from "./services.ts";

/** The hand-off of fetch: the authors' checks. The verdict on the same files is worked out only once. */
export async function inspectFetched(
  { store, catalogue, threads, sandboxes }: StepServices,
  fetched: Tree,
  { useCache, signal }: { useCache: boolean; signal: AbortSignal },
): Promise<Inspection & { commit: Commit }> {
  const commit: Commit = JSON.parse((await store.artifacts.read(fetched.get("commit.json")?.hash ?? "")).toString());
  const files = new Map([...fetched].filter(([path]) => path !== "commit.json"));
  const key = `verdicts/${sha256(catalogue.checksHash + treeDigest(files))}.json`;
  const known = useCache ? await getJson<Inspection>(store.objects, key) : undefined;
  if (known) return { ...known, commit };
  const inspection = await sandboxes.withFolder("checks", async (folder) => {
    await store.artifacts.stage(files, folder);
    return threads.run("inspectRepository", join(folder, "repository"), signal);
  });
  await store.objects.put(key, JSON.stringify(inspection));
  return { ...inspection, commit };
}
