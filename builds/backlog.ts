import type { Client } from "@temporalio/client";
import { within } from "./temporal.ts";

export const QUEUE_TYPES = { workflow: 1, activity: 2 } as const;

export interface Backlog {
  tasks: number;
  /** How long the oldest of them has waited. */
  seconds: number;
}

/** What waits in a task queue for a worker, as Temporal estimates it. An older server does not say. */
export async function backlogOf(
  client: Client,
  name: string,
  type: keyof typeof QUEUE_TYPES,
): Promise<Backlog | undefined> {
  const { namespace } = client.options;
  const request = { namespace, taskQueue: { name }, taskQueueType: QUEUE_TYPES[type], reportStats: true };
  const { stats } = await within(client, 2, () => client.workflowService.describeTaskQueue(request));
  if (!stats) return undefined;
  return {
    tasks: Number(stats.approximateBacklogCount ?? 0),
    seconds: Number(stats.approximateBacklogAge?.seconds ?? 0),
  };
}
