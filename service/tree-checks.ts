import { readFileSync } from "node:fs";
import type { Inspection, RepositoryToCheck } from "../activities/hand-off/tasks.ts";
import { inspectRepository } from "../content/source/checks/index.ts";
import type { PageSummary } from "../content/source/checks/page/summary.ts";
import type { PageCache } from "../content/source/checks/survey.ts";
import { type FileSource, type FolderEntry, readStart } from "../content/source/repository/source.ts";
import { blobPath } from "../store/disk.ts";
import type { Tree } from "../store/tree.ts";

/** Of CNXML. A summary takes about twice the memory of its page. */
const REMEMBERED_BYTES = 64_000_000;

/** By a page's path and hash, the one used longest ago first. */
const summaries = new Map<string, { summary: PageSummary; size: number }>();
let rememberedBytes = 0;

/** The authors' checks on stored files. Of a repository that was checked here before, only the changed pages are read. */
export function inspectTree({ files, blobs, useCache }: RepositoryToCheck): Promise<Inspection> {
  return inspectRepository(treeSource(files, blobs), useCache ? pageCacheFor(files) : undefined);
}

function treeSource(files: Tree, blobs: string): FileSource {
  const folders = new Map<string, Map<string, FolderEntry>>();
  const add = (path: string, kind: FolderEntry["kind"]): void => {
    const slash = path.lastIndexOf("/");
    const [folder, name] = [path.slice(0, Math.max(0, slash)), path.slice(slash + 1)];
    if (folder && !folders.has(folder)) add(folder, "folder");
    folders.set(folder, (folders.get(folder) ?? new Map()).set(name, { name, kind }));
  };
  for (const path of files.keys()) add(path, "file");
  return {
    entries: (folder) => [...(folders.get(folder)?.values() ?? [])],
    size: (path) => files.get(path)?.size ?? 0,
    read(path, limit) {
      const blob = blobPath(blobs, files.get(path)?.hash ?? "none");
      return limit ? readStart(blob, limit) : readFileSync(blob);
    },
  };
}

function pageCacheFor(files: Tree): PageCache {
  const keyOf = (file: string): string => `${files.get(file)?.hash} ${file}`;
  return {
    get: (file) => summaries.get(keyOf(file))?.summary,
    set(file, summary) {
      const size = files.get(file)?.size ?? 0;
      // A page that could not be read may have been lost from the disk, and be back next time.
      if (!summary.source) return;
      if (!summaries.delete(keyOf(file))) rememberedBytes += size;
      summaries.set(keyOf(file), { summary, size });
      for (const [key, oldest] of summaries) {
        if (rememberedBytes <= REMEMBERED_BYTES) break;
        summaries.delete(key);
        rememberedBytes -= oldest.size;
      }
    },
  };
}
