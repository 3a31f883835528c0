import { existsSync, lstatSync, mkdirSync, renameSync, writeFileSync } from "node:fs";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import { lock } from "proper-lockfile";
import type { BuildRecord } from "../../schemas/build.ts";
import type { StepDeclaration } from "../../schemas/step.ts";
import { hashFile, inFolder } from "../../store/disk.ts";
import { FolderStore } from "../../store/folder.ts";
import type { Store } from "../../store/index.ts";
import { byRound, foreignFiles, obstacles } from "../../store/placing.ts";
import { forEach } from "../../support/concurrency.ts";
import { deliveriesOf, hashesOf, type OutputFile } from "./deliveries.ts";
import { FileHashes } from "./file-hashes.ts";
import { isFromFirstRelease, writtenByEarlierBuilds } from "./unrecorded.ts";
import { type Delivery, readWritten, replaces, saveWritten } from "./written.ts";

const STAGING = ".nisaba-staging";

/** Such as `site/SLUG`, `pdf/SLUG.pdf` or `web/contents`. */
const partOf = (path: string): string => path.split("/", 2).join("/");

/**
 * Copies what a build completed into the output folder, and returns its parts. It replaces or removes only files that
 * the folder's record says Nisaba wrote, and changes nothing if another file is in the way.
 */
export async function exportBuild(
  store: Store,
  record: BuildRecord,
  steps: readonly StepDeclaration[],
  { out, keepSteps }: { out: string; keepSteps: boolean },
): Promise<string[]> {
  const made = await deliveriesOf(store.artifacts, record, steps, keepSteps);
  const files = new Map(made.flatMap((delivery) => Object.entries(delivery.files)));
  if (files.size === 0) return [];
  mkdirSync(out, { recursive: true });
  const staging = join(out, STAGING);
  // What cannot be removed now is tried again by the next build.
  const clear = (): Promise<void> => rm(staging, { recursive: true, force: true }).catch(() => undefined);
  const retries = { retries: 3000, minTimeout: 100, maxTimeout: 100 };
  const unlock = await lock(out, { lockfilePath: `${staging}.lock`, retries, onCompromised: () => undefined });
  try {
    await clear();
    const hashes = new FileHashes(store.artifacts.cache, out);
    const hashAt = (path: string): string | undefined => {
      const file = join(out, path);
      const isFile = existsSync(file) && lstatSync(file).isFile();
      return isFile ? hashes.of(file, () => hashFile(file).hash) : undefined;
    };
    const changed = new Map([...files].filter(([path, { hash }]) => hashAt(path) !== hash));
    const recorded = readWritten(out);
    const isUsed = made.some(({ folder }) => existsSync(join(out, folder)));
    const before = recorded ?? (isUsed ? await writtenByEarlierBuilds(store, steps, out, hashAt) : []);
    const ours = new Set(before.flatMap((delivery) => Object.keys(delivery.files)));
    const isOurs = (path: string): boolean => ours.has(path) || (!recorded && isFromFirstRelease(out, path, hashAt));
    const taken = [...changed.keys()].filter((path) => hashAt(path) !== undefined && !isOurs(path));
    const inTheWay = [...obstacles(out, changed.keys()), ...taken];
    if (inTheWay.length > 0) throw foreignFiles(out, inTheWay, "choose another --out");

    await forEach(changed, 16, ([path, file]) => write(join(staging, path), file));
    const now = made.map(hashesOf);
    // If the command is killed from here on, the next one knows both the old files and the new.
    if (changed.size > 0) saveWritten(out, [...before, ...now]);
    moveIn(out, [...changed.keys()]);
    const kept = before.filter((older) => !now.some((newer) => replaces(newer, older)));
    await new FolderStore(out).delete(staleFiles(before, [...kept, ...now], hashAt));
    saveWritten(out, [...kept, ...now]);
    hashes.save();
    return [...new Set([...files.keys()].map(partOf))];
  } finally {
    await clear();
    await unlock().catch(() => undefined);
  }
}

/** A copy, never a link, because the user may change it. */
async function write(to: string, file: OutputFile): Promise<void> {
  const data = await file.read();
  inFolder(to, () => writeFileSync(to, data));
}

/** A new part appears whole. In one that exists, the user's own files must stay, so ours are moved in one by one. */
function moveIn(out: string, paths: string[]): void {
  const fresh = new Set([...new Set(paths.map(partOf))].filter((part) => !existsSync(join(out, part))));
  const moves = new Set(
    byRound(paths).flatMap((round) => round.map((path) => (fresh.has(partOf(path)) ? partOf(path) : path))),
  );
  for (const path of moves) inFolder(join(out, path), () => renameSync(join(out, STAGING, path), join(out, path)));
}

/** The files that no book needs any more. One that the user has changed since is theirs now. */
function staleFiles(before: Delivery[], after: Delivery[], hashAt: (path: string) => string | undefined): string[] {
  // On macOS, a name that differs only in case is the same file.
  const key = (path: string): string => (process.platform === "darwin" ? path.toLowerCase() : path);
  const needed = new Set(after.flatMap(({ files }) => Object.keys(files).map(key)));
  const written = before.flatMap(({ files }) => Object.entries(files));
  return written.filter(([path, hash]) => !needed.has(key(path)) && hashAt(path) === hash).map(([path]) => path);
}
