import { existsSync, mkdirSync, mkdtempSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { removeFolder } from "../../store/removal.ts";
import { hasEnded, processName } from "../../support/processes.ts";
import type { Launcher, StepProcess } from "./launcher.ts";
import type { ProcessSpec } from "./runner.ts";

/** A step's folder and its process, which may still be starting. */
export interface Sandbox {
  folder: string;
  process: Promise<StepProcess>;
  /** Removes both. It never fails, and nobody needs to wait for it. */
  remove(): Promise<void>;
}

/** An engine that hangs must not hold up a cancel. `reap` gets the container later. */
const REMOVAL_MS = 30_000;

/** The folders and processes of one worker's steps. */
export class Sandboxes {
  readonly #own: string;
  readonly #all = new Set<Sandbox>();

  constructor(
    private readonly launcher: Launcher,
    private readonly scratch: string,
  ) {
    this.#own = join(scratch, processName());
  }

  create(spec: ProcessSpec): Sandbox {
    const folder = this.#folder(spec.name);
    const process = this.launcher.prepare(spec, folder);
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
    await this.launcher.reap().catch(() => undefined);
    const owners = existsSync(this.scratch) ? readdirSync(this.scratch) : [];
    for (const owner of owners.filter(hasEnded)) await removeFolder(join(this.scratch, owner));
  }

  async close(): Promise<void> {
    await Promise.all([...this.#all].map((sandbox) => sandbox.remove()));
    await this.reap();
    await removeFolder(this.#own);
  }
}
