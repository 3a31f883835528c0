import { randomUUID } from "node:crypto";
import { resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import type { Client } from "@temporalio/client";
import type { Catalogue } from "../../activities/images/catalogue.ts";
import { processName } from "../../activities/processes.ts";
import { inspect } from "../../activities/step/repository.ts";
import { newBuildId } from "../../activities/store/builds.ts";
import type { Store } from "../../activities/store/index.ts";
import type { Tree } from "../../activities/store/tree.ts";
import type { BuildRecord } from "../../schemas/build.ts";
import { messageOf } from "../../schemas/errors.ts";
import type { StepDeclaration } from "../../schemas/step.ts";
import type { BuildControl, Origin } from "../../server/control.ts";
import { EXIT } from "../exit.ts";
import { chooseRunner } from "../runner.ts";
import type { Settings } from "../settings.ts";
import { openStepServices } from "../step-services.ts";
import { useTemporal } from "../temporal/index.ts";
import { exportBuild } from "./export.ts";
import { Progress } from "./progress.ts";
import { allDiagnostics, buildJson, exitStatus, printEnding, printJson, printProblems, sourceName } from "./report.ts";

export interface Session {
  settings: Settings;
  catalogue: Catalogue;
  steps: StepDeclaration[];
  store: Store;
  /** No output folder is written without `out`. */
  output: { out?: string; keepSteps?: boolean; json?: boolean };
  /** Runs while Temporal starts, and returns the function that starts the build. It tells of a folder's files early. */
  prepare(onFiles: (files: Tree) => void): Promise<(control: BuildControl, origin: Origin) => Promise<BuildRecord>>;
}

/** How long a cluster may be away before the command gives up on its build. */
const TEMPORAL_PATIENCE_MS = 120_000;

/** Runs one build to its end, on a worker in this process with a task queue of its own, and reports it. */
export async function runBuild(session: Session): Promise<void> {
  const { store, steps, output } = session;
  const stream = output.json ? process.stderr : process.stdout;
  const closers: (() => Promise<unknown>)[] = [];
  const close = async (): Promise<void> => {
    for (const closer of closers.splice(0).reverse()) await closer().catch(() => undefined);
  };
  try {
    const progress = new Progress(stream);
    const record = await conduct(session, progress, closers).finally(() => progress.close());
    const closing = close();
    const { out, keepSteps = false } = output;
    const wanted = out !== undefined && record.status !== "cancelled";
    const parts = await (wanted
      ? exportBuild(store.artifacts, record, steps, { out, keepSteps })
      : Promise.resolve([])
    ).finally(() => closing);
    const diagnostics = allDiagnostics(record, await store.builds.diagnostics(record));
    printProblems(record, diagnostics);
    printEnding(record, resolve(out ?? "."), parts, stream);
    if (output.json) printJson(buildJson(record, diagnostics));
    process.exitCode = exitStatus(record);
  } finally {
    await close();
    store.objects.close();
  }
}

async function conduct(
  session: Session,
  progress: Progress,
  closers: (() => Promise<unknown>)[],
): Promise<BuildRecord> {
  const { settings, catalogue, store, steps, output } = session;
  const interrupted = onInterrupt(progress);
  const startingTemporal = useTemporal(settings);
  closers.push(async () => (await startingTemporal).release());
  // It is awaited below. Until then the server starts, while the source is read and checked and the SDK loads.
  startingTemporal.catch(() => undefined);
  await setTimeout(10);
  const { runner, description } = await chooseRunner(catalogue, settings, { mayFallBack: true });
  const services = openStepServices(settings, { store, catalogue, runner });
  const closing = new AbortController();
  closers.push(services.close, async () => closing.abort());
  const id = newBuildId();
  services.threads.warm();
  const start = await session.prepare((files) => {
    const fetch = steps.find(({ name, custom }) => name === "fetch" && !custom);
    if (fetch) services.sandboxes.warm({ ...fetch, build: id, key: fetch.name });
    inspect(services, files, { useCache: true, signal: closing.signal }).catch(() => undefined);
  });
  const [{ startWorker }, { DefaultLogger }, { Client }, { BuildControl, requestCancel, workflowId }] =
    await Promise.all([
      import("../../activities/worker.ts"),
      import("@temporalio/worker"),
      import("@temporalio/client"),
      import("../../server/control.ts"),
    ]);
  const temporal = await startingTemporal;
  const taskQueue = `${settings.taskQueue}.command.${randomUUID()}`;
  const logger = new DefaultLogger("WARN", ({ message, meta }) => process.env.VERBOSE && console.error(message, meta));
  const worker = await startWorker({ temporal, services, taskQueue, drainSeconds: 0, logger });
  closers.push(worker.stop);

  const client = new Client({ connection: worker.connection, namespace: temporal.namespace });
  const params = { ...settings.params, allowRecipes: true };
  const control = new BuildControl({ client, store, steps, params, taskQueue, limits: settings.limits });
  store.builds.changes
    .on("build", (record) => progress.build(record))
    .on("step", (_id, detail) => progress.step(detail));
  const command = {
    process: processName(),
    out: output.out && resolve(output.out),
    keepSteps: output.keepSteps ?? false,
  };
  const started = await start(control, { id, trigger: "command", command });
  progress.say(`Build ${started.id} of ${sourceName(started)}, with ${description}`);
  interrupted
    .then(() => requestCancel(client, started.id))
    .catch((error) => progress.say(`It cannot be cancelled: ${messageOf(error)}`));
  const reason = await Promise.race([
    untilClosed(client, workflowId(started.id)),
    worker.stopped.then(() => "The worker stopped."),
  ]);
  const record = await store.builds.get(started.id);
  return record.status === "running" ? await store.builds.abandon(record, reason) : record;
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

/** Settles at the first Ctrl-C. The second one ends the command at once, and the next command tidies up. */
function onInterrupt(progress: Progress): Promise<void> {
  return new Promise((interrupt) => {
    let first = true;
    const handle = (): void => {
      if (!first) process.exit(EXIT.interrupted);
      first = false;
      progress.say("Cancelling. Press Ctrl-C again to leave at once.");
      interrupt();
    };
    process.on("SIGINT", handle).on("SIGTERM", handle);
  });
}
