import { type FSWatcher, readdirSync, statSync, watch } from "node:fs";
import { join } from "node:path";
import { codeOf } from "../../../support/errors.ts";
import { isToolFile } from "../../source/checks/files.ts";

/** The swap, backup and probe files of editors. */
const SCRATCH_FILE = /~$|\.(?:sw[px]|tmp)$|^#.*#$|^4913$/;
/** One save is several events, and a checkout is thousands. */
const SETTLE_MS = 40;

/**
 * Calls back soon after anything below a folder has changed, and returns how to stop. It watches folders, not files:
 * on Linux, Node 20's recursive watch loses a file once an editor has saved it by renaming.
 */
export function watchFolder(root: string, changed: () => void, failed: (error: unknown) => void): () => void {
  const watchers = new Map<string, FSWatcher>();
  let timer: NodeJS.Timeout | undefined;
  let exhausted = false;

  const notice = (_event: string, name: string | null): void => {
    if (name && (isToolFile(name) || SCRATCH_FILE.test(name))) return;
    clearTimeout(timer);
    timer = setTimeout(() => {
      update();
      changed();
    }, SETTLE_MS);
  };

  const visit = (folder: string, seen: Set<string>): void => {
    try {
      const { ino, birthtimeMs } = statSync(folder);
      // A folder that was deleted and made again needs a new watcher.
      const key = `${folder} ${ino} ${birthtimeMs}`;
      seen.add(key);
      if (!watchers.has(key))
        watchers.set(
          key,
          watch(folder, notice).on("error", () => notice("", null)),
        );
      for (const entry of readdirSync(folder, { withFileTypes: true })) {
        if (entry.isDirectory() && !isToolFile(entry.name)) visit(join(folder, entry.name), seen);
      }
    } catch (error) {
      if (["ENOENT", "ENOTDIR", "EACCES"].includes(String(codeOf(error))) || exhausted) return;
      exhausted = true;
      failed(error);
    }
  };

  const keepOnly = (seen: Set<string>): void => {
    for (const [key, watcher] of watchers) if (!seen.has(key) && watchers.delete(key)) watcher.close();
  };

  const update = (): void => {
    const seen = new Set<string>();
    visit(root, seen);
    keepOnly(seen);
  };

  update();
  return () => {
    clearTimeout(timer);
    keepOnly(new Set());
  };
}
