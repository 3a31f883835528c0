import type { BuildRecord } from "../../schemas/build.ts";
import type { ServiceActivities } from "../../schemas/jobs.ts";
import { isOlder, type Revision } from "../../schemas/revisions.ts";
import { sha256 } from "../../store/disk.ts";
import type { Store } from "../../store/index.ts";
import { getJson } from "../../store/objects.ts";

/**
 * Each push writes its own entry before it reads the others, so of two at least one sees the other. A push supersedes
 * one that arrived before it, unless its commit is the older of the two, as when deliveries overtake each other.
 */
export async function rankPush(
  { objects, builds }: Store,
  { id, request: { source } }: BuildRecord,
  push: Revision,
): ReturnType<ServiceActivities["rankPush"]> {
  const folder = `pushes/${sha256(`${source.kind === "git" && source.url} ${source.ref}`)}/`;
  const entryOf = (build: string): string => `${folder}${build}.json`;
  await objects.put(entryOf(id), JSON.stringify(push));
  const ids: string[] = [];
  for await (const { key } of objects.list(folder)) if (key.endsWith(".json")) ids.push(key.slice(folder.length, -5));

  const supersedes: string[] = [];
  for (const other of ids.sort().reverse()) {
    const theirs = other !== id && (await getJson<Revision>(objects, entryOf(other)));
    if (!theirs) continue;
    if (other > id && !isOlder(theirs, push)) return { supersedes, supersededBy: other };
    if (other > id || isOlder(push, theirs)) continue;
    if ((await builds.stored(other))?.status === "running") supersedes.push(other);
    else await objects.delete([entryOf(other)]);
  }
  return { supersedes };
}
