import { WorkflowExecutionAlreadyStartedError, WorkflowNotFoundError } from "@temporalio/client";
import type { Rebuild, RebuildOrder, RebuildRequest } from "../../schemas/rebuild.ts";
import { newBuildId } from "../../store/builds.ts";
import { storedRebuild } from "../../store/rebuild.ts";
import { VERSIONS } from "../../support/versions.ts";
import type { BuildContext } from "../context.ts";
import { BuildNotFound, WrongState } from "../errors.ts";
import { within } from "../temporal.ts";
import { type Library, liveItems } from "./items.ts";

export type RebuildContext = Library & Pick<BuildContext, "client" | "taskQueue">;

const AT_ONCE = 4;

/** One id, so that Temporal lets only one rebuild run at a time. */
function workflowOf({ taskQueue }: RebuildContext): string {
  return `${taskQueue}.rebuild`;
}

/** The order of the rebuild that Temporal is running, if it is running one. */
async function runningOrder(context: RebuildContext): Promise<RebuildOrder | undefined> {
  const { client } = context;
  try {
    const { status, memo } = await within(client, 5, () => client.workflow.getHandle(workflowOf(context)).describe());
    return status.name === "RUNNING" ? (memo?.order as RebuildOrder) : undefined;
  } catch (error) {
    if (error instanceof WorkflowNotFoundError) return undefined;
    throw error;
  }
}

async function launch(context: RebuildContext, order: RebuildOrder): Promise<Rebuild> {
  const { client, taskQueue } = context;
  const options = { workflowId: workflowOf(context), taskQueue, args: [order], memo: { order } };
  await within(client, 20, () => client.workflow.start("rebuild", options)).catch((error) => {
    if (!(error instanceof WorkflowExecutionAlreadyStartedError)) throw error;
    throw new WrongState("A rebuild is running. Wait for it, or stop it first.");
  });
  return readRebuild(context);
}

/** The last rebuild, if there has been one. The store has its progress, and Temporal knows whether it still runs. */
export async function findRebuild(context: RebuildContext): Promise<Rebuild | undefined> {
  // While Temporal is away, the store's word stands.
  const order = await runningOrder(context).catch(() => null);
  const stored = await storedRebuild(context.store.objects);
  if (order === null) return stored;
  if (!order) return stored?.status === "running" ? { ...stored, status: "stopped" } : stored;
  if (stored?.id === order.id) return { ...stored, status: "running", finishedAt: undefined };
  // No worker has taken it up yet.
  const { id, by, atOnce, place } = order;
  const [createdAt, items] = [new Date().toISOString(), await liveItems(context, place)];
  return { formatVersion: VERSIONS.rebuild, id, status: "running", by, atOnce, createdAt, items };
}

export async function readRebuild(context: RebuildContext): Promise<Rebuild> {
  const rebuild = await findRebuild(context);
  if (!rebuild) throw new BuildNotFound("The library has not been rebuilt yet.");
  return rebuild;
}

export async function startRebuild(
  context: RebuildContext,
  { place, atOnce = AT_ONCE }: RebuildRequest,
  by: string,
): Promise<Rebuild> {
  if ((await liveItems(context, place)).length === 0) throw new WrongState("No book is live, so none can be rebuilt.");
  return launch(context, { id: newBuildId(), by, atOnce, place });
}

/** Goes on with what is left of the last rebuild, and tries again what failed. */
export async function resumeRebuild(
  context: RebuildContext,
  { atOnce }: Pick<RebuildRequest, "atOnce">,
): Promise<Rebuild> {
  const last = await readRebuild(context);
  if (last.status === "completed") throw new WrongState("The last rebuild has completed, so nothing is left of it.");
  return launch(context, { id: last.id, by: last.by, atOnce: atOnce ?? last.atOnce, resumes: true });
}

/** Asks the rebuild to stop. It has stopped once its running builds have. */
export async function stopRebuild(context: RebuildContext): Promise<Rebuild> {
  const { client } = context;
  if (!(await runningOrder(context))) throw new WrongState("No rebuild is running.");
  await within(client, 10, () => client.workflow.getHandle(workflowOf(context)).cancel());
  return readRebuild(context);
}
