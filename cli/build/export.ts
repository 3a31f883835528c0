import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { rm } from "node:fs/promises";
import { dirname, join } from "node:path";
import { lock } from "proper-lockfile";
import { filesBelow } from "../../activities/images/catalogue.ts";
import type { BuildRecord } from "../../schemas/build.ts";
import { stamp } from "../../schemas/stamp.ts";
import type { Commit, StepDeclaration } from "../../schemas/step.ts";
import type { Artifacts } from "../../store/artifacts.ts";
import { hashFile, inFolder, linkOrCopy } from "../../store/disk.ts";
import { forEach } from "../../support/concurrency.ts";
import { FileHashes } from "./file-hashes.ts";

const STAGING = ".nisaba-staging";
const TEXT = /\.(xhtml|xml|cnxml|json)$/;

interface Exported {
  hash: string;
  /** Whether it may hold the stand-ins for version and date. */
  unstamped: boolean;
}

/** What is replaced as a whole, such as `site/SLUG`, `pdf/SLUG.pdf` or `web/contents`, and the files in it. */
type Parts = Map<string, Map<string, Exported>>;

/**
 * Copies what a build completed into the output folder, and returns the parts. Everything is written aside first and
 * then swapped in, so a reader never meets half a book, and what the build did not make stays as it was.
 */
export async function exportBuild(
  artifacts: Artifacts,
  record: BuildRecord,
  steps: readonly StepDeclaration[],
  { out, keepSteps }: { out: string; keepSteps: boolean },
): Promise<string[]> {
  const { commit } = record;
  const parts = await partsOf(artifacts, record, steps, keepSteps);
  if (!commit || parts.size === 0) return [];
  mkdirSync(out, { recursive: true });
  const staging = join(out, STAGING);
  // What cannot be removed now is tried again by the next build.
  const clear = (): Promise<void> => rm(staging, { recursive: true, force: true }).catch(() => undefined);
  const changed: string[] = [];
  const hashes = new FileHashes(artifacts.cache, out);
  const retries = { retries: 3000, minTimeout: 100, maxTimeout: 100 };
  const unlock = await lock(out, { lockfilePath: `${staging}.lock`, retries, onCompromised: () => undefined });
  try {
    await clear();
    for (const [part, files] of parts) {
      const before = existsSync(join(out, part)) ? filesBelow(out, part) : [];
      const kept = isShared(part, record, steps) ? ofOtherBooks(before, [...files.keys()]) : [];
      const same = new Set(before.filter((path) => isSame(join(out, path), files.get(path), hashes)));
      if (same.size === files.size && same.size + kept.length === before.length) continue;
      await forEach([...kept, ...same], 1, (path) => linkOrCopy(join(out, path), join(staging, "new", path)));
      await forEach(files, 16, async ([path, file]) => {
        if (!same.has(path))
          write(await artifacts.local(file.hash), join(staging, "new", path), file.unstamped && commit);
      });
      changed.push(part);
    }
    for (const part of changed) swapIn(out, part);
    hashes.save();
    return [...parts.keys()];
  } finally {
    await clear();
    await unlock().catch(() => undefined);
  }
}

function isSame(path: string, file: Exported | undefined, hashes: FileHashes): boolean {
  return file !== undefined && !file.unstamped && hashes.of(path, () => hashFile(path).hash) === file.hash;
}

/** A copy, never a link, because the user may change it. */
function write(blob: string, to: string, commit: Commit | false): void {
  const data = readFileSync(blob);
  inFolder(to, () => writeFileSync(to, commit ? Buffer.from(stamp(data.toString("latin1"), commit), "latin1") : data));
}

async function partsOf(
  artifacts: Artifacts,
  record: BuildRecord,
  steps: readonly StepDeclaration[],
  keepSteps: boolean,
): Promise<Parts> {
  const parts: Parts = new Map();
  const add = (path: string, file: Exported): void => {
    const part = path.split("/", 2).join("/");
    parts.set(part, (parts.get(part) ?? new Map()).set(path, file));
  };
  for (const { name, status, output } of record.steps) {
    const step = steps.find((candidate) => candidate.name === name);
    if (status !== "completed" || !output || !record.commit || (!step?.delivers && !keepSteps)) continue;
    const stamped = name === "fetch" || (step?.delivers && !step.delivers.always);
    for (const [file, { hash }] of await artifacts.tree(output)) {
      const path = stamp(file, record.commit);
      const exported = { hash, unstamped: !stamped && TEXT.test(file) };
      if (step?.delivers) add(`${step.delivers.folder}/${path}`, exported);
      if (keepSteps) add(`steps/${name}/${path}`, exported);
    }
  }
  return parts;
}

/** Whether books that this build did not complete may have files in the part too. */
function isShared(part: string, { steps: runs, books = [] }: BuildRecord, steps: readonly StepDeclaration[]): boolean {
  const [folder, name = ""] = part.split("/");
  const step = steps.find((candidate) =>
    folder === "steps" ? candidate.name === name : candidate.delivers?.folder === folder,
  );
  if (step?.scope !== "book" || (folder !== "steps" && books.includes(name))) return false;
  return runs.filter((run) => run.name === step.name && run.status === "completed").length < books.length;
}

/** The files of a book are named `UUID@VERSION…`, so those of its earlier versions can be told from other books'. */
function ofOtherBooks(before: string[], made: string[]): string[] {
  const replaced = new Set(made.map((path) => path.split("@")[0]));
  return before.filter((path) => !replaced.has(path.split("@")[0]));
}

function swapIn(out: string, part: string): void {
  const [target, aside] = [join(out, part), join(out, STAGING, "old", part)];
  for (const path of [target, aside]) mkdirSync(dirname(path), { recursive: true });
  if (existsSync(target)) renameSync(target, aside);
  renameSync(join(out, STAGING, "new", part), target);
}
