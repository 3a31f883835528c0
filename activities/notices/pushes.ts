import { Context } from "@temporalio/activity";
import type { BuildRecord } from "../../schemas/build.ts";
import type { ServiceActivities } from "../../schemas/jobs.ts";
import type { Revision } from "../../schemas/revisions.ts";
import { sha256 } from "../../store/disk.ts";

/** Tells the workflow of the build's ref about the push. That workflow answers the build by a signal. */
export async function rankPush(
  { id, request: { source } }: BuildRecord,
  push: Revision,
): ReturnType<ServiceActivities["rankPush"]> {
  const { client, info } = Context.current();
  const name = `${source.kind === "git" && source.url} ${source.ref}`;
  await client.workflow.signalWithStart("ref", {
    workflowId: `ref-${sha256(`${info.taskQueue} ${name}`).slice(0, 32)}`,
    taskQueue: info.taskQueue,
    staticSummary: name.slice(-190),
    signal: "push",
    signalArgs: [{ id, push }],
  });
  return { supersedes: [], answerFollows: true };
}
