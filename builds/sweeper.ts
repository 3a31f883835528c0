import { setTimeout } from "node:timers/promises";
import { WorkflowExecutionAlreadyStartedError, WorkflowNotFoundError } from "@temporalio/client";
import type { AlertCause } from "../schemas/alert.ts";
import type { BuildRecord } from "../schemas/build.ts";
import type { Notice } from "../schemas/jobs.ts";
import { notifyWorkflowId, workflowId } from "../schemas/workflow-ids.ts";
import { getJson, type ObjectStore } from "../store/objects.ts";
import { forEach } from "../support/concurrency.ts";
import { messageOf } from "../support/errors.ts";
import type { BuildContext } from "./context.ts";
import { ACTIVE, type ActiveBuild, activeKey } from "./dispatcher.ts";
import { keepHistory } from "./history.ts";
import { removeEndedPreviews } from "./previews.ts";
import { settleClosedPulls } from "./pulls.ts";
import { type TemporalProbe, within } from "./temporal.ts";

const SHORTEST_PAUSE_MS = 3000;

export async function activeIds(objects: ObjectStore): Promise<string[]> {
  const ids: string[] = [];
  for await (const { key } of objects.list(ACTIVE)) if (key.endsWith(".json")) ids.push(key.slice(ACTIVE.length, -5));
  return ids.sort();
}

/**
 * Sees every accepted build through: it starts one that Temporal never got, ends one whose workflow is gone, and keeps
 * the history of one that has ended. Any number of servers can do this at once.
 */
export class Sweeper {
  #problem: string | undefined;

  constructor(
    private readonly service: BuildContext,
    private readonly probe: TemporalProbe,
    private readonly taskQueue: string,
  ) {}

  async run(signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      const began = performance.now();
      await this.#sweep(signal).catch((error) =>
        this.service.logger.warn({ reason: messageOf(error) }, "sweep failed"),
      );
      // However long the queue is, looking after it takes a small share of the time.
      const pause = Math.max(SHORTEST_PAUSE_MS, Math.min(60_000, (performance.now() - began) * 5));
      await setTimeout(pause, undefined, { signal }).catch(() => undefined);
    }
  }

  async #sweep(signal: AbortSignal): Promise<void> {
    const { store, metrics, logger } = this.service;
    const ids = await activeIds(store.objects);
    metrics.active.set(ids.length);
    const problem = (await this.probe.isUp()) ? undefined : this.probe.problem;
    if (problem && problem !== this.#problem)
      logger.warn({ reason: problem, builds: ids.length }, "builds wait for Temporal");
    this.#problem = problem;
    if (problem) return;
    await forEach(ids, 4, async (id) => {
      if (signal.aborted) return;
      await this.#look(id).catch((error) => logger.warn({ build: id, reason: messageOf(error) }, "sweep failed"));
    });
    await settleClosedPulls(this.service);
    await removeEndedPreviews(this.service);
  }

  async #look(id: string): Promise<void> {
    const { store, dispatcher, metrics, logger } = this.service;
    const active = await getJson<ActiveBuild>(store.objects, activeKey(id));
    if (active?.job) return dispatcher.launch(id);
    const state = await this.#workflowState(id);
    if (state === "RUNNING" || (!state && Date.now() < Date.parse(active?.startsBy ?? ""))) return;

    // The workflow saves the ending before it closes, so the record is read only now.
    let record = await store.builds.find(id);
    if (record?.status === "running") {
      const reason = state
        ? `Temporal ended the build (${state.toLowerCase().replace("_", " ")}).`
        : "Temporal no longer knows the build.";
      record = await store.builds.abandon(record, reason);
    }
    if (record) {
      await this.#notifyUnlessDone(record);
      await keepHistory(this.service, record);
      const seconds = (Date.parse(record.finishedAt ?? record.createdAt) - Date.parse(record.createdAt)) / 1000;
      metrics.builds.observe({ status: record.status }, seconds);
      logger.info({ build: id, status: record.status, seconds, failure: record.failure }, "build ended");
    }
    await store.objects.delete([activeKey(id)]);
  }

  async #workflowState(id: string): Promise<string | undefined> {
    const { client } = this.service;
    try {
      return (await within(client, 10, () => client.workflow.getHandle(workflowId(id)).describe())).status.name;
    } catch (error) {
      if (error instanceof WorkflowNotFoundError) return undefined;
      throw error;
    }
  }

  /** A workflow that ended in good order has started the one that tells of it, and its id cannot be used again. */
  async #notifyUnlessDone({ id, status, request, audience, failure, supersededBy }: BuildRecord): Promise<void> {
    if (audience?.status || audience?.callback)
      await this.#startOnce("notify", notifyWorkflowId(id), { id, status, request, audience, failure, supersededBy });
    if (this.service.settings.sendsNotices) await this.#startOnce("alert", `alert-${id}`, { build: id });
  }

  async #startOnce(type: string, workflowId: string, argument: Notice | AlertCause): Promise<void> {
    const { client } = this.service;
    const options = { workflowId, workflowIdReusePolicy: "REJECT_DUPLICATE", taskQueue: this.taskQueue } as const;
    try {
      await within(client, 10, () => client.workflow.start(type, { ...options, args: [argument] }));
    } catch (error) {
      if (!(error instanceof WorkflowExecutionAlreadyStartedError)) throw error;
    }
  }
}
