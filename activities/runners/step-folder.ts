import { lstatSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Artifacts } from "../../store/artifacts.ts";
import type { BlobCache } from "../../store/blob-cache.ts";
import { forEach } from "../../support/concurrency.ts";
import { matcher } from "../../support/globs.ts";
import { type Collected, REPORT_FILE } from "../hand-off/collect.ts";
import { StepFailure } from "../step/failure.ts";
import type { StepRun } from "./runner.ts";

// A step sees a folder with `in` and `out`, which is on the worker's disk or in a pod.

const LARGEST_REPORT_BYTES = 100_000_000;

export async function stageInputs(
  artifacts: Artifacts,
  { inputs, task }: Pick<StepRun, "inputs" | "task">,
  folder: string,
): Promise<void> {
  for (const [name, { tree, namesOnly, but = [], digests }] of Object.entries(inputs)) {
    mkdirSync(join(folder, "in", name), { recursive: true });
    if (digests) {
      const hashes = Object.fromEntries(Array.from(tree, ([file, { hash }]) => [file, hash]));
      writeFileSync(join(folder, "in", `${name}.digests.json`), JSON.stringify(hashes));
    }
    if (namesOnly) writeFileSync(join(folder, "in", `${name}.json`), JSON.stringify([...tree.keys()].sort()));
    const isRead = matcher(but);
    await artifacts.stage(
      namesOnly ? new Map([...tree].filter(([file]) => isRead(file))) : tree,
      join(folder, "in", name),
    );
  }
  writeFileSync(join(folder, "in/task.json"), JSON.stringify(task));
}

export function reportIn(folder: string): string | undefined {
  const path = join(folder, "out", REPORT_FILE);
  const found = lstatSync(path, { throwIfNoEntry: false });
  if (!found) return undefined;
  if (found.isFile() && found.size <= LARGEST_REPORT_BYTES) return readFileSync(path, "utf8");
  const message = `The step's ${REPORT_FILE} cannot be read: it is too large, or not a plain file.`;
  throw new StepFailure("InvalidHandOff", message);
}

/** Moves the files that the step wrote into the cache, which must be on the same file system. */
export async function adoptOutput(cache: BlobCache, { tree, written }: Collected, folder: string): Promise<void> {
  await forEach(written, 1, (file) => cache.adopt(tree.get(file)?.hash ?? "", `${folder}/out/${file}`));
}
