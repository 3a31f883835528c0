import { hostname } from "node:os";
import { join } from "node:path";
import { CheckThreads } from "../activities/hand-off/threads.ts";
import type { Catalogue } from "../activities/images/catalogue.ts";
import type { Runner } from "../activities/runners/runner.ts";
import { Sandboxes } from "../activities/runners/sandboxes.ts";
import { Budget } from "../activities/step/budget.ts";
import type { StepServices } from "../activities/step/services.ts";
import { SOURCE_STEP, type StepDeclaration } from "../schemas/step.ts";
import type { Store } from "../store/index.ts";
import { assetPath } from "../support/assets.ts";
import type { Settings } from "./settings.ts";

const REAP_EVERY_MS = 15_000;
const TRIM_EVERY_MS = 3_600_000;

/** All that a worker runs steps with. It tidies up after ended workers, now and from time to time. */
export function openStepServices(
  settings: Settings,
  { store, catalogue, runner }: { store: Store; catalogue: Catalogue; runner: Runner },
): StepServices & { close(): Promise<void> } {
  const sandboxes = new Sandboxes(runner, join(settings.home, "scratch"));
  const threads = new CheckThreads(assetPath("dist/service/checks.thread.js"));
  void sandboxes.reap();
  const reaper = setInterval(() => sandboxes.reap(), REAP_EVERY_MS).unref();
  const trim = (): unknown => store.artifacts.cache.trim(settings.worker.cacheGb * 1e9).catch(() => undefined);
  const trimmer = setInterval(trim, TRIM_EVERY_MS).unref();
  return {
    store,
    catalogue,
    runner,
    sandboxes,
    threads,
    budget: new Budget(settings.worker),
    secrets: {
      exercisesToken: process.env.NISABA_EXERCISES_TOKEN,
      ancillariesSecret: process.env.ANCILLARIES_SHARED_SECRET,
    },
    stepMemoryCapMb: settings.worker.stepMemoryCapMb,
    stepOutputMb: settings.worker.stepOutputMb,
    workerName: `${hostname()}:${process.pid}`,
    async requestChange(client, change, cancelled) {
      const { requestChange } = await import("../builds/changes.ts");
      return requestChange({ client, store, taskQueue: settings.taskQueue }, change, { cancelled });
    },
    async close() {
      clearInterval(reaper);
      clearInterval(trimmer);
      await Promise.all([sandboxes.close(), threads.close()]);
    },
  };
}

/** Starts the container of a build's first step, while the build is still being prepared. */
export function warmFetch({ sandboxes }: StepServices, steps: StepDeclaration[], build: string): void {
  const fetch = steps.find(({ name, custom }) => name === SOURCE_STEP && !custom);
  if (fetch) sandboxes.warm({ ...fetch, build, key: fetch.name });
}
