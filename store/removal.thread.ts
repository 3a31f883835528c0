import { rmSync } from "node:fs";
import { parentPort } from "node:worker_threads";

parentPort?.on("message", (folder: string) => {
  try {
    rmSync(folder, { recursive: true, force: true, maxRetries: 2 });
  } catch {
    // It is tried again when its process has ended.
  }
  parentPort?.postMessage(folder);
});
