import { randomUUID } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { CheckThreads } from "../../activities/hand-off/threads.ts";
import { Catalogue } from "../../activities/images/catalogue.ts";
import type { Launcher } from "../../activities/runners/launcher.ts";
import { LocalRunner } from "../../activities/runners/local.ts";
import { StepAttempt } from "../../activities/step/attempt.ts";
import { Budget } from "../../activities/step/budget.ts";
import { Journal } from "../../activities/step/journal.ts";
import { StepLog } from "../../activities/step/log.ts";
import { isError } from "../../content/diagnostics/index.ts";
import type { StepDetail } from "../../schemas/build.ts";
import { declaredSteps } from "../../service/steps.ts";
import { performStep } from "../../step-images/runtime/step.ts";
import { newPinOwner } from "../../store/artifacts.ts";
import { openStore } from "../../store/index.ts";
import { assetPath } from "../../support/assets.ts";
import { type PlannedStep, planSteps } from "../../workflows/graph.ts";
import { tempFolder } from "./folders.ts";
import type { Owner } from "./http.ts";

/** Runs each step's real code in this process, which saves starting Node for it. */
const inProcess: Launcher = {
  name: "process",
  identity: async ({ name }) => name,
  ping: async () => {},
  reap: async () => {},
  prepare: async ({ name }, folder) => ({
    async run(line) {
      const { default: step } = await import(`../../step-images/${name}/main.ts`);
      const report = await performStep(step, folder, JSON.parse(line));
      writeFileSync(join(folder, "out/.report.json"), JSON.stringify(report));
      return { status: report.diagnostics.some(isError) ? 1 : 0, outOfMemory: false };
    },
    remove: async () => {},
  }),
};

/** A worker without Temporal, for tests that need many builds. Its cache, memories and hand-off checks are the real ones. */
export async function newWorker(context: Owner, { store: location = tempFolder(), home = tempFolder() } = {}) {
  const store = await openStore({ store: location, home }, "writing");
  const [catalogue, runner] = [new Catalogue(), new LocalRunner(inProcess, home)];
  const threads = new CheckThreads(assetPath("dist/service/checks.thread.js"));
  context.onTestFinished(() => runner.close().then(() => threads.close()));
  const budget = new Budget({ steps: 1, memoryMb: 1e6 });
  const limits = { stepMemoryCapMb: 8192, stepOutputMb: 10_000 };
  const services = { store, catalogue, runner, hostRunner: runner, threads, budget, secrets: {}, ...limits };
  const steps = declaredSteps(catalogue, {});

  /** Gives each step's detail by its key. */
  async function build(source: object, { formats = ["web"], fresh = false, secrets = {}, params: more = {} } = {}) {
    const [id, details] = [randomUUID(), new Map<string, StepDetail>()];
    const pinOwner = newPinOwner(id);
    const print = formats.some((format) => !["web", "site"].includes(format));
    const params = { print, offline: true, pageUrl: "", allowRecipes: true, allowPrivateHosts: [], ...more };
    const run = async ({ key, declaration, book, inputs }: PlannedStep) => {
      const sources = Object.keys(declaration.inputs).map((name) => [
        name,
        inputs
          .filter((input) => input.name === name)
          .map(({ from }) => ({ tree: details.get(from.key).step.output, book: from.book?.slug ?? null })),
      ]);
      const own = Object.fromEntries((declaration.params ?? []).map((name) => [name, params[name]]));
      const job = {
        build: id,
        record: { key, name: declaration.name, book: book?.slug ?? null },
        declaration,
        task: { step: declaration.name, book: book && { slug: book.slug, style: book.style }, params: own },
        source: { kind: "git", trusted: true, ...source },
        inputs: Object.fromEntries(sources),
        mustRun: fresh ? "A test wants it." : undefined,
        next: [],
      };
      const journal = await Journal.open(store.builds, job, new StepLog([]), "test", 1);
      const attempt = {
        job,
        journal,
        secrets: key === "fetch" ? secrets : {},
        pinOwner,
        signal: new AbortController().signal,
      };
      const { repository, ...result } = await new StepAttempt(services, attempt).perform();
      await journal.close({ status: "completed", ...result });
      details.set(key, journal.detail);
      return repository;
    };
    const { facts } = await run({ key: "fetch", declaration: steps[0], inputs: [] });
    for (const step of planSteps(steps, { formats }, facts)) if (!details.has(step.key)) await run(step);
    return details;
  }

  return { store, home, build };
}

/** Each step's files with their hashes, and its warnings. */
export async function resultsOf({ store }: Awaited<ReturnType<typeof newWorker>>, details: Map<string, StepDetail>) {
  const results = {};
  for (const [key, { step, diagnostics }] of details) {
    for (const [file, { hash }] of await store.artifacts.tree(step.output)) results[`${key} ${file}`] = hash;
    results[`${key} warnings`] = diagnostics;
  }
  return results;
}
