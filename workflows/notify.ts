import { CancellationScope, ParentClosePolicy, proxyActivities, startChild } from "@temporalio/workflow";
import type { BuildRecord } from "../schemas/build.ts";
import type { Notice, ServiceActivities } from "../schemas/jobs.ts";
import { notifyWorkflowId } from "../schemas/workflow-ids.ts";

/** The request itself is given up after 20 seconds. */
const ONE_TRY = "30s";

/** Tells the forge and the caller how a build ended. It outlives the build, so their outages do not hold it up. */
export async function notify(notice: Notice): Promise<void> {
  const retry = { initialInterval: "1s", backoffCoefficient: 2, maximumInterval: "10m" } as const;
  const patient = (scheduleToCloseTimeout: "1h" | "24h"): ServiceActivities =>
    proxyActivities<ServiceActivities>({ startToCloseTimeout: ONE_TRY, scheduleToCloseTimeout, retry });
  const results = await Promise.allSettled([
    // A status that came much later could replace that of a retry.
    notice.audience?.status && patient("1h").reportStatus(notice),
    notice.audience?.callback && patient("24h").callBack(notice),
  ]);
  for (const result of results) if (result.status === "rejected") throw result.reason;
}

function noticeOf({ id, status, request, audience, failure, supersededBy }: BuildRecord): Notice {
  return { id, status, request, audience, failure, supersededBy };
}

/** Shows the commit as pending at its forge. It never fails, and gives up soon, since the build's end waits for it. */
export async function announce(record: BuildRecord): Promise<void> {
  if (!record.audience?.status) return;
  const { reportStatus } = proxyActivities<ServiceActivities>({
    summary: "Tell the forge that the build has begun",
    startToCloseTimeout: ONE_TRY,
    retry: { maximumAttempts: 2 },
  });
  await CancellationScope.nonCancellable(() => reportStatus(noticeOf(record))).catch(() => undefined);
}

export async function startNotifying(record: BuildRecord): Promise<void> {
  if (!record.audience?.status && !record.audience?.callback) return;
  await CancellationScope.nonCancellable(() =>
    startChild(notify, {
      workflowId: notifyWorkflowId(record.id),
      args: [noticeOf(record)],
      parentClosePolicy: ParentClosePolicy.ABANDON,
    }),
  );
}
