import { setTimeout } from "node:timers/promises";
import { scheduleApproved } from "../builds/approved.ts";
import { backlogOf } from "../builds/backlog.ts";
import { Dispatcher } from "../builds/dispatcher.ts";
import { BuildList } from "../builds/list.ts";
import { sharedPlaceWarning } from "../builds/places.ts";
import { Repositories } from "../builds/repositories.ts";
import { Sweeper } from "../builds/sweeper.ts";
import { within } from "../builds/temporal.ts";
import { bookAround } from "../content/tools/authoring/single-page.ts";
import { createApp } from "../server/app.ts";
import { anonymousRole } from "../server/http/access.ts";
import type { Service } from "../server/service.ts";
import type { Store } from "../store/index.ts";
import { messageOf } from "../support/errors.ts";
import { listen } from "./listen.ts";
import { connect, type ServiceProcess, stepQueueOf, untilAborted, untilDone } from "./process.ts";
import {
  configuredApproved,
  configuredPlaces,
  configuredRepositories,
  type ListenFlags,
  serverSettings,
} from "./service-settings.ts";

const MEND_EVERY_MS = 600_000;

/** An older Nisaba that shares the store, as during an upgrade, leaves its builds out of the index. */
async function mendIndex({ draining, logger }: ServiceProcess, { builds }: Store): Promise<void> {
  const drained = untilAborted(draining);
  while (!draining.aborted) {
    const mended = builds.index
      .mend()
      .catch((error) => logger.warn({ reason: messageOf(error) }, "indexing builds failed"));
    await Promise.race([mended, drained]);
    await setTimeout(MEND_EVERY_MS, undefined, { signal: draining }).catch(() => undefined);
  }
}

export async function serve(process: ServiceProcess, flags: ListenFlags & { worker: boolean }): Promise<void> {
  const { settings: general, steps, logger, metrics, health, draining, atEnd } = process;
  const repositories = new Repositories(configuredRepositories(general, steps), general.githubUrl);
  const approved = configuredApproved(general, steps);
  const settings = serverSettings(general, flags, repositories.all);
  const worker = flags.worker ? await import("./work.ts") : undefined;
  const plan = await worker?.planWorker(process);
  const connections = await connect(process, general.runner !== "process");
  const { store, temporal, client, probe, control } = connections;
  settings.temporalUiUrl ??= temporal.uiUrl;

  const dispatcher = new Dispatcher({ store, client, control, probe, metrics, logger });
  metrics.watchQueues({
    steps: () => backlogOf(client, stepQueueOf(general), "activity"),
    workflows: () => backlogOf(client, general.taskQueue, "workflow"),
  });
  const list = new BuildList(store.builds);
  const service: Service = {
    settings,
    store,
    client,
    steps,
    control,
    dispatcher,
    list,
    repositories,
    places: configuredPlaces(general),
    taskQueue: general.taskQueue,
    bookAround,
    metrics,
    logger,
  };
  // The embedded server opens its port a moment before it has its namespace.
  for (let tries = 0; temporal.embedded && tries < 300 && !(await probe.isUp()); tries++) await setTimeout(100);
  const url = await listen(
    process,
    createApp(service, { store, probe, metrics, health, draining }),
    settings.host,
    settings.port,
  );
  const anonymous = anonymousRole(settings) ?? "none";
  logger.info(
    { url, store: store.objects.location, temporal: temporal.connection.address, anonymous },
    `listening; the dashboard is at ${url}/ui`,
  );
  if (anonymous === "none" && settings.keys.length === 0 && !settings.oidc)
    logger.warn("only web hooks will be answered: the config has no keys, and allows no anonymous calls");
  for (const warning of repositories.all.flatMap((one) => sharedPlaceWarning(one) ?? [])) logger.warn(warning);

  // Downloads and uploads fill the blob cache. A worker trims it itself.
  const trim = (): unknown => store.artifacts.cache.trim(general.worker.cacheGb * 1e9).catch(() => undefined);
  if (!worker) setInterval(trim, 3_600_000).unref();
  const chores = Promise.all([
    new Sweeper(service, probe, general.taskQueue).run(draining),
    untilDone(process, approved && "the Schedule of approved books is not set yet", () =>
      within(client, 20, () => scheduleApproved(client, general.taskQueue, approved)),
    ),
    mendIndex(process, store),
    untilDone(process, undefined, () => control.useSearchAttributes()),
  ]);
  atEnd(() => chores);
  await (worker && plan ? worker.work(process, connections, plan) : untilAborted(draining));
}
