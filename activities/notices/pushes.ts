import { Context } from "@temporalio/activity";
import type { BuildRecord } from "../../schemas/build.ts";
import type { ServiceActivities } from "../../schemas/jobs.ts";
import type { Revision } from "../../schemas/revisions.ts";
import { sha256 } from "../../store/disk.ts";
import type { Store } from "../../store/index.ts";

type Rank = Awaited<ReturnType<ServiceActivities["rankPush"]>>;

/** Tells the workflow of the build's ref about the push, and asks it which running builds that supersedes. */
export async function rankPush(
  { builds }: Store,
  { id, request: { source } }: BuildRecord,
  push: Revision,
): Promise<Rank> {
  const { client, info } = Context.current();
  const name = `${source.kind === "git" && source.url} ${source.ref}`;
  const ref = await client.workflow.signalWithStart("ref", {
    workflowId: `ref-${sha256(`${info.taskQueue} ${name}`).slice(0, 32)}`,
    taskQueue: info.taskQueue,
    staticSummary: name.slice(-190),
    signal: "push",
    signalArgs: [{ id, push }],
  });
  const { supersedes, supersededBy } = await ref.query<Rank, [string]>("rank", id);
  const records = await Promise.all(supersedes.map((other) => builds.stored(other)));
  return { supersedes: supersedes.filter((_, at) => records[at]?.status === "running"), supersededBy };
}
