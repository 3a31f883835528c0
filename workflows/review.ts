import {
  condition,
  continueAsNew,
  defineSignal,
  proxyActivities,
  setHandler,
  workflowInfo,
} from "@temporalio/workflow";
import type { ReviewActivities } from "../schemas/review.ts";

const refresh = defineSignal("refresh");

const { updateComment } = proxyActivities<ReviewActivities>({
  // It may compare two large books, and has a few requests to the forge.
  startToCloseTimeout: "5m",
  // Each try says how the request stands by then, so a late one does no harm.
  scheduleToCloseTimeout: "24h",
  retry: { initialInterval: "1s", maximumInterval: "2m" },
});

/** The only writer of one pull request's comment, so there is never a second comment, and no old news after new. */
export async function review(pull: string): Promise<void> {
  let isStale = true;
  setHandler(refresh, () => {
    isStale = true;
  });
  for (let pauseMs = 1000; isStale; ) {
    if (workflowInfo().continueAsNewSuggested) await continueAsNew<typeof review>(pull);
    isStale = false;
    const result = await updateComment(pull).catch((error) => (isStale ? "done" : Promise.reject(error)));
    if (result === "done") continue;
    pauseMs = (await condition(() => isStale, pauseMs)) ? 1000 : Math.min(pauseMs * 1.25, 30_000);
    isStale = true;
  }
}
