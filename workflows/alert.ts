import { ParentClosePolicy, proxyActivities, startChild, workflowInfo } from "@temporalio/workflow";
import type { AlertActivities, AlertCause } from "../schemas/alert.ts";
import type { Change } from "../schemas/release.ts";
import { serviceQueueOf } from "../schemas/workflow-ids.ts";

const { composeAlert, sendAlert } = proxyActivities<AlertActivities>({
  // A mail server may take 20 seconds over each part of an exchange.
  startToCloseTimeout: "2m",
  scheduleToCloseTimeout: "6h",
  retry: { initialInterval: "1s", maximumInterval: "10m" },
});

/** Tells people of a failure, a recovery or a waiting approval. One recipient's outage repeats nothing for the others. */
export async function alert(cause: AlertCause): Promise<void> {
  const composed = await composeAlert(cause);
  const sent = composed?.recipients.map((recipient) => sendAlert(composed.alert, recipient)) ?? [];
  for (const result of await Promise.allSettled(sent)) if (result.status === "rejected") throw result.reason;
}

/** For a place's workflow, which a notice must never hold up or fail. */
export async function startApprovalAlert({ id, place, book }: Change): Promise<void> {
  await startChild(alert, {
    args: [{ change: id, place, book }],
    taskQueue: serviceQueueOf(workflowInfo().taskQueue),
    // A command may have made the change while no service runs.
    workflowExecutionTimeout: "24h",
    parentClosePolicy: ParentClosePolicy.ABANDON,
  }).catch(() => undefined);
}
