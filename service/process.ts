import { setTimeout } from "node:timers/promises";
import { Client, Connection } from "@temporalio/client";
import { type Logger, pino } from "pino";
import { Health } from "../activities/health/health.ts";
import { Catalogue } from "../activities/images/catalogue.ts";
import { BuildControl } from "../builds/control.ts";
import { TemporalProbe } from "../builds/temporal.ts";
import type { StepDeclaration } from "../schemas/step.ts";
import { Metrics } from "../server/metrics.ts";
import { openStore, type Store } from "../store/index.ts";
import { messageOf, UsageError } from "../support/errors.ts";
import { EXIT } from "../support/exit-status.ts";
import type { Settings } from "./settings.ts";
import { declaredSteps } from "./steps.ts";
import { type Temporal, useTemporal } from "./temporal/index.ts";
import { startTracing } from "./tracing.ts";
import { installedVersion } from "./version.ts";

/** What a server and a worker both stand on. */
export interface ServiceProcess {
  settings: Settings;
  catalogue: Catalogue;
  steps: StepDeclaration[];
  /** Of Nisaba. No build is run by workers of two. */
  version: string;
  logger: Logger;
  metrics: Metrics;
  /** Of its worker. A process without one is always well. */
  health: Health;
  /** Aborted at SIGTERM or SIGINT. */
  draining: AbortSignal;
  /** Runs when the process ends, before what was registered earlier. */
  atEnd(close: () => unknown): void;
}

export interface Connections {
  store: Store;
  temporal: Temporal;
  client: Client;
  probe: TemporalProbe;
  control: BuildControl;
}

export function stepQueueOf({ taskQueue }: Settings): string {
  return `${taskQueue}.steps`;
}

function createLogger(): Logger {
  const level = process.env.NISABA_LOG_LEVEL || (process.env.VERBOSE ? "debug" : "info");
  if (!["debug", "info", "warn", "error"].includes(level))
    throw new UsageError(`NISABA_LOG_LEVEL is "${level}", but it must be debug, info, warn or error.`);
  // An error's other fields can hold a whole request, with its credentials.
  const serializers = { err: (error: unknown) => (error instanceof Error ? error.stack : String(error)) };
  return pino({
    level,
    serializers,
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (name) => ({ level: name }) },
  });
}

/** Runs a service until it is told to stop or breaks, and then closes what it opened. */
export async function runService(settings: Settings, run: (process: ServiceProcess) => Promise<void>): Promise<void> {
  const logger = createLogger();
  const catalogue = new Catalogue();
  const steps = declaredSteps(catalogue, settings.config);
  const drain = new AbortController();
  const onSignal = (signal: string): void => {
    if (drain.signal.aborted) process.exit(EXIT.interrupted);
    logger.info({ signal }, "draining; a second signal ends the process at once");
    drain.abort();
  };
  process.on("SIGTERM", onSignal).on("SIGINT", onSignal);
  const closers: (() => unknown)[] = [];
  try {
    await run({
      settings,
      catalogue,
      steps,
      version: installedVersion(catalogue),
      logger,
      metrics: new Metrics(),
      health: new Health(),
      draining: drain.signal,
      atEnd: (close) => void closers.unshift(close),
    });
  } finally {
    drain.abort();
    for (const close of closers) await (async () => close())().catch((err) => logger.warn({ err }, "closing failed"));
  }
  logger.info("stopped");
}

/** `allowRecipes` says whether the steps run in containers, where a repository's own code can do no harm. */
export async function connect(process: ServiceProcess, allowRecipes: boolean): Promise<Connections> {
  const { settings, steps, version, atEnd } = process;
  const store = await openStore(settings, "writing");
  atEnd(() => store.objects.close());
  await startTracing(process, store.builds);
  const temporal = await useTemporal(settings, { lasting: true });
  atEnd(temporal.release);
  // Without the client's own retries an outage is seen at once, and with short pauses so is its end.
  const channelArgs = { "grpc.initial_reconnect_backoff_ms": 200, "grpc.max_reconnect_backoff_ms": 1000 };
  const connection = Connection.lazy({ ...temporal.connection, interceptors: [], channelArgs });
  atEnd(() => connection.close());
  const client = new Client({ connection, namespace: temporal.namespace });
  const { taskQueue, limits } = settings;
  const params = { ...settings.params, allowRecipes };
  const control = new BuildControl({
    client,
    store,
    steps,
    params,
    taskQueue,
    stepQueue: stepQueueOf(settings),
    limits,
    nisabaVersion: version,
    stepChanges: settings.config.steps ?? {},
  });
  return { store, temporal, client, probe: new TemporalProbe(client), control };
}

export function untilAborted(signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => (signal.aborted ? resolve() : signal.addEventListener("abort", () => resolve())));
}

/** Temporal may come up after the server. */
export async function untilDone(
  { draining, logger }: ServiceProcess,
  what: string | undefined,
  work: () => Promise<void>,
): Promise<void> {
  for (let pause = 500; !draining.aborted; pause = Math.min(pause * 2, 60_000)) {
    try {
      return await work();
    } catch (error) {
      if (what) logger.warn({ reason: messageOf(error) }, what);
      await setTimeout(pause, undefined, { signal: draining }).catch(() => undefined);
    }
  }
}
