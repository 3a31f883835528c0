import { randomUUID } from "node:crypto";
import {
  type Logger,
  NativeConnection,
  type NativeConnectionOptions,
  Runtime,
  Worker,
  type WorkerDeploymentOptions,
  type WorkerOptions,
} from "@temporalio/worker";
import { placeQueueOf } from "../schemas/workflow-ids.ts";
import type { Store } from "../store/index.ts";
import { assetPath } from "../support/assets.ts";
import { messageOf } from "../support/errors.ts";
import type { Health } from "./health/health.ts";
import { slotsWhileWell } from "./health/slots.ts";
import { createActivities } from "./index.ts";
import { createPlaceActivities } from "./publishing/place.ts";
import type { StepServices } from "./step/services.ts";

export interface WorkerSetup {
  temporal: { connection: NativeConnectionOptions; namespace: string };
  services: StepServices;
  /** For workflows and short activities. */
  taskQueue: string;
  /** Where several workers share the work, steps have a queue of their own, so that they hold up nothing else. */
  stepQueue?: string;
  /** Of a service's worker. */
  nisabaVersion?: string;
  /** With it, Temporal gives the worker only the work of that version. */
  deployment?: WorkerDeploymentOptions["version"];
  /** With it, the worker takes steps from the shared queue only while it is well. */
  health?: Health;
  /** The time between two heartbeats of a step. A cancel reaches a step only in the answer to one. */
  heartbeatMs: number;
  /** The service's task queue, if this worker also serves its publishing places. */
  placesOf?: string;
  /** Activities beside those of a build. */
  activities?: object;
  /** How long running steps may go on after `stop`. */
  drainSeconds: number;
  logger: Logger;
}

export interface RunningWorker {
  connection: NativeConnection;
  /** Settles when the worker has stopped, and rejects if it broke. */
  stopped: Promise<void>;
  /** Also takes the workflows of this queue, and runs all their steps here. */
  addQueue(taskQueue: string): Promise<void>;
  /** Takes no more work, and waits for what is running. */
  stop(): Promise<void>;
}

const WORKFLOWS = {
  workflowBundle: { codePath: assetPath("dist/workflows.cjs") },
  maxCachedWorkflows: 500,
  // After a worker's death its workflows wait this long before another takes them.
  stickyQueueScheduleToStartTimeout: "3s",
} as const;

/** Once for a process. */
export function connectWorkers(temporal: WorkerSetup["temporal"], logger: Logger): Promise<NativeConnection> {
  const logging = { filter: { core: "ERROR", other: "ERROR" }, forward: {} } as const;
  // The commands decide what a signal means.
  Runtime.install({ logger, shutdownSignals: [], telemetryOptions: { logging } });
  return NativeConnection.connect(temporal.connection).catch((error) => {
    throw new Error(`Temporal does not answer at ${temporal.connection.address}: ${messageOf(error)}`, {
      cause: error,
    });
  });
}

/** Runs the workflows of a service's publishing places. */
export function placeWorker(
  options: Omit<WorkerOptions, "taskQueue">,
  store: Store,
  taskQueue: string,
): Promise<Worker> {
  const own = { taskQueue: placeQueueOf(taskQueue), activities: createPlaceActivities(store) };
  return Worker.create({ ...options, ...WORKFLOWS, ...own });
}

/** Starts the one worker of this process. */
export async function startWorker(setup: WorkerSetup): Promise<RunningWorker> {
  const { temporal, services, taskQueue, stepQueue, health, logger } = setup;
  const connection = await connectWorkers(temporal, logger);
  const workerQueue = stepQueue && `${stepQueue}.${services.workerName}.${randomUUID().slice(0, 8)}`;
  const common: Omit<WorkerOptions, "taskQueue"> = {
    connection,
    namespace: temporal.namespace,
    identity: services.workerName,
    activities: { ...createActivities({ ...services, workerQueue, health }, setup.nisabaVersion), ...setup.activities },
    maxHeartbeatThrottleInterval: setup.heartbeatMs,
    shutdownGraceTime: setup.drainSeconds * 1000,
  };
  const workflows = { ...WORKFLOWS, taskQueue };
  const slots = services.budget.limit.steps;
  // Only builds are pinned to their version. A queue that just this worker serves needs none.
  const versioned: Pick<WorkerOptions, "workerDeploymentOptions"> = {
    workerDeploymentOptions: setup.deployment && {
      version: setup.deployment,
      useWorkerVersioning: true,
      defaultVersioningBehavior: "AUTO_UPGRADE",
    },
  };
  const workers = [await Worker.create({ ...common, ...workflows, ...versioned })];
  if (stepQueue && workerQueue) {
    const always = { maxConcurrentActivityTaskExecutions: slots };
    const shared = health ? { tuner: slotsWhileWell(slots, health) } : always;
    workers.push(await Worker.create({ ...common, ...shared, ...versioned, taskQueue: stepQueue }));
    // An unwell worker still takes from its own queue, to give each step back at once.
    workers.push(await Worker.create({ ...common, ...always, taskQueue: workerQueue }));
  }
  if (setup.placesOf) workers.push(await placeWorker(common, services.store, setup.placesOf));
  const shutDown = (): void => {
    for (const worker of workers) if (worker.getState() === "RUNNING") worker.shutdown();
  };
  const runs = workers.map((worker) => worker.run().finally(shutDown));
  const stopped = Promise.allSettled(runs)
    // More may have been added since.
    .then(() => Promise.allSettled(runs))
    .then(() => connection.close())
    .then(async () => void (await Promise.all(runs)));
  return {
    connection,
    stopped,
    addQueue(queue) {
      const made = Worker.create({ ...common, ...workflows, taskQueue: queue, activities: createActivities(services) });
      const run = (worker: Worker): Promise<void> => {
        const running = worker.run().finally(shutDown);
        const tooLate = workers[0]?.getState() !== "RUNNING";
        workers.push(worker);
        if (tooLate) shutDown();
        return running;
      };
      runs.push(made.then(run, () => undefined));
      return made.then(() => undefined);
    },
    stop() {
      shutDown();
      return stopped;
    },
  };
}
