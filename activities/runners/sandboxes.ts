import { existsSync, mkdirSync, mkdtempSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { removeFolder } from "../../store/removal.ts";
import { hasEnded, processName } from "../../support/processes.ts";
import type { ProcessSpec, Runner, StepProcess } from "./runner.ts";

/** A step's folder and its process, which may still be starting. */
export interface Sandbox {
  folder: string;
  process: Promise<StepProcess>;
  /** Removes both. It never fails, and nobody needs to wait for it. */
  remove(): Promise<void>;
}

const MAX_WAITING = 8;
/** The step may have gone to another worker. */
const WAIT_MS = 60_000;
/** An engine that hangs must not hold up a cancel. `reap` gets the container later. */
const REMOVAL_MS = 30_000;

/** Makes sandboxes, some of them ahead of their steps, so that a container starts while the step before it runs. */
export class Sandboxes {
  readonly #own: string;
  readonly #waiting = new Map<string, { spec: ProcessSpec; sandbox: Sandbox; timer: NodeJS.Timeout }>();
  readonly #all = new Set<Sandbox>();

  constructor(
    private readonly runner: Runner,
    private readonly scratch: string,
  ) {
    this.#own = join(scratch, processName());
  }

  warm(spec: ProcessSpec): void {
    const id = `${spec.build} ${spec.key}`;
    if (this.#waiting.has(id) || this.#waiting.size >= MAX_WAITING) return;
    const timer = setTimeout(() => this.release(spec.build, spec.key), WAIT_MS).unref();
    this.#waiting.set(id, { spec, sandbox: this.create(spec), timer });
  }

  /** The sandbox that was made ahead for this step, or a new one. */
  take(spec: ProcessSpec): Sandbox {
    const id = `${spec.build} ${spec.key}`;
    const waiting = this.#waiting.get(id);
    if (waiting?.spec.memoryMb !== spec.memoryMb) return this.create(spec);
    clearTimeout(waiting.timer);
    this.#waiting.delete(id);
    return waiting.sandbox;
  }

  /** Removes the sandboxes that wait for a build's steps, or for one of them. */
  async release(build: string, key?: string): Promise<void> {
    const unwanted = [...this.#waiting.values()].filter(
      ({ spec }) => spec.build === build && (key ?? spec.key) === spec.key,
    );
    await Promise.all(unwanted.map(({ spec }) => this.take(spec).remove()));
  }

  create(spec: ProcessSpec, runner: Runner = this.runner): Sandbox {
    const folder = this.#folder(spec.name);
    const process = runner.prepare(spec, folder);
    const ready = process.catch(() => undefined);
    let removed: Promise<void> | undefined;
    const remove = async (): Promise<void> => {
      const gone = ready.then((prepared) => prepared?.remove());
      await Promise.race([gone, delay(REMOVAL_MS, undefined, { ref: false })]);
      await removeFolder(folder);
      this.#all.delete(sandbox);
    };
    const sandbox: Sandbox = { folder, process, remove: () => (removed ??= remove()) };
    this.#all.add(sandbox);
    return sandbox;
  }

  /** Lends a scratch folder with `in` and `out`, on the file system of the blob cache. */
  async withFolder<Value>(name: string, use: (folder: string) => Promise<Value>): Promise<Value> {
    const folder = this.#folder(name);
    try {
      return await use(folder);
    } finally {
      // `close` waits for it, by removing the folder above.
      void removeFolder(folder);
    }
  }

  #folder(name: string): string {
    mkdirSync(this.#own, { recursive: true, mode: 0o700 });
    const folder = mkdtempSync(join(this.#own, `${name}-`));
    for (const part of ["in", "out"]) mkdirSync(join(folder, part));
    return folder;
  }

  /** Removes the containers and folders of workers that have ended. */
  async reap(): Promise<void> {
    await this.runner.reap().catch(() => undefined);
    const owners = existsSync(this.scratch) ? readdirSync(this.scratch) : [];
    for (const owner of owners.filter(hasEnded)) await removeFolder(join(this.scratch, owner));
  }

  async close(): Promise<void> {
    await Promise.all([...this.#all].map((sandbox) => sandbox.remove()));
    await this.reap();
    await removeFolder(this.#own);
  }
}
