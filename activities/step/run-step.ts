import { ApplicationFailure, Context } from "@temporalio/activity";
import type { StepJob, StepResult } from "../../schemas/jobs.ts";
import type { Holder } from "../../store/artifacts.ts";
import { PublishAttempt } from "../publishing/attempt.ts";
import { StepAttempt } from "./attempt.ts";
import { StepFailure } from "./failure.ts";
import { Journal } from "./journal.ts";
import { StepLog } from "./log.ts";
import type { StepServices } from "./services.ts";

/** A cancel reaches an activity only in the answer to a heartbeat. */
export const HEARTBEAT_MS = 500;

/** The activity: one attempt at a step, with its heartbeats, its journal, and its ending in Temporal's terms. */
export async function runStep(services: StepServices, job: StepJob, holder: Holder): Promise<StepResult> {
  const activity = Context.current();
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
    const signal = activity.cancellationSignal;
    const context = { job, journal, secrets, holder, signal };
    const attempt = job.publication
      ? new PublishAttempt(services, context, job.publication)
      : new StepAttempt(services, context);
    const { output, cached, repository } = await attempt.perform();
    await journal.close({ status: "completed", output, cached });
    return { record: journal.detail.step, repository, workerQueue: services.workerQueue };
  } catch (error) {
    throw await ending(error, { activity, journal, log, capMb: services.stepMemoryCapMb });
  } finally {
    clearInterval(beat);
  }
}

function secretsFor({ secrets }: StepServices, { declaration, source }: StepJob): Record<string, string> {
  const gitToken = source.kind === "git" && source.tokenVariable ? process.env[source.tokenVariable] : undefined;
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

async function ending(
  error: unknown,
  { activity, journal, log, capMb }: { activity: Context; journal: Journal | undefined; log: StepLog; capMb: number },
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
  const message = log.redact(failure.message);
  const atCap = more.outOfMemory === "surely" && (journal?.attempt.memoryMb ?? 0) >= capMb;
  const nonRetryable = type !== "Machinery" || atCap;
  if (journal) {
    Object.assign(journal.attempt, { failure: message, outOfMemory: more.outOfMemory && true });
    log.write(`${process.env.VERBOSE && error instanceof Error ? error.stack : message}\n`);
    const again = nonRetryable ? more.lostTrees?.length : info.attempt < (info.retryPolicy?.maximumAttempts ?? 0);
    await journal.close({ status: again ? "running" : "failed" }).catch(() => undefined);
  }
  return ApplicationFailure.create({ type, message, nonRetryable, details: more.lostTrees });
}
