import { setTimeout } from "node:timers/promises";
import { type Client, WorkflowExecutionAlreadyStartedError } from "@temporalio/client";
import pLimit from "p-limit";
import type { Logger } from "pino";
import type { BuildJob } from "../schemas/jobs.ts";
import type { Store } from "../store/index.ts";
import { getJson } from "../store/objects.ts";
import { SharedWork } from "../support/concurrency.ts";
import { messageOf } from "../support/errors.ts";
import type { BuildMetrics } from "./context.ts";
import { type BuildControl, requestCancel } from "./control.ts";
import { TemporalUnavailable } from "./errors.ts";
import { type TemporalProbe, within } from "./temporal.ts";

export const ACTIVE = "active/";

/** Kept in the store for each of the service's builds, until it has ended. */
export interface ActiveBuild {
  /** Until Temporal has it. */
  job?: BuildJob;
  /** For a build that another workflow is about to start. */
  startsBy?: string;
}

export function activeKey(id: string): string {
  return `${ACTIVE}${id}.json`;
}

const START_WITHIN_MS = 600_000;

/** Enters a build that a workflow is about to start as its child. */
export async function expectBuild({ objects, builds }: Store, { record }: BuildJob): Promise<void> {
  const active: ActiveBuild = { startsBy: new Date(Date.now() + START_WITHIN_MS).toISOString() };
  await objects.put(activeKey(record.id), JSON.stringify(active));
  await builds.create(record);
}

export interface DispatcherSetup {
  store: Store;
  client: Client;
  control: BuildControl;
  probe: TemporalProbe;
  metrics: BuildMetrics;
  logger: Logger;
}

/** How long a caller waits for Temporal to take its build. In a burst the answer goes out first. */
const HAND_OVER_MS = 500;

/** Accepts builds. One is in the store before its caller is answered, so it survives the server's death. */
export class Dispatcher {
  readonly #launches = new SharedWork<void>();
  readonly #inTurn = pLimit(4);

  constructor(private readonly setup: DispatcherSetup) {}

  async requireTemporal(): Promise<void> {
    const { probe } = this.setup;
    if (!(await probe.isUp())) throw new TemporalUnavailable(probe.problem);
  }

  /** If Temporal is down, the sweeper starts the build later. Accepting the same id twice starts one build. */
  async accept(job: BuildJob): Promise<void> {
    const { store, metrics, logger } = this.setup;
    const { id, trigger, caller } = job.record;
    await store.objects.create(activeKey(id), JSON.stringify({ job } satisfies ActiveBuild));
    await store.builds.create(job.record);
    metrics.accepted.inc({ trigger });
    logger.info({ build: id, trigger, caller }, "build accepted");
    const launched = this.launch(id).catch((error) =>
      logger.warn({ build: id, reason: messageOf(error) }, "build waits for Temporal"),
    );
    await Promise.race([launched, setTimeout(HAND_OVER_MS, undefined, { ref: false })]);
  }

  /** Hands a build to Temporal, unless that has been done. */
  launch(id: string): Promise<void> {
    return this.#launches.run(id, () => this.#inTurn(() => this.#launch(id)));
  }

  /** Says whether the build was still running. */
  async cancel(id: string): Promise<boolean> {
    const { client } = this.setup;
    await this.launch(id);
    return within(client, 10, () => requestCancel(client, id));
  }

  async #launch(id: string): Promise<void> {
    const { store, client, control } = this.setup;
    const { job } = (await getJson<ActiveBuild>(store.objects, activeKey(id))) ?? {};
    if (!job) return;
    // The server may have died between its two writes.
    const record = (await store.builds.stored(id)) ?? ((await store.builds.create(job.record)) && job.record);
    try {
      if (!record || record.status === "running") await within(client, 30, () => control.startWorkflow(job));
    } catch (error) {
      if (!(error instanceof WorkflowExecutionAlreadyStartedError)) throw error;
    }
    await store.objects.put(activeKey(id), "{}");
  }
}
