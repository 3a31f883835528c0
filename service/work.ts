import { setTimeout } from "node:timers/promises";
import { DefaultLogger } from "@temporalio/worker";
import { workerChecks } from "../activities/health/checks.ts";
import type { Recipient } from "../activities/notices/alerts.ts";
import { createServiceActivities } from "../activities/notices/index.ts";
import type { Runner } from "../activities/runners/runner.ts";
import { startWorker } from "../activities/worker.ts";
import { createApprovedActivities } from "../builds/approved.ts";
import { createRebuildActivities } from "../builds/rebuild/activities.ts";
import { takeOverPlaces } from "../builds/releases.ts";
import { Repositories } from "../builds/repositories.ts";
import type { StepDetail } from "../schemas/build.ts";
import type { Config } from "../schemas/config.ts";
import { messageOf } from "../support/errors.ts";
import { CommandServer } from "./commands.ts";
import { createNoticeActivities } from "./notices.ts";
import { type Connections, type ServiceProcess, stepQueueOf, untilAborted, untilDone } from "./process.ts";
import { chooseRunner } from "./runner.ts";
import {
  callbackSecret,
  configuredApproved,
  configuredPlaces,
  configuredRecipients,
  configuredRepositories,
  publicUrlOf,
} from "./service-settings.ts";
import { openStepServices } from "./step-services.ts";
import { createUpgradeActivities, followRollout, rolloutFor } from "./upgrades.ts";

const DRAIN_SECONDS = 120;

export interface WorkerPlan {
  runner: Runner;
  description: string;
  repositories: Repositories;
  approved: Config["approved"];
  callbackSecret: string;
  recipients: Recipient[];
}

/** All that can be wrong with a worker's settings, before anything is started. */
export async function planWorker({ settings, catalogue, steps, health }: ServiceProcess): Promise<WorkerPlan> {
  const repositories = new Repositories(configuredRepositories(settings, steps), settings.githubUrl);
  // A rolling upgrade then stops at its first worker if the new images were not pushed.
  if (settings.runner === "kubernetes") health.problem = "It has not run a trial step yet.";
  return {
    repositories,
    recipients: configuredRecipients(settings, repositories),
    approved: configuredApproved(settings, steps),
    callbackSecret: callbackSecret(settings),
    ...(await chooseRunner(catalogue, settings, { mayFallBack: false })),
  };
}

function logStep({ logger }: ServiceProcess, build: string, { step, attempts }: StepDetail): void {
  const { seconds, failure } = attempts.at(-1) ?? {};
  if (seconds === undefined) return;
  const { key, status, cached } = step;
  logger[failure ? "warn" : "info"](
    { build, step: key, attempt: step.attempts, status, cached, seconds, failure },
    failure ? "step failed" : "step ended",
  );
}

/** Takes builds and steps until the process drains, and returns when its last step has ended. */
export async function work(process: ServiceProcess, connections: Connections, plan: WorkerPlan): Promise<void> {
  const { settings, catalogue, logger, metrics, health, draining, atEnd } = process;
  const { store, temporal, probe, control } = connections;
  const { runner, repositories, approved, callbackSecret, recipients } = plan;
  const [places, publicUrl] = [configuredPlaces(settings), publicUrlOf(settings)];
  for (let said = ""; !(await probe.isUp()); said = probe.problem) {
    if (draining.aborted) return;
    if (said !== probe.problem)
      logger.warn({ temporal: temporal.connection.address, reason: probe.problem }, "waiting for Temporal");
    await setTimeout(250);
  }
  const services = openStepServices(settings, { store, catalogue, runner });
  atEnd(services.close);
  metrics.watchWorker(services.budget);
  health.watch(workerChecks(services, settings.home), draining);
  health.changes.on("change", (reason) =>
    reason ? logger.error({ reason }, "worker is unwell, and takes no steps") : logger.info("worker is well again"),
  );
  store.builds.changes.on("step", (build, detail) => {
    metrics.step(detail);
    logStep(process, build, detail);
  });
  const warn = (error: unknown): void => logger.warn({ reason: messageOf(error) }, "the approved list has a fault");
  const rollout = await rolloutFor(process, connections);
  const drainSeconds = settings.config.worker?.drainSeconds ?? DRAIN_SECONDS;
  const worker = await startWorker({
    nisabaVersion: process.version,
    deployment: rollout?.deployment,
    temporal,
    // Whatever a server allowed, a repository's own code never runs outside a container here.
    services: { ...services, forbidRecipes: runner.name === "process" },
    health,
    heartbeatMs: settings.worker.heartbeatMs,
    taskQueue: settings.taskQueue,
    stepQueue: stepQueueOf(settings),
    placesOf: settings.taskQueue,
    activities: {
      ...createServiceActivities({ store, allowPrivateHosts: settings.params.allowPrivateHosts, callbackSecret }),
      ...createNoticeActivities({ store, control, repositories, places, publicUrl, recipients }),
      ...createUpgradeActivities(process, control),
      ...createRebuildActivities({ store, control, repositories, places, steps: process.steps }),
      ...(approved && createApprovedActivities({ approved, store, control, repositories, warn })),
    },
    drainSeconds,
    logger: new DefaultLogger("WARN", ({ level, message, meta = {} }) => {
      // A failed step or build is told of in our own words.
      const told = /^(Activity|Workflow) failed/.test(message) && (meta.activityType ?? "runStep") === "runStep";
      // The steps' queues have no workflows on purpose.
      if (message.startsWith("No workflows registered")) return;
      const fields = {
        workflow: meta.workflowId,
        activity: meta.activityType,
        reason: meta.error && messageOf(meta.error),
      };
      logger[told ? "debug" : level === "ERROR" ? "error" : "warn"](fields, message);
    }),
  });
  // Only in a container may a command's own recipes run here.
  if (runner.name === "docker") {
    const about = { namespace: temporal.namespace, description: plan.description };
    await new CommandServer(process, services, worker, about)
      .open()
      .catch((error) => logger.info({ reason: messageOf(error) }, "commands will run their builds themselves"));
  }
  const { steps, memoryMb } = settings.worker;
  logger.info(
    { runner: runner.name, version: process.version, steps, memoryMb, taskQueue: settings.taskQueue },
    `worker started with ${plan.description}`,
  );
  // A worker does this, since a server may have no access to the places.
  const known = {
    client: connections.client,
    store,
    taskQueue: settings.taskQueue,
    places: configuredPlaces(settings),
  };
  const takingOver = untilDone(process, "the books in the places are not known yet", () => takeOverPlaces(known));
  atEnd(() => takingOver);
  const drained = rollout ? followRollout(process, rollout, drainSeconds) : untilAborted(draining);
  await Promise.race([worker.stopped, drained.then(worker.stop)]);
}
