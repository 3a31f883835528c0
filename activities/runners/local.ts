import { join } from "node:path";
import { listingsOf } from "../hand-off/tasks.ts";
import { StepFailure } from "../step/failure.ts";
import type { Launcher } from "./launcher.ts";
import { watchOutput } from "./output-watch.ts";
import { Reserve } from "./reserve.ts";
import {
  type Exit,
  type ProcessSpec,
  type Runner,
  type RunnerTools,
  type StepEnding,
  type StepRun,
  treesOf,
} from "./runner.ts";
import { type Sandbox, Sandboxes } from "./sandboxes.ts";
import { Standby } from "./standby.ts";
import { adoptOutput, reportIn, stageInputs } from "./step-folder.ts";

/** Enough to pull a base image and build on it. */
const READY_SECONDS = 900;
/** Removing a container and its folder is as much work as a step of a small build, and can wait for its end. */
const SMALL_BUILD_MS = 3000;

/** Runs steps on the worker's own disk, where an input is a hard link and an output is moved, not copied. */
export class LocalRunner implements Runner {
  readonly name: Launcher["name"];
  readonly #sandboxes: Sandboxes;
  readonly #standby: Standby<Sandbox>;
  readonly #reserve: Reserve;

  constructor(
    private readonly launcher: Launcher,
    home: string,
  ) {
    this.name = launcher.name;
    this.#sandboxes = new Sandboxes(launcher, join(home, "scratch"));
    this.#standby = new Standby((spec) => this.#sandboxes.create(spec));
    this.#reserve = new Reserve((spec) => this.#sandboxes.create(spec));
  }

  async run(run: StepRun, { artifacts, threads }: RunnerTools): Promise<StepEnding> {
    const ready = this.#reserve.take(run.spec);
    const sandbox = ready ?? this.#standby.take(run.spec);
    const { folder } = sandbox;
    try {
      await stageInputs(artifacts, run, folder);
      for (const next of run.next) if (!next.isLater) this.warm(next);
      const ending = { ...(await exitOf(sandbox, run)), report: reportIn(folder) };
      // The others may have ended with it, as when the engine was restarted.
      if (ending.status > 1) await this.#reserve.empty();
      if (ending.status !== 0) return await sandbox.remove().then(() => ending);
      const output = await threads.run(
        "collectOutput",
        { folder, inputs: listingsOf(treesOf(run.inputs)) },
        run.signal,
      );
      if (output.refused.length === 0) await adoptOutput(artifacts.cache, output, folder);
      if (ready) setTimeout(sandbox.remove, SMALL_BUILD_MS).unref();
      else void sandbox.remove();
      return { ...ending, output };
    } catch (error) {
      await Promise.all([sandbox.remove(), this.#reserve.empty()]);
      throw error;
    }
  }

  identity(step: Parameters<Runner["identity"]>[0]): Promise<string> {
    return this.launcher.identity(step);
  }

  warm(spec: ProcessSpec): void {
    if (!this.#reserve.has(spec)) this.#standby.warm(spec);
  }

  expectAnother(build: string, withinMs: number): void {
    void this.#reserve.fill(build, withinMs).catch(() => this.#reserve.empty());
  }

  release(build: string, key?: string): Promise<void> {
    return this.#standby.release(build, key);
  }

  ping(): Promise<void> {
    return this.launcher.ping();
  }

  reap(): Promise<void> {
    return this.#sandboxes.reap();
  }

  close(): Promise<void> {
    void this.#reserve.empty();
    return this.#sandboxes.close();
  }
}

async function exitOf(sandbox: Sandbox, { secrets, log, outputMb, timeoutSeconds, signal }: StepRun): Promise<Exit> {
  const ended = new AbortController();
  let timer: NodeJS.Timeout | undefined;
  try {
    return await new Promise<Exit>((resolve, reject) => {
      signal.throwIfAborted();
      signal.addEventListener("abort", () => reject(signal.reason), { once: true });
      const late = new StepFailure("Machinery", `The step did not end within its limit of ${timeoutSeconds} s.`);
      const stuck = new StepFailure("Machinery", `The step's container was not ready after ${READY_SECONDS} s.`);
      timer = setTimeout(() => reject(stuck), READY_SECONDS * 1000);
      sandbox.process
        .then((process) => {
          signal.throwIfAborted();
          clearTimeout(timer);
          timer = setTimeout(() => reject(late), timeoutSeconds * 1000);
          watchOutput(join(sandbox.folder, "out"), outputMb, ended.signal).catch(reject);
          return process.run(`${JSON.stringify(secrets)}\n`, log);
        })
        .then(resolve, reject);
    });
  } finally {
    ended.abort();
    clearTimeout(timer);
  }
}
