import {
  ActivityCancellationType,
  ActivityFailure,
  ApplicationFailure,
  CancellationScope,
  condition,
  continueAsNew,
  defineSignal,
  isCancellation,
  proxyActivities,
  setHandler,
  workflowInfo,
} from "@temporalio/workflow";
import type { Change, Outcome, PlaceActivities } from "../schemas/release.ts";
import { startApprovalAlert } from "./alert.ts";

const changeSignal = defineSignal<[Change]>("change");
const cancelSignal = defineSignal<[id: string]>("cancelChange");

const BOOKS_AT_ONCE = 4;
const CANCELLED: Outcome = { status: "cancelled", message: "It was cancelled, and nothing was switched." };

// A large book goes to a far bucket within the hour, and a lost worker shows by its missing heartbeat.
const limits = { startToCloseTimeout: "1h", heartbeatTimeout: "10s" } as const;
const { prepareChange } = proxyActivities<PlaceActivities>({
  ...limits,
  cancellationType: ActivityCancellationType.WAIT_CANCELLATION_COMPLETED,
  retry: { maximumAttempts: 3 },
});
// A switch that has begun is tried until it is finished, since half of one is a mix of two editions.
const { switchPlace } = proxyActivities<PlaceActivities>({ ...limits, retry: { maximumInterval: "1m" } });
const { saveOutcome } = proxyActivities<PlaceActivities>({
  startToCloseTimeout: "30s",
  retry: { maximumInterval: "1m" },
});

/** Owns one publishing place. It makes each book's changes one at a time, in the order in which they were asked for. */
export async function place(queue: Change[] = []): Promise<void> {
  const running = new Map<string, { id: string; preparing: CancellationScope }>();
  const cancelled = new Set<string>();
  setHandler(changeSignal, (change) => void queue.push(change));
  setHandler(cancelSignal, (id) => {
    cancelled.add(id);
    for (const one of running.values()) if (one.id === id) one.preparing.cancel();
  });
  const next = (): Change | undefined =>
    running.size < BOOKS_AT_ONCE && !workflowInfo().continueAsNewSuggested
      ? queue.find(({ book }) => !running.has(book))
      : undefined;

  for (;;) {
    await condition(() => next() !== undefined || running.size === 0);
    const change = next();
    if (!change) break;
    queue.splice(queue.indexOf(change), 1);
    const preparing = new CancellationScope();
    running.set(change.book, { id: change.id, preparing });
    void (cancelled.has(change.id) ? Promise.resolve(CANCELLED) : apply(change, preparing))
      .then((outcome) => CancellationScope.nonCancellable(() => conclude(change, outcome)))
      .finally(() => running.delete(change.book));
  }
  if (queue.length > 0) await continueAsNew<typeof place>(queue);
}

async function conclude(change: Change, outcome: Outcome): Promise<void> {
  await saveOutcome(change.id, outcome);
  if (outcome.status === "waiting") await startApprovalAlert(change);
}

async function apply(change: Change, preparing: CancellationScope): Promise<Outcome> {
  try {
    const outcome = await preparing.run(() => prepareChange(change));
    if (outcome || preparing.consideredCancelled) return outcome ?? CANCELLED;
    return await CancellationScope.nonCancellable(() => switchPlace(change));
  } catch (error) {
    if (isCancellation(error)) return CANCELLED;
    const cause = error instanceof ActivityFailure ? error.cause : error;
    return { status: "failed", message: cause instanceof ApplicationFailure ? cause.message : "Its worker was lost." };
  }
}
