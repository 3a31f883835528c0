import {
  ApplicationFailure,
  CancellationScope,
  CancelledFailure,
  isCancellation,
  proxyActivities,
  setWorkflowOptions,
  workflowInfo,
} from "@temporalio/workflow";
import type { BuildRecord, Failure, StepRecord } from "../schemas/build.ts";
import type { BuildActivities, BuildJob, UpgradeActivities } from "../schemas/jobs.ts";
import { type RepositoryFacts, SOURCE_STEP } from "../schemas/step.ts";
import { type PlannedStep, planSteps } from "./graph.ts";
import { announce, startNotifying } from "./notify.ts";
import { takeTurn } from "./pushes.ts";
import { Run } from "./run.ts";
import { failureOf } from "./step-activity.ts";

/** Workers of several versions must not hand a build back and forth for ever. */
const MAX_RENEWALS = 10;

const { renewBuild } = proxyActivities<UpgradeActivities>({
  summary: "Begin again with the workers' version",
  // It only computes. A worker of the first release does not know it, and is waited out.
  startToCloseTimeout: "20s",
  retry: { maximumAttempts: 30, maximumInterval: "30s" },
});

/** Fetches a repository, plans the steps for its books, runs them, and leaves the build's record in the store. */
export async function build(job: BuildJob): Promise<Pick<BuildRecord, "id" | "status">> {
  const record = { ...job.record };
  if (job.push) await takeTurn(record, job.push);
  if (record.supersededBy) {
    const run = new Run(job);
    run.plan([fetchStep(job)]);
    return finish(
      job,
      record,
      run.records().map((step) => ({ ...step, status: "skipped" })),
    );
  }

  const announced = announce(record);
  let run = await runSteps(job, record, false);
  // No build mixes the code of two versions. Steps whose code is the same in both come from the cache.
  for (let renewals = 0; run.isOutdated && renewals < MAX_RENEWALS; renewals++) {
    const renewed = await renewBuild(job).catch((error) => {
      if (!isCancellation(error)) record.failure = failureOf(error, SOURCE_STEP);
    });
    if (!renewed) break;
    record.nisabaVersion = renewed.record.nisabaVersion;
    run = await runSteps(renewed, record, true);
  }

  // A late "pending" must not replace the result at the forge.
  await announced;
  return finish(job, record, run.records());
}

// Where Temporal routes by version, a build stays with the workers that began it. It refuses this from any other worker.
setWorkflowOptions(
  () => (workflowInfo().currentDeploymentVersion?.deploymentName ? { versioningBehavior: "PINNED" } : {}),
  build,
);

async function runSteps(job: BuildJob, record: BuildRecord, isRenewed: boolean): Promise<Run> {
  const run = new Run(job, isRenewed);
  const fetch = fetchStep(job);
  run.plan([fetch]);
  const repository = (await run.result(fetch))?.repository;
  if (!repository) return run;
  record.commit = repository.commit;
  record.books = repository.facts.books.map(({ slug }) => slug);
  record.failure = unknownBooks(record, repository.facts);
  if (record.failure) return run;

  const plan = planSteps(job.steps, record.request, repository.facts);
  run.plan(plan);
  // The plan is saved only so that it can be shown, so the steps need not wait for it.
  const saved = save(job, { ...record, steps: run.records() }, "Save the plan").catch(() => undefined);
  await Promise.all([saved, ...plan.map((step) => run.result(step))]);
  return run;
}

function fetchStep({ steps }: BuildJob): PlannedStep {
  const declaration = steps.find(({ name }) => name === SOURCE_STEP);
  if (!declaration) throw ApplicationFailure.nonRetryable("The build has no step named fetch.");
  return { key: SOURCE_STEP, declaration, inputs: [] };
}

function unknownBooks({ request }: BuildRecord, facts: RepositoryFacts): Failure | undefined {
  const slugs = facts.books.map(({ slug }) => slug);
  const unknown = request.books?.filter((slug) => !slugs.includes(slug)) ?? [];
  if (unknown.length === 0) return undefined;
  return {
    kind: "usage",
    message: `The repository has no book "${unknown.join('", "')}". It has: ${slugs.join(", ")}.`,
  };
}

async function finish(
  job: BuildJob,
  record: BuildRecord,
  steps: StepRecord[],
): Promise<Pick<BuildRecord, "id" | "status">> {
  const cancelled = CancellationScope.current().consideredCancelled;
  const failed = steps.find((step) => step.failure?.kind === "book") ?? steps.find((step) => step.failure);
  const failure =
    record.failure ?? (failed?.failure && { ...failed.failure, message: `${failed.key}: ${failed.failure.message}` });
  const superseded = record.supersededBy !== undefined && steps.some((step) => step.status !== "completed");
  const status = cancelled || superseded ? "cancelled" : failure ? "failed" : "completed";
  const supersededBy = status === "cancelled" ? record.supersededBy : undefined;
  const ended: BuildRecord = { ...record, status, failure, steps, supersededBy, finishedAt: new Date().toISOString() };
  await save(job, ended, "Save the result");
  await startNotifying(ended);
  // The workflow ends as the build did, so that Temporal's own list tells the truth.
  if (cancelled) throw new CancelledFailure("The build was cancelled.");
  if (failure) throw ApplicationFailure.nonRetryable(failure.message, failure.kind);
  return { id: record.id, status };
}

function save(job: BuildJob, record: BuildRecord, summary: string): Promise<void> {
  const { saveBuild } = proxyActivities<BuildActivities>({
    summary,
    // A few small writes, which take longer only if the worker is lost.
    startToCloseTimeout: job.limits.heartbeatSeconds * 1000,
    // The record is the only lasting trace of a build, so it gets more tries than a step.
    retry: { maximumAttempts: job.limits.attempts + 2, maximumInterval: "1m" },
  });
  return CancellationScope.nonCancellable(() => saveBuild(record));
}
