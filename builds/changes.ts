import { setTimeout } from "node:timers/promises";
import { type Client, WorkflowNotFoundError } from "@temporalio/client";
import type { Change, Outcome } from "../schemas/release.ts";
import { placeQueueOf } from "../schemas/workflow-ids.ts";
import { sha256 } from "../store/disk.ts";
import type { Store } from "../store/index.ts";
import { within } from "./temporal.ts";

export interface PlaceAccess {
  client: Client;
  store: Store;
  /** The service's. */
  taskQueue: string;
}

/** Temporal can lose a workflow, with the requests that waited in it. */
const ASK_AGAIN_MS = 30_000;

function workflowOf(taskQueue: string, place: string): string {
  return `place-${sha256(`${taskQueue} ${place}`).slice(0, 32)}`;
}

/** Hands a change to its place's workflow, which is started if need be. From then on, it is made whatever crashes. */
export async function sendChange({ client, taskQueue }: PlaceAccess, change: Change): Promise<void> {
  const workflow = { workflowId: workflowOf(taskQueue, change.place), taskQueue: placeQueueOf(taskQueue) };
  const options = { ...workflow, staticSummary: change.place.slice(-190), signal: "change", signalArgs: [change] };
  await within(client, 20, () => client.workflow.signalWithStart("place", options));
}

/**
 * Sends a change and waits for its outcome. `cancelled` stops a change whose switch has not begun. After `patienceMs`,
 * the outcome is "pending", and the change goes on.
 */
export async function requestChange(
  access: PlaceAccess,
  change: Change,
  { cancelled, patienceMs = Number.POSITIVE_INFINITY }: { cancelled?: AbortSignal; patienceMs?: number } = {},
): Promise<Outcome> {
  const { client, store, taskQueue } = access;
  const workflow = client.workflow.getHandle(workflowOf(taskQueue, change.place));
  const unlessGone = (error: unknown): undefined => {
    if (!(error instanceof WorkflowNotFoundError)) throw error;
  };
  cancelled?.throwIfAborted();
  await sendChange(access, change);
  const began = Date.now();
  for (let [lookedAt, told] = [began, false]; Date.now() - began < patienceMs; ) {
    await setTimeout(Math.min(1000, 25 + (Date.now() - began) / 20));
    if (cancelled?.aborted && !told)
      told = await workflow.signal("cancelChange", change.id).then(
        () => true,
        () => false,
      );
    const isDue = Date.now() - lookedAt > ASK_AGAIN_MS;
    const isLost = isDue && (await workflow.describe().catch(unlessGone))?.status.name !== "RUNNING";
    if (isDue) lookedAt = Date.now();
    const outcome = await store.releases.outcome(change.id);
    if (outcome) return outcome;
    if (isLost) return { status: "failed", message: "Temporal lost the request. Ask again." };
  }
  return {
    status: "pending",
    message: "The change waits for a worker, or is still being made. It needs no new request.",
  };
}
