import type { Commit } from "../../schemas/step.ts";
import { sha256 } from "../../store/disk.ts";
import { getJson } from "../../store/objects.ts";
import { type Tree, treeDigest } from "../../store/tree.ts";
import { SharedWork } from "../../support/concurrency.ts";
import type { Inspection } from "../hand-off/tasks.ts";
import type { StepServices } from "./services.ts";

const FOLDER = "repository/";
const inspections = new SharedWork<Inspection>();

/** The hand-off of fetch. */
export async function inspectFetched(
  services: StepServices,
  fetched: Tree,
  options: { useCache: boolean; signal: AbortSignal },
): Promise<Inspection & { commit: Commit }> {
  const commit: Commit = JSON.parse(
    String(await services.store.artifacts.read(fetched.get("commit.json")?.hash ?? "")),
  );
  const files = [...fetched].flatMap(([path, blob]) =>
    path.startsWith(FOLDER) ? [[path.slice(FOLDER.length), blob] as const] : [],
  );
  const named = fetched.get("branch.txt");
  const branch = named && String(await services.store.artifacts.read(named.hash)).slice(0, 255);
  return { ...(await inspect(services, new Map(files), options)), commit: { ...commit, ...(branch && { branch }) } };
}

/** The authors' checks. The verdict on the same files is worked out only once, so it may be asked for ahead. */
export function inspect(
  { store, catalogue, threads }: StepServices,
  files: Tree,
  { useCache, signal }: { useCache: boolean; signal: AbortSignal },
): Promise<Inspection> {
  const key = `verdicts/${sha256(catalogue.checksHash + treeDigest(files))}.json`;
  return inspections.run(key, async () => {
    const known = useCache ? await getJson<Inspection>(store.objects, key) : undefined;
    if (known) return known;
    await store.artifacts.bring(files);
    const repository = { files, blobs: store.artifacts.cache.folder, useCache };
    const inspection = await threads.run("inspectRepository", repository, signal);
    await store.objects.put(key, JSON.stringify(inspection));
    return inspection;
  });
}
