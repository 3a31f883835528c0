import { resolve } from "node:path";
import type { Catalogue } from "../../activities/images/catalogue.ts";
import type { BuildIntent, Order } from "../../builds/order.ts";
import type { BuildRecord } from "../../schemas/build.ts";
import type { StepDeclaration } from "../../schemas/step.ts";
import type { Settings } from "../../service/settings.ts";
import { newBuildId } from "../../store/builds.ts";
import type { Store } from "../../store/index.ts";
import type { Tree } from "../../store/tree.ts";
import { EXIT } from "../../support/exit-status.ts";
import { processName } from "../../support/processes.ts";
import { exportBuild } from "./export.ts";
import { Progress } from "./progress.ts";
import { allDiagnostics, buildJson, exitStatus, printEnding, printJson, printProblems } from "./report.ts";
import { buildOnRunningWorker } from "./running-worker.ts";

export interface Session {
  settings: Settings;
  catalogue: Catalogue;
  steps: StepDeclaration[];
  store: Store;
  /** No output folder is written without `out`. */
  output: { out?: string; keepSteps?: boolean; json?: boolean };
  /** Whether a worker that already runs may take the build. A fetch that needs this command's credentials rules it out. */
  mayHandOver: boolean;
  /** Runs while Temporal starts. It tells of a folder's files early. */
  prepare(onFiles?: (files: Tree) => void): Promise<BuildIntent>;
}

/** What a way of running a session's build is given. */
export interface BuildRun {
  session: Session;
  id: string;
  order(onFiles?: (files: Tree) => void): Promise<Order>;
  progress: Progress;
  interrupted: Promise<void>;
  /** They run in reverse order, while the output is written. */
  closers: (() => Promise<unknown>)[];
}

/** Runs one build to its end, and reports it. */
export async function runBuild(session: Session): Promise<void> {
  const { store, steps, output } = session;
  const stream = output.json ? process.stderr : process.stdout;
  const closers: (() => Promise<unknown>)[] = [];
  const close = async (): Promise<void> => {
    for (const closer of closers.splice(0).reverse()) await closer().catch(() => undefined);
  };
  try {
    const progress = new Progress(stream);
    const record = await runOnWorker(session, progress, closers).finally(() => progress.close());
    const closing = close();
    const { out, keepSteps = false } = output;
    const wanted = out !== undefined && record.status !== "cancelled";
    const diagnostics = allDiagnostics(record, await store.builds.diagnostics(record));
    printProblems(record, diagnostics);
    const parts = await (wanted
      ? exportBuild(store, record, steps, { out: resolve(out), keepSteps })
      : Promise.resolve([])
    ).finally(() => closing);
    printEnding(record, resolve(out ?? "."), parts, stream);
    if (output.json) printJson(buildJson(record, diagnostics));
    process.exitCode = exitStatus(record);
  } finally {
    await close();
    store.objects.close();
  }
}

async function runOnWorker(session: Session, progress: Progress, closers: BuildRun["closers"]): Promise<BuildRecord> {
  const { settings, steps, output } = session;
  const interrupted = onInterrupt(progress);
  const command = {
    process: processName(),
    out: output.out && resolve(output.out),
    keepSteps: output.keepSteps ?? false,
  };
  const setup = { steps, params: { ...settings.params, allowRecipes: true }, limits: settings.limits };
  let intent: BuildIntent | undefined;
  const attempt = (id = newBuildId()): BuildRun => ({
    session,
    id,
    progress,
    interrupted,
    closers,
    async order(onFiles) {
      intent ??= await session.prepare(onFiles);
      return { ...setup, intent, origin: { id, trigger: "command", command } };
    },
  });
  const handedOver =
    session.mayHandOver && (settings.runner ?? "docker") === "docker" && (await buildOnRunningWorker(attempt()));
  return handedOver || (await import("./own-worker.ts")).buildOnOwnWorker(attempt());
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
