import {
  ActivityCancellationType,
  ActivityFailure,
  type ActivityOptions,
  ApplicationFailure,
  proxyActivities,
  TimeoutFailure,
} from "@temporalio/workflow";
import type { Failure } from "../schemas/build.ts";
import type { BuildActivities, BuildJob, StepFailureType, StepJob, StepResult } from "../schemas/jobs.ts";

const KINDS: Record<string, Failure["kind"]> = { BookError: "book", InvalidHandOff: "hand-off" };

/** Runs steps as activities, on the worker that has the build's files for as long as that worker takes them. */
export class StepActivity {
  #workerQueue: string | undefined;

  constructor(private readonly job: BuildJob) {}

  async run(step: StepJob): Promise<StepResult> {
    const result = (await this.#onSameWorker(step)) ?? (await this.#schedule(step, { taskQueue: this.job.stepQueue }));
    this.#workerQueue = result.workerQueue;
    return result;
  }

  async #onSameWorker(step: StepJob): Promise<StepResult | undefined> {
    const taskQueue = this.#workerQueue;
    if (!taskQueue) return undefined;
    try {
      // Fetching a book's files from the store takes about this long, so a longer wait for a busy worker cannot pay.
      const scheduleToStartTimeout = `${Math.min(10, this.job.limits.heartbeatSeconds)}s` as const;
      return await this.#schedule(step, { taskQueue, scheduleToStartTimeout });
    } catch (error) {
      if (causeOf(error, TimeoutFailure)?.timeoutType !== "SCHEDULE_TO_START") throw error;
      if (this.#workerQueue === taskQueue) this.#workerQueue = undefined;
      return undefined;
    }
  }

  #schedule(step: StepJob, where: Pick<ActivityOptions, "taskQueue" | "scheduleToStartTimeout">): Promise<StepResult> {
    const { name, book, key } = step.record;
    const { heartbeatSeconds } = this.job.limits;
    const attempts = Math.min(this.job.limits.attempts, step.declaration.attempts ?? Number.POSITIVE_INFINITY);
    return proxyActivities<BuildActivities>({
      ...where,
      activityId: key,
      summary: book ? `${name} · ${book}` : name,
      // The worker holds the step to its own limit. This leaves an hour for its image, its files and a free slot.
      startToCloseTimeout: (step.declaration.timeoutSeconds + 3600) * 1000,
      heartbeatTimeout: heartbeatSeconds * 1000,
      // A build counts as cancelled only when its containers are gone.
      cancellationType: ActivityCancellationType.WAIT_CANCELLATION_COMPLETED,
      retry: { maximumAttempts: attempts, initialInterval: "1s", backoffCoefficient: 2, maximumInterval: "1m" },
    }).runStep(step);
  }
}

function causeOf<Kind extends Error>(error: unknown, kind: new (...args: never[]) => Kind): Kind | undefined {
  return error instanceof ActivityFailure && error.cause instanceof kind ? error.cause : undefined;
}

/** The trees whose files a step found missing or damaged, if that is why it failed. */
export function lostTrees(error: unknown): string[] {
  const cause = causeOf(error, ApplicationFailure);
  return cause?.type === ("LostArtifact" satisfies StepFailureType) ? (cause.details as string[]) : [];
}

export function failureOf(error: unknown, step: string): Failure {
  const cause = causeOf(error, ApplicationFailure);
  // A repository, ref or token that does not exist is a fault of the request.
  if (cause?.type === "Refused" && step === "fetch") return { kind: "usage", message: cause.message };
  if (cause) return { kind: KINDS[cause.type ?? ""] ?? "machinery", message: cause.message };
  if (causeOf(error, TimeoutFailure))
    return { kind: "machinery", message: "The worker that ran it stopped answering." };
  return { kind: "machinery", message: error instanceof Error ? error.message : String(error) };
}
