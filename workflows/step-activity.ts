import {
  ActivityCancellationType,
  ActivityFailure,
  type ActivityOptions,
  ApplicationFailure,
  patched,
  proxyActivities,
  sleep,
  TimeoutFailure,
} from "@temporalio/workflow";
import { UPLOAD } from "../schemas/ancillary-upload.ts";
import type { Failure } from "../schemas/build.ts";
import type { BuildActivities, BuildJob, StepFailureType, StepJob, StepResult } from "../schemas/jobs.ts";
import { PUBLISH } from "../schemas/publish.ts";
import { SOURCE_STEP } from "../schemas/step.ts";

const KINDS: Record<string, Failure["kind"]> = { BookError: "book", InvalidHandOff: "hand-off" };

/** Workers that seem well, take a step and then turn out not to be must not keep a build going for ever. */
const MAX_HAND_BACKS = 30;

/** How often a step is offered to workers of other versions before its own counts as gone. */
const MAX_REFUSALS = 5;

/** Runs steps as activities: once on the worker that has the build's files, and then on any. */
export class StepActivity {
  #workerQueue: string | undefined;

  /** Set once no worker of the build's version is to be had. No step starts after that. */
  isOutdated = false;

  /** A version is worth waiting for once a worker has been seen to have it. */
  constructor(
    private readonly job: BuildJob,
    private isVersionSeen: boolean,
  ) {}

  async run(step: StepJob): Promise<StepResult> {
    const { nisabaVersion } = this.job.record;
    for (let refusals = 1; !this.isOutdated; refusals++) {
      const result = await this.#run({ ...step, nisabaVersion: nisabaVersion ?? "an earlier version" }).catch(
        (error) => {
          if (causeOf(error, ApplicationFailure)?.type !== ("OtherVersion" satisfies StepFailureType)) throw error;
        },
      );
      // A worker of the first release refuses nothing, and names no version.
      if (result && (!nisabaVersion || result.nisabaVersion === nisabaVersion)) {
        this.isVersionSeen = true;
        return result;
      }
      this.#workerQueue = undefined;
      if (this.isVersionSeen && refusals < MAX_REFUSALS) await sleep("500ms");
      else this.isOutdated = true;
    }
    throw ApplicationFailure.nonRetryable("No worker has the version of Nisaba that began the build.");
  }

  async #run(step: StepJob): Promise<StepResult> {
    let attempts = Math.min(this.job.limits.attempts, step.declaration.attempts ?? Number.POSITIVE_INFINITY);
    for (let round = 0; ; round++) {
      const own = round === 0 ? this.#workerQueue : undefined;
      try {
        const result = await (own
          ? this.#onSameWorker({ ...step, triesElsewhere: attempts > 1 }, own)
          : this.#schedule(step, attempts, { taskQueue: this.job.stepQueue }));
        this.#workerQueue = result.workerQueue;
        return result;
      } catch (error) {
        const spent = spentAttempts(error, own !== undefined);
        if (spent === undefined || spent >= attempts || round === MAX_HAND_BACKS) throw error;
        attempts -= spent;
        if (this.#workerQueue === own) this.#workerQueue = undefined;
      }
    }
  }

  #onSameWorker(step: StepJob, taskQueue: string): Promise<StepResult> {
    // Fetching a book's files from the store takes about this long, so a longer wait for a busy worker cannot pay.
    const scheduleToStartTimeout = `${Math.min(10, this.job.limits.heartbeatSeconds)}s` as const;
    return this.#schedule(step, 1, { taskQueue, scheduleToStartTimeout });
  }

  #schedule(
    step: StepJob,
    attempts: number,
    where: Pick<ActivityOptions, "taskQueue" | "scheduleToStartTimeout">,
  ): Promise<StepResult> {
    const { name, book, key } = step.record;
    const { heartbeatSeconds } = this.job.limits;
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

/** How many of a step's attempts a failure has used, if it is one after which other workers should get the step. */
function spentAttempts(error: unknown, onSameWorker: boolean): number | undefined {
  const [cause, timeout] = [causeOf(error, ApplicationFailure), causeOf(error, TimeoutFailure)];
  if (cause?.type === ("WorkerUnwell" satisfies StepFailureType)) return Number(cause.details?.[0] ?? 0);
  if (!onSameWorker) return undefined;
  if (timeout?.timeoutType === "SCHEDULE_TO_START") return 0;
  const mayPass = timeout !== undefined || (cause !== undefined && !cause.nonRetryable);
  return mayPass && patched("retry-on-any-worker") ? 1 : undefined;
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
  // A repository, ref or token that does not exist is a fault of the request, and so is a place that is taken.
  if (cause?.type === "Refused" && [SOURCE_STEP, PUBLISH, UPLOAD].includes(step))
    return { kind: "usage", message: cause.message };
  if (cause) return { kind: KINDS[cause.type ?? ""] ?? "machinery", message: cause.message };
  if (causeOf(error, TimeoutFailure))
    return { kind: "machinery", message: "The worker that ran it stopped answering." };
  return { kind: "machinery", message: error instanceof Error ? error.message : String(error) };
}
