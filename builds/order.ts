import { setTimeout } from "node:timers/promises";
import type { Client } from "@temporalio/client";
import type { BuildRecord, BuildRequest } from "../schemas/build.ts";
import { workflowId } from "../schemas/workflow-ids.ts";
import type { Store } from "../store/index.ts";
import { messageOf } from "../support/errors.ts";
import type { ControlSetup, Origin } from "./control.ts";

export type BuildIntent = { request: BuildRequest } | { retry: BuildRecord; from?: string };

/** A command's build, as data, so that a worker in another process can carry it out too. */
export interface Order extends Pick<ControlSetup, "steps" | "params" | "limits"> {
  intent: BuildIntent;
  origin: Origin & { id: string };
}

/** How long a cluster may be away before the build is given up. */
const TEMPORAL_PATIENCE_MS = 120_000;

export async function startBuild(
  { intent, origin, ...setup }: Order,
  where: Pick<ControlSetup, "client" | "store" | "taskQueue">,
): Promise<BuildRecord> {
  const { BuildControl } = await import("./control.ts");
  const control = new BuildControl({ ...setup, ...where });
  return "retry" in intent ? control.retry(intent.retry, intent.from, origin) : control.start(intent.request, origin);
}

/** Waits for a build's end, or for the reason to give it up, and returns its record. */
export async function endOfBuild(
  client: Client,
  { builds }: Store,
  id: string,
  givenUp: Promise<string>,
): Promise<BuildRecord> {
  const reason = await Promise.race([untilClosed(client, workflowId(id)), givenUp]);
  const record = await builds.get(id);
  return record.status === "running" ? builds.abandon(record, reason) : record;
}

/** Waits for the workflow, and returns what to say if it has left no ending in its record. */
async function untilClosed(client: Client, workflow: string): Promise<string> {
  const { WorkflowFailedError, WorkflowNotFoundError } = await import("@temporalio/client");
  let [awaySince, lastFailure] = [0, 0];
  for (;;) {
    try {
      await client.workflow.getHandle(workflow).result();
      return "The build ended without saving its record.";
    } catch (error) {
      if (error instanceof WorkflowNotFoundError) return "Temporal no longer knows the build.";
      if (error instanceof WorkflowFailedError) return `Temporal ended the build: ${messageOf(error.cause ?? error)}`;
      if (Date.now() - lastFailure > TEMPORAL_PATIENCE_MS) awaySince = Date.now();
      lastFailure = Date.now();
      if (lastFailure - awaySince > TEMPORAL_PATIENCE_MS) return `Temporal stopped answering: ${messageOf(error)}`;
      await setTimeout(500);
    }
  }
}
