import { CancellationScope, continueAsNew, executeChild, proxyActivities } from "@temporalio/workflow";
import type { ApprovedActivities } from "../schemas/jobs.ts";
import { priorityOf } from "../schemas/priority.ts";
import { workflowId } from "../schemas/workflow-ids.ts";
import { build } from "./build.ts";

const { listUnpublished, prepareApproved } = proxyActivities<ApprovedActivities>({
  // The list is fetched, and each of its books is looked up where it is published.
  startToCloseTimeout: "10m",
  // The Schedule tries again anyway.
  retry: { maximumAttempts: 3 },
});

/** Builds and publishes the approved books that are not published, a few at a time. A Schedule starts it. */
export async function publishApproved(from = 0): Promise<void> {
  const { entries, atOnce, next } = await listUnpublished(from);
  const queue = entries.values();
  const work = async (): Promise<void> => {
    for (const entry of queue) {
      try {
        const job = await prepareApproved(entry);
        await executeChild(build, {
          workflowId: workflowId(job.record.id),
          args: [job],
          priority: priorityOf(job.record),
        });
      } catch (error) {
        // A build's own record tells why it failed, and the other books go on.
        if (CancellationScope.current().consideredCancelled) throw error;
      }
    }
  };
  await Promise.all(Array.from({ length: atOnce }, work));
  if (next !== undefined) await continueAsNew<typeof publishApproved>(next);
}
