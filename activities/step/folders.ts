import { randomUUID } from "node:crypto";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { StepJob } from "../../schemas/jobs.ts";
import type { BlobCache } from "../../store/blob-cache.ts";
import { inFolder, sha256 } from "../../store/disk.ts";
import type { Blob, Tree } from "../../store/tree.ts";
import { matcher } from "../../support/globs.ts";
import { StepFailure } from "./failure.ts";

const MAX_BYTES = 500_000_000;

/** The operator's folders that a step asks for, as inputs. So they reach any runner, and are part of the cache key. */
export function operatorFolders(cache: BlobCache, { declaration, task }: StepJob): Record<string, Tree> {
  const inputs = Object.entries(declaration.folders ?? {}).flatMap(([name, globs]) => {
    const folder = task.params[name];
    return typeof folder === "string" ? [[name, take(cache, name, folder, matcher(globs))] as const] : [];
  });
  return Object.fromEntries(inputs);
}

function take(cache: BlobCache, name: string, folder: string, isWanted: (path: string) => boolean): Tree {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new StepFailure("Refused", `The setting ${name} names ${folder}, which is not a folder on this worker.`);
  }
  const tree = new Map<string, Blob>();
  let bytes = 0;
  for (const path of readdirSync(folder, { recursive: true, encoding: "utf8" }).sort()) {
    const isHidden = /(?:^|\/)(?:\.|node_modules\/)/.test(path);
    if (isHidden || !isWanted(path)) continue;
    const stats = statSync(join(folder, path), { throwIfNoEntry: false });
    if (!stats?.isFile()) continue;
    bytes += stats.size;
    if (bytes > MAX_BYTES)
      throw new StepFailure("Refused", `The folder of ${name} holds more than ${MAX_BYTES / 1e6} MB.`);
    const data = readFileSync(join(folder, path));
    const hash = sha256(data);
    tree.set(path, { hash, size: data.length });
    if (cache.has(hash)) continue;
    const copy = join(cache.folder, `${randomUUID()}.tmp`);
    inFolder(copy, () => writeFileSync(copy, data));
    cache.adopt(hash, copy);
  }
  return tree;
}
