import { CancellationScope, continueAsNew, executeChild, proxyActivities, workflowInfo } from "@temporalio/workflow";
import { priorityOf } from "../schemas/priority.ts";
import type { RebuildActivities, RebuildOrder } from "../schemas/rebuild.ts";
import { workflowId } from "../schemas/workflow-ids.ts";
import { build } from "./build.ts";

const { openRebuild, advanceRebuild, closeRebuild } = proxyActivities<RebuildActivities>({
  // Opening reads each book's releases. The others are a few reads and writes.
  startToCloseTimeout: "5m",
  retry: { maximumAttempts: 20, maximumInterval: "1m" },
});

/** Each build's argument is in the history twice, so this keeps it to a few megabytes. */
const BUILDS_IN_A_RUN = 100;

/** Builds and publishes every live book again, a few at a time. Cancelling it cancels those, and keeps its progress. */
export async function rebuild(order: RebuildOrder): Promise<void> {
  const running = new Map<string, Promise<unknown>>();
  const isStopped = (): boolean => CancellationScope.current().consideredCancelled;
  // These write the one record of the progress, so none may be left running.
  const whole = <Value>(activity: () => Promise<Value>): Promise<Value> => CancellationScope.nonCancellable(activity);
  await whole(() => openRebuild(order));
  let started = 0;
  const isFull = (): boolean => started >= BUILDS_IN_A_RUN || workflowInfo().continueAsNewSuggested;
  for (;;) {
    const room = isStopped() || isFull() ? 0 : order.atOnce - running.size;
    const ids = [...running.keys()];
    const jobs = await whole(() => advanceRebuild(ids, room));
    for (const job of isStopped() ? [] : jobs) {
      const { id } = job.record;
      const child = executeChild(build, { workflowId: workflowId(id), args: [job], priority: priorityOf(job.record) });
      // A build's own record tells why it failed, and the other books go on.
      running.set(
        id,
        child.catch(() => undefined).then(() => running.delete(id)),
      );
      started++;
    }
    if (ids.some((id) => !running.has(id))) continue;
    if (running.size > 0) await Promise.race(running.values());
    else if (isStopped() || (room === order.atOnce && jobs.length === 0)) break;
    else if (isFull()) await continueAsNew<typeof rebuild>({ ...order, resumes: false });
  }
  await whole(closeRebuild);
}
