import { Worker } from "node:worker_threads";
import { assetPath } from "../support/assets.ts";

let thread: Worker | undefined;
const waiting: (() => void)[] = [];

/** Removes a folder in a thread, since thousands of files would hold up the next step. It never fails. */
export function removeFolder(folder: string): Promise<void> {
  thread ??= new Worker(assetPath("dist/store/removal.thread.js"))
    .on("message", () => {
      waiting.shift()?.();
      if (waiting.length === 0) thread?.unref();
    })
    .on("error", () => {
      thread = undefined;
      for (const done of waiting.splice(0)) done();
    });
  thread.ref();
  thread.postMessage(folder);
  return new Promise((done) => waiting.push(done));
}
