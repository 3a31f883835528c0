import { ApplicationFailure, Context } from "@temporalio/activity";
import { UPLOAD } from "../../schemas/ancillary-upload.ts";
import type { StepFailureType, StepJob, StepResult } from "../../schemas/jobs.ts";
import { SOURCE_STEP } from "../../schemas/step.ts";
import type { PinOwner } from "../../store/artifacts.ts";
import { AncillaryAttempt } from "../publishing/ancillary-attempt.ts";
import { PublishAttempt } from "../publishing/attempt.ts";
import { type AttemptContext, StepAttempt } from "./attempt.ts";
import { StepFailure } from "./failure.ts";
import { Journal } from "./journal.ts";
import { StepLog } from "./log.ts";
import type { StepServices } from "./services.ts";

/** The worker sends on only as many of them as its setting allows. */
const HEARTBEAT_MS = 100;

/** The activity: one attempt at a step, with its heartbeats, its journal, and its ending in Temporal's terms. */
export async function runStep(services: StepServices, job: StepJob, pinOwner: PinOwner): Promise<StepResult> {
  const activity = Context.current();
  const { health } = services;
  const secrets = secretsFor(services, job);
  const log = new StepLog(Object.values(secrets));
  let journal: Journal | undefined;
  const beat = setInterval(() => {
    activity.heartbeat();
    journal?.flushLog();
  }, HEARTBEAT_MS);
  try {
    journal = await Journal.open(services.store.builds, job, log, services.workerName, activity.info.attempt);
    journal.detail.step.runner = services.runner.name;
    journal.attempt.memoryMb = memoryFor(journal, services.stepMemoryCapMb);
    // It was asked for before the worker fell ill. The step's log says why it is given back.
    if (health?.problem) throw new Error(health.problem);
    const signal = health ? AbortSignal.any([activity.cancellationSignal, health.signal]) : activity.cancellationSignal;
    const context = { job, journal, secrets, pinOwner, signal };
    const { output, cached, repository } = await attemptFor(services, context).perform();
    await journal.close({ status: "completed", output, cached });
    return { record: journal.detail.step, repository, workerQueue: services.workerQueue };
  } catch (error) {
    throw await ending(error, services, { activity, job, journal, log });
  } finally {
    clearInterval(beat);
  }
}

function attemptFor(services: StepServices, context: AttemptContext): StepAttempt | PublishAttempt | AncillaryAttempt {
  const { declaration, publication } = context.job;
  if (declaration.name === UPLOAD) return new AncillaryAttempt(services, context);
  return publication ? new PublishAttempt(services, context, publication) : new StepAttempt(services, context);
}

export function secretsFor({ secrets }: StepServices, { declaration, source }: StepJob): Record<string, string> {
  const gitToken = source.kind === "git" && source.tokenVariable ? process.env[source.tokenVariable] : undefined;
  // Nisaba's own fetch sends the token only to the repository in the config, whatever a fork's files say.
  if (source.kind === "git" && source.fork) {
    const { name, custom } = declaration;
    return gitToken && name === SOURCE_STEP && !custom?.image && !custom?.command ? { gitToken } : {};
  }
  const known = { ...secrets, gitToken };
  const pairs = [
    ...(declaration.secrets ?? []).map((name) => [name, known[name]]),
    ...(declaration.custom?.secrets ?? []).map((name) => [name, process.env[name]]),
  ];
  return Object.fromEntries(pairs.filter(([, value]) => value));
}

function memoryFor({ detail, attempt }: Journal, capMb: number): number {
  const last = detail.attempts.at(-2);
  if (!last) return attempt.memoryMb;
  return last.outOfMemory ? Math.max(last.memoryMb, Math.min(last.memoryMb * 2, capMb)) : last.memoryMb;
}

/** The fault is the worker's, so the try does not count. The workflow is told how many did. */
function givenBack(message: string, { info }: Context): ApplicationFailure {
  const type: StepFailureType = "WorkerUnwell";
  return ApplicationFailure.create({ type, message, nonRetryable: true, details: [info.attempt - 1] });
}

async function ending(
  error: unknown,
  { health, stepMemoryCapMb: capMb }: StepServices,
  { activity, job, journal, log }: { activity: Context; job: StepJob; journal: Journal | undefined; log: StepLog },
): Promise<unknown> {
  const { cancellationSignal: signal, cancellationDetails: why, info } = activity;
  // Temporal has given this attempt up, and another worker may be writing the step's journal by now.
  if (why?.notFound || why?.timedOut) return signal.reason;
  if (why?.cancelRequested) {
    await journal?.close({ status: "cancelled" }).catch(() => undefined);
    return signal.reason;
  }
  const failure = signal.aborted ? new StepFailure("Machinery", "Its worker was shut down.") : StepFailure.from(error);
  const { type, more } = failure;
  const suspect = type === "Machinery" && !more.outOfMemory && !signal.aborted;
  const unwell = suspect ? await health?.examine(failure.message) : undefined;
  const message = log.redact(unwell ?? failure.message);
  const atCap = more.outOfMemory === "surely" && (journal?.attempt.memoryMb ?? 0) >= capMb;
  const nonRetryable = type !== "Machinery" || atCap;
  if (journal) {
    Object.assign(journal.attempt, { failure: message, outOfMemory: more.outOfMemory && true });
    log.write(`${process.env.VERBOSE && error instanceof Error ? error.stack : message}\n`);
    const hasTriesLeft = job.triesElsewhere || info.attempt < (info.retryPolicy?.maximumAttempts ?? 0);
    const again = unwell || (nonRetryable ? more.lostTrees?.length : hasTriesLeft);
    await journal.close({ status: again ? "running" : "failed" }).catch(() => undefined);
  }
  if (unwell) return givenBack(message, activity);
  return ApplicationFailure.create({ type, message, nonRetryable, details: more.lostTrees });
}
