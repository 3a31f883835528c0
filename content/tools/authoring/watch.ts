import { createHash } from "node:crypto";
import { existsSync, type FSWatcher, readdirSync, statSync, watch } from "node:fs";
import { join } from "node:path";
import { codeOf } from "../../../support/errors.ts";
import { isToolFile } from "../../source/checks/files.ts";

/** The swap, backup and probe files of editors. */
const SCRATCH_FILE = /~$|\.(?:sw[px]|tmp)$|^#.*#$|^4913$/;
/** One save is several events, and a checkout is thousands. */
const SETTLE_MS = 40;
const POLL_MS = 2000;

interface FolderState {
  digest: string;
  /** The time of the latest change. */
  newest: number;
  /** How long looking took. */
  milliseconds: number;
}

/**
 * Calls back soon after anything below a folder has changed, and returns how to stop. It watches folders, not files:
 * on Linux, Node 20's recursive watch loses a file once an editor has saved it by renaming. Network drives and shared
 * folders report no changes, so while `shouldPoll` says so, it also looks at the files every few seconds.
 */
export function watchFolder(
  root: string,
  changed: () => void,
  failed: (error: unknown) => void,
  shouldPoll = (): boolean => false,
): () => void {
  const watchers = new Map<string, FSWatcher>();
  let timer: NodeJS.Timeout | undefined;
  let exhausted = false;
  /** When the caller last learnt how things stand, and the state of the files at the last look. */
  let [told, state]: [number, FolderState | undefined] = [Date.now(), undefined];

  const notice = (_event: string, name: string | null): void => {
    if (name && (isToolFile(name) || SCRATCH_FILE.test(name))) return;
    clearTimeout(timer);
    timer = setTimeout(() => {
      update();
      [told, state] = [Date.now(), undefined];
      changed();
    }, SETTLE_MS);
  };

  const poll = (): void => {
    const now = shouldPoll() ? stateOf(root) : undefined;
    // With no earlier look to compare with, the files' times must tell, though another machine's clock may have set them.
    const differs = now && (state ? now.digest !== state.digest : now.newest > told);
    if (differs) {
      told = Date.now();
      changed();
    }
    state = now ?? state;
    // A large folder on a slow drive must not keep the process busy.
    poller = setTimeout(poll, Math.max(POLL_MS, 20 * (now?.milliseconds ?? 0))).unref();
  };
  let poller = setTimeout(poll, POLL_MS).unref();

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
    clearTimeout(poller);
    keepOnly(new Set());
  };
}

function stateOf(root: string): FolderState {
  const [began, hash] = [performance.now(), createHash("sha1")];
  let newest = 0;
  const visit = (folder: string): void => {
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      if (isToolFile(entry.name) || SCRATCH_FILE.test(entry.name)) continue;
      const path = join(folder, entry.name);
      try {
        if (entry.isDirectory()) visit(path);
        else {
          const { size, mtimeMs, ctimeMs } = statSync(path);
          hash.update(`${path} ${size} ${mtimeMs} ${ctimeMs}\n`);
          newest = Math.max(newest, Math.floor(ctimeMs));
        }
      } catch {
        // It has just been removed, or cannot be read. The checks say so if the book needs it.
      }
    }
  };
  if (existsSync(root)) visit(root);
  return { digest: hash.digest("hex"), newest, milliseconds: performance.now() - began };
}
