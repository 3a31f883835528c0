import type { Client } from "@temporalio/client";
import { codeOf } from "../support/errors.ts";
import { QUEUE_TYPES } from "./backlog.ts";
import { within } from "./temporal.ts";

const GRPC = { notFound: 5, permissionDenied: 7, failedPrecondition: 9, unimplemented: 12 };
const PINNED = 1;
/** A worker asks for work at least once a minute. */
const GONE_AFTER_MS = 90_000;

export interface RolloutSetup {
  client: Client;
  taskQueue: string;
  stepQueue: string;
  version: string;
  goneAfterMs?: number;
}

/**
 * One worker's part in Temporal's worker versioning. New builds go to the current version, and each stays with the
 * version that began it. The workers themselves make a version current, and take over the builds of one that is gone.
 */
export class Rollout {
  readonly deployment: { deploymentName: string; buildId: string };
  #hasBeenCurrent = false;

  constructor(private readonly setup: RolloutSetup) {
    this.deployment = { deploymentName: setup.taskQueue.replace(/[.:]/g, "-"), buildId: setup.version };
  }

  async isOffered(): Promise<boolean> {
    const { serverVersion } = await this.#ask((service) => service.getSystemInfo({}));
    if (Number(/^1\.(\d+)/.exec(serverVersion)?.[1]) < 29) return false;
    try {
      await this.#versions();
      return true;
    } catch (error) {
      if (Object.values(GRPC).includes(Number(codeOf(error)))) return false;
      throw error;
    }
  }

  /** For a worker that is well, from time to time. Returns what it did. */
  async look(): Promise<{ becameCurrent?: boolean; tookOver?: string[] }> {
    const { version } = this.setup;
    const { current, all, conflictToken } = await this.#versions();
    if (current === version) {
      this.#hasBeenCurrent = true;
      const tookOver: string[] = [];
      for (const other of all) if (other !== version) tookOver.push(...(await this.#takeOver(other)));
      return { tookOver };
    }
    // The version whose worker started last wins, so going back to an older one is a rollout like any other.
    if (!(await this.#isRegistered()) || (this.#hasBeenCurrent && current && (await this.#hasWorkers(current))))
      return {};
    const change = { ...this.deployment, conflictToken, identity: this.setup.client.options.identity };
    await this.#ask((service, namespace) => service.setWorkerDeploymentCurrentVersion({ namespace, ...change }));
    this.#hasBeenCurrent = true;
    return { becameCurrent: true };
  }

  get hasBeenCurrent(): boolean {
    return this.#hasBeenCurrent;
  }

  /** Whether a newer version has come, and builds that only this one can finish are still running. */
  async isStillNeeded(): Promise<boolean> {
    const { version } = this.setup;
    return (await this.#versions()).current !== version && (await this.#buildsOf(version)).length > 0;
  }

  async #takeOver(version: string): Promise<string[]> {
    const builds = await this.#buildsOf(version);
    if (builds.length === 0 || (await this.#hasWorkers(version))) return [];
    const change = {
      workflowExecutionOptions: { versioningOverride: { pinned: { behavior: PINNED, version: this.deployment } } },
      updateMask: { paths: ["versioning_override"] },
    };
    for (const workflowId of builds) {
      await this.#ask((service, namespace) =>
        service.updateWorkflowExecutionOptions({ namespace, workflowExecution: { workflowId }, ...change }),
      ).catch(unlessNotFound);
    }
    return builds;
  }

  async #versions(): Promise<{ current?: string; all: string[]; conflictToken?: Uint8Array }> {
    const { deploymentName } = this.deployment;
    const found = await this.#ask((service, namespace) =>
      service.describeWorkerDeployment({ namespace, deploymentName }),
    ).catch(unlessNotFound);
    const { routingConfig, versionSummaries } = found?.workerDeploymentInfo ?? {};
    return {
      current: routingConfig?.currentDeploymentVersion?.buildId ?? undefined,
      all: versionSummaries?.flatMap(({ deploymentVersion }) => deploymentVersion?.buildId ?? []) ?? [],
      conflictToken: found?.conflictToken,
    };
  }

  /** Temporal learns of a version's queues one by one, as its worker first asks each for work. */
  async #isRegistered(): Promise<boolean> {
    const found = await this.#ask((service, namespace) =>
      service.describeWorkerDeploymentVersion({ namespace, deploymentVersion: this.deployment }),
    ).catch(unlessNotFound);
    const { taskQueue, stepQueue } = this.setup;
    const has = (queue: string, kind: keyof typeof QUEUE_TYPES): boolean =>
      Boolean(found?.versionTaskQueues.some(({ name, type }) => name === queue && type === QUEUE_TYPES[kind]));
    return has(taskQueue, "workflow") && has(taskQueue, "activity") && has(stepQueue, "activity");
  }

  async #hasWorkers(version: string): Promise<boolean> {
    const { taskQueue: name, goneAfterMs = GONE_AFTER_MS } = this.setup;
    const { pollers } = await this.#ask((service, namespace) =>
      service.describeTaskQueue({ namespace, taskQueue: { name }, taskQueueType: QUEUE_TYPES.activity }),
    );
    return pollers.some(
      ({ deploymentOptions, lastAccessTime }) =>
        deploymentOptions?.buildId === version && Date.now() - Number(lastAccessTime?.seconds) * 1000 < goneAfterMs,
    );
  }

  /** The first page of them. */
  async #buildsOf(version: string): Promise<string[]> {
    const pinnedTo = JSON.stringify(`${this.deployment.deploymentName}:${version}`);
    const query = `WorkflowType = "build" AND ExecutionStatus = "Running" AND TemporalWorkerDeploymentVersion = ${pinnedTo}`;
    const { executions } = await this.#ask((service, namespace) =>
      service.listWorkflowExecutions({ namespace, query }),
    );
    return executions.flatMap(({ execution }) => execution?.workflowId ?? []);
  }

  #ask<Value>(call: (service: Client["workflowService"], namespace: string) => Promise<Value>): Promise<Value> {
    const { client } = this.setup;
    return within(client, 30, () => call(client.workflowService, client.options.namespace));
  }
}

function unlessNotFound(error: unknown): undefined {
  if (Number(codeOf(error)) !== GRPC.notFound) throw error;
}
