import { randomUUID } from "node:crypto";
import { setTimeout } from "node:timers/promises";
import { inspect } from "../../activities/step/repository.ts";
import { endOfBuild, startBuild } from "../../builds/order.ts";
import type { BuildRecord } from "../../schemas/build.ts";
import { chooseRunner } from "../../service/runner.ts";
import { openStepServices, warmFetch } from "../../service/step-services.ts";
import { useTemporal } from "../../service/temporal/index.ts";
import { messageOf } from "../../support/errors.ts";
import { sourceName } from "./report.ts";
import type { BuildRun } from "./session.ts";

/** Runs a build on a worker in this process, with a task queue of its own. */
export async function buildOnOwnWorker(run: BuildRun): Promise<BuildRecord> {
  const { session, id, progress, interrupted, closers } = run;
  const { settings, catalogue, store, steps } = session;
  const startingTemporal = useTemporal(settings);
  closers.push(async () => (await startingTemporal).release());
  // It is awaited below. Until then the server starts, while the source is read and checked and the SDK loads.
  startingTemporal.catch(() => undefined);
  await setTimeout(10);
  const { runner, description } = await chooseRunner(catalogue, settings, { mayFallBack: true });
  const services = openStepServices(settings, { store, catalogue, runner });
  const closing = new AbortController();
  closers.push(services.close, async () => closing.abort());
  services.threads.warm();
  const order = await run.order((files) => {
    warmFetch(services, steps, id);
    inspect(services, files, { useCache: true, signal: closing.signal }).catch(() => undefined);
  });
  const [{ startWorker }, { DefaultLogger }, { Client }, { requestCancel }] = await Promise.all([
    import("../../activities/worker.ts"),
    import("@temporalio/worker"),
    import("@temporalio/client"),
    import("../../builds/control.ts"),
  ]);
  const temporal = await startingTemporal;
  const taskQueue = `${settings.taskQueue}.command.${randomUUID()}`;
  const logger = new DefaultLogger("WARN", ({ message, meta }) => process.env.VERBOSE && console.error(message, meta));
  const placesOf = "retry" in order.intent && order.intent.retry.request.publish ? settings.taskQueue : undefined;
  const worker = await startWorker({
    placesOf,
    temporal,
    services,
    taskQueue,
    drainSeconds: 0,
    heartbeatMs: settings.worker.heartbeatMs,
    logger,
  });
  closers.push(worker.stop);

  const client = new Client({ connection: worker.connection, namespace: temporal.namespace });
  store.builds.changes
    .on("build", (record) => progress.build(record))
    .on("step", (_id, detail) => progress.step(detail));
  const started = await startBuild(order, { client, store, taskQueue });
  progress.say(`Build ${id} of ${sourceName(started)}, with ${description}`);
  interrupted
    .then(() => requestCancel(client, id))
    .catch((error) => progress.say(`It cannot be cancelled: ${messageOf(error)}`));
  return endOfBuild(
    client,
    store,
    id,
    worker.stopped.then(() => "The worker stopped."),
  );
}
