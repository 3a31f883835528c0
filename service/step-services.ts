import { hostname } from "node:os";
import { CheckThreads } from "../activities/hand-off/threads.ts";
import type { Catalogue } from "../activities/images/catalogue.ts";
import type { Runner } from "../activities/runners/runner.ts";
import { Budget } from "../activities/step/budget.ts";
import type { StepServices } from "../activities/step/services.ts";
import { SOURCE_STEP, type StepDeclaration } from "../schemas/step.ts";
import { type Store, trimLocalFiles } from "../store/index.ts";
import { assetPath } from "../support/assets.ts";
import { processRunner } from "./runner.ts";
import type { Settings } from "./settings.ts";

const REAP_EVERY_MS = 15_000;
const TRIM_EVERY_MS = 3_600_000;

/** All that a worker runs steps with. It tidies up after ended workers, now and from time to time. */
export function openStepServices(
  settings: Settings,
  { store, catalogue, runner }: { store: Store; catalogue: Catalogue; runner: Runner },
): StepServices & { close(): Promise<void> } {
  const hostRunner = processRunner(catalogue, settings);
  const threads = new CheckThreads(assetPath("dist/service/checks.thread.js"));
  void runner.reap();
  const reaper = setInterval(() => runner.reap(), REAP_EVERY_MS).unref();
  const trim = (): unknown => trimLocalFiles(store, settings.worker.cacheGb).catch(() => undefined);
  const trimmer = setInterval(trim, TRIM_EVERY_MS).unref();
  return {
    store,
    catalogue,
    runner,
    hostRunner,
    threads,
    budget: new Budget(settings.worker),
    secrets: {
      exercisesToken: process.env.NISABA_EXERCISES_TOKEN,
      ancillariesSecret: process.env.ANCILLARIES_SHARED_SECRET,
    },
    stepMemoryCapMb: settings.worker.stepMemoryCapMb,
    stepOutputMb: settings.worker.stepOutputMb,
    readyMinutes: settings.worker.readyMinutes,
    workerName: `${hostname()}:${process.pid}`,
    async requestChange(client, change, cancelled) {
      const { requestChange } = await import("../builds/changes.ts");
      return requestChange({ client, store, taskQueue: settings.taskQueue }, change, { cancelled });
    },
    async close() {
      clearInterval(reaper);
      clearInterval(trimmer);
      await Promise.all([runner.close().then(() => hostRunner.close()), threads.close()]);
    },
  };
}

/** Starts the container of a build's first step, while the build is still being prepared. */
export function warmFetch({ runner }: StepServices, steps: StepDeclaration[], build: string): void {
  const fetch = steps.find(({ name, custom }) => name === SOURCE_STEP && !custom);
  if (fetch) runner.warm({ ...fetch, build, key: fetch.name });
}
