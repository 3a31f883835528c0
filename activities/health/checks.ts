import { randomUUID } from "node:crypto";
import { mkdirSync, statfsSync } from "node:fs";
import { SOURCE_STEP } from "../../schemas/step.ts";
import { newPinOwner } from "../../store/artifacts.ts";
import type { ObjectStore } from "../../store/objects.ts";
import { messageOf } from "../../support/errors.ts";
import { execute } from "../step/execute.ts";
import { StepLog } from "../step/log.ts";
import type { StepServices } from "../step/services.ts";
import type { Checks } from "./health.ts";

const LEAST_FREE_MB = 1;
/** With less than this, a step that found the disk full did not fill it by itself. */
const CRAMPED_MB = 1000;
/** A failed step's files are removed, so its disk has a little room again, but not enough. */
const REST_AFTER_FULL_MS = 30_000;

function freeMb(folder: string): number {
  const { bavail, bsize } = statfsSync(folder);
  return (bavail * bsize) / 1e6;
}

/** Runs the step fetch on a folder of one file, as a build would: its image, its mounts, its user and its network. */
export async function runTrialStep({
  runner,
  catalogue,
  store: { artifacts },
  threads,
}: Pick<StepServices, "runner" | "catalogue" | "store" | "threads">): Promise<void> {
  const { name, memoryMb, network } = catalogue.declaration(SOURCE_STEP);
  try {
    const source = { kind: "tree", name: "trial", tree: "0".repeat(64) };
    const run = {
      spec: { build: "trial", key: name, name, memoryMb, network },
      task: { step: name, params: { source, trial: true } },
      inputs: { source: { tree: new Map([["trial.txt", artifacts.cache.add("trial")]]) } },
      secrets: {},
      outputMb: 10,
      timeoutSeconds: 120,
      next: [],
      pinOwner: newPinOwner("source-trial"),
      signal: new AbortController().signal,
    };
    const { output } = await execute(runner, run, { artifacts, threads }, new StepLog([]));
    const commit = output?.tree.get("commit.json");
    if (!commit) throw new Error("What it wrote did not arrive.");
    JSON.parse(String(await artifacts.read(commit.hash)));
  } catch (cause) {
    throw new Error(`A trial step failed: ${messageOf(cause)}`, { cause });
  }
}

/** Does everything to the store that a build, a hook or `gc` does. */
export async function tryStore(objects: ObjectStore): Promise<void> {
  const folder = `doctor/${randomUUID()}/`;
  const key = `${folder}trial`;
  const listed: string[] = [];
  await objects.put(key, key);
  const back = (await objects.get(key))?.toString();
  const overwritten = await objects.create(key, "");
  for await (const object of objects.list(folder)) listed.push(object.key);
  await objects.delete([key]);
  if (back !== key) throw new Error(`${objects.location} does not give back what was written.`);
  if (overwritten) throw new Error(`${objects.location} ignores If-None-Match, which web hooks depend on.`);
  if (!listed.includes(key)) throw new Error(`${objects.location} does not list what was written.`);
  if ((await objects.sizes([key])).size > 0) throw new Error(`${objects.location} still has what was deleted.`);
}

/** What a worker needs to run any step: its engine, its disk, and its line to the store. */
export function workerChecks(services: StepServices, home: string): Checks {
  const diskIsFull = (): Error => new Error(`The disk is full: ${home} has ${Math.floor(freeMb(home))} MB free.`);
  let restUntil = 0;
  return {
    async quick() {
      mkdirSync(home, { recursive: true });
      if (freeMb(home) < LEAST_FREE_MB) throw diskIsFull();
      await services.runner.ping();
    },
    async thorough(failure = "") {
      if (/ENOSPC|no space left/i.test(failure)) restUntil = Date.now() + REST_AFTER_FULL_MS;
      if (Date.now() < restUntil && freeMb(home) < CRAMPED_MB) throw diskIsFull();
      await services.store.objects.get("format.json");
      await runTrialStep(services);
    },
  };
}
