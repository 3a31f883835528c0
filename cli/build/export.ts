import { chmodSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { lock } from "proper-lockfile";
import { filesBelow } from "../../activities/images/catalogue.ts";
import type { Artifacts } from "../../activities/store/artifacts.ts";
import { forEach } from "../../activities/store/concurrency.ts";
import { copy, inFolder, linkOrCopy } from "../../activities/store/disk.ts";
import type { BuildRecord } from "../../schemas/build.ts";
import { stamp } from "../../schemas/stamp.ts";
import type { StepDeclaration } from "../../schemas/step.ts";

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
  const retries = { retries: 3000, minTimeout: 100, maxTimeout: 100 };
  const unlock = await lock(out, { lockfilePath: `${staging}.lock`, retries, onCompromised: () => undefined });
  try {
    rmSync(staging, { recursive: true, force: true });
    const files = [...parts.values()].flatMap((part) => [...part]);
    await forEach(files, 16, async ([path, { hash, unstamped }]) => {
      const [from, to] = [await artifacts.local(hash), join(staging, "new", path)];
      if (unstamped)
        return inFolder(to, () => writeFileSync(to, stamp(readFileSync(from, "latin1"), commit), "latin1"));
      copy(from, to);
      chmodSync(to, 0o644);
    });
    for (const [part, made] of parts) {
      if (isShared(part, record, steps) && existsSync(join(out, part))) keepOtherBooks(out, part, [...made.keys()]);
    }
    for (const part of parts.keys()) swapIn(out, part);
    return [...parts.keys()];
  } finally {
    rmSync(staging, { recursive: true, force: true });
    await unlock().catch(() => undefined);
  }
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
function keepOtherBooks(out: string, part: string, made: string[]): void {
  if (!statSync(join(out, part)).isDirectory()) return;
  const replaced = new Set(made.map((path) => path.split("@")[0]));
  for (const path of filesBelow(out, part)) {
    if (!replaced.has(path.split("@")[0])) linkOrCopy(join(out, path), join(out, STAGING, "new", path));
  }
}

function swapIn(out: string, part: string): void {
  const [target, aside] = [join(out, part), join(out, STAGING, "old", part)];
  for (const path of [target, aside]) mkdirSync(dirname(path), { recursive: true });
  if (existsSync(target)) renameSync(target, aside);
  renameSync(join(out, STAGING, "new", part), target);
}
