import {
  CancellationScope,
  condition,
  defineSignal,
  getExternalWorkflowHandle,
  proxyActivities,
  setHandler,
} from "@temporalio/workflow";
import type { BuildRecord } from "../schemas/build.ts";
import type { ServiceActivities } from "../schemas/jobs.ts";
import type { Revision } from "../schemas/revisions.ts";
import { workflowId } from "../schemas/workflow-ids.ts";
import { type Rank, rankSignal } from "./ref.ts";

const supersede = defineSignal<[by: string]>("supersede");

const { rankPush } = proxyActivities<ServiceActivities>({
  summary: "Look for other pushes to the same ref",
  // One call to Temporal.
  startToCloseTimeout: "30s",
  retry: { maximumAttempts: 5 },
});

/** Cancels the builds of earlier pushes to the same ref. If there is a later push, it sets `supersededBy`. */
export async function takeTurn(record: BuildRecord, push: Revision): Promise<void> {
  setHandler(supersede, (by) => {
    record.supersededBy = by;
  });
  let answer: Rank | undefined;
  setHandler(rankSignal, (given) => {
    answer ??= given;
  });
  // This only saves work. Publishing keeps the order of commits by itself, so a failure here does not stop the build.
  const rank = await CancellationScope.nonCancellable(async () => {
    const given = await rankPush(record, push);
    if (!given.answerFollows) return given;
    await condition(() => answer !== undefined, "1m");
    return answer;
  }).catch(() => undefined);
  record.supersededBy ??= rank?.supersededBy;
  const stops = (rank?.supersedes ?? []).map((id) =>
    CancellationScope.nonCancellable(async () => {
      const older = getExternalWorkflowHandle(workflowId(id));
      await older.signal(supersede, record.id);
      await older.cancel();
    }),
  );
  // An older build may have ended in the meantime.
  await Promise.allSettled(stops);
}
