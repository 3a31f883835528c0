import pLimit from "p-limit";
import type { BuildRecord } from "../schemas/build.ts";
import type { RepositoryConfig } from "../schemas/service-config.ts";
import { reviewStart } from "../schemas/workflow-ids.ts";
import { getJson } from "../store/objects.ts";
import { type Pull, pullId, pullIdOf, readPull, savePull } from "../store/pulls.ts";
import type { BuildContext } from "./context.ts";
import { endPreview } from "./previews.ts";
import { within } from "./temporal.ts";

/** Requests that have been closed, and whose builds and comment have not heard of it. */
const CLOSINGS = "closings/";
const inTurn = pLimit(1);

/** Whether a delivery was overtaken by a later one. Forges count whole seconds, and in a tie only a reopening reopens. */
export async function isOvertaken({ store }: BuildContext, pull: Pull, reopens: boolean): Promise<boolean> {
  const known = await readPull(store.objects, pullId(pull.repository, pull.ref));
  if (!known) return false;
  return pull.updatedAt === known.updatedAt ? Boolean(known.closed) && !reopens : pull.updatedAt < known.updatedAt;
}

/** Notes a request's new build, or that it is closed, unless a later delivery has been noted meanwhile. */
export function enterPull({ store }: BuildContext, pull: Pull): Promise<void> {
  return inTurn(async () => {
    const known = await readPull(store.objects, pullId(pull.repository, pull.ref));
    if (known && known.updatedAt > pull.updatedAt) return;
    await savePull(store.objects, { ...pull, build: pull.build ?? known?.build });
  });
}

/** The comment goes on with a retry of the build that it tells of. */
export async function followRetry(context: BuildContext, earlier: BuildRecord, retry: string): Promise<void> {
  const id = pullIdOf(earlier);
  const pull = id && (await readPull(context.store.objects, id));
  const newest = pull && (await context.store.builds.stored(pull.build ?? ""));
  if (newest && newest.request.source.commit === earlier.request.source.commit)
    await enterPull(context, { ...pull, build: retry });
}

/** It needs no Temporal. The sweeper does the rest. */
export async function closePull(context: BuildContext, repository: RepositoryConfig, pull: Pull): Promise<void> {
  const id = pullId(pull.repository, pull.ref);
  await endPreview(context, repository, pull.ref);
  await enterPull(context, { ...pull, closed: true });
  await context.store.objects.put(`${CLOSINGS}${id}.json`, JSON.stringify({ id }));
}

/** The sweeper's part: it stops a closed request's build, and has its comment say so. */
export async function settleClosedPulls({ store, client, dispatcher, taskQueue }: BuildContext): Promise<void> {
  for await (const { key } of store.objects.list(CLOSINGS)) {
    const { id } = (await getJson<{ id: string }>(store.objects, key)) ?? {};
    if (!id) continue;
    const pull = await readPull(store.objects, id);
    if (pull?.closed && pull.build) {
      await dispatcher.cancel(pull.build);
      await within(client, 20, () => client.workflow.signalWithStart("review", reviewStart(taskQueue, id)));
    }
    await store.objects.delete([key]);
  }
}
