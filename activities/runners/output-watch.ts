import { lstat, readdir } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { StepFailure } from "../step/failure.ts";

/** Most steps have ended by the first look, and so pay nothing for it. */
const LOOK_EVERY_MS = 2000;
/** An empty file takes room too. */
const LEAST_BYTES = 4096;

/** Rejects once a running step's output folder has outgrown its limit, or when `signal` says that the step has ended. */
export async function watchOutput(folder: string, limitMb: number, signal: AbortSignal): Promise<never> {
  for (let lookMs = 0; ; ) {
    // Looking at very many files must not take over the worker.
    await setTimeout(Math.max(LOOK_EVERY_MS, 4 * lookMs), undefined, { signal });
    const began = performance.now();
    if (await holdsMore(folder, limitMb * 1e6, signal))
      throw new StepFailure("InvalidHandOff", `The step's output grew past its limit of ${limitMb} MB.`);
    lookMs = performance.now() - began;
  }
}

/** The step is still writing, so any file may be gone by the time it is looked at. */
async function holdsMore(top: string, limitBytes: number, signal: AbortSignal): Promise<boolean> {
  let bytes = 0;
  const folders = [top];
  for (const folder of folders) {
    for (const name of await readdir(folder).catch(() => [])) {
      signal.throwIfAborted();
      const path = join(folder, name);
      const found = await lstat(path).catch(() => undefined);
      if (found?.isDirectory()) folders.push(path);
      bytes += Math.max(LEAST_BYTES, found?.size ?? 0);
      if (bytes > limitBytes) return true;
    }
  }
  return false;
}
