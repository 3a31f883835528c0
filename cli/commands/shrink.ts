import { cpSync, existsSync, mkdirSync, readdirSync, rmdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import type { Command } from "commander";
import { simpleGit } from "simple-git";
import { Repository } from "../../content/source/repository/index.ts";
import { replaceFile } from "../../content/tools/authoring/save.ts";
import { planShrink, type ShrinkPlan } from "../../content/tools/authoring/shrink.ts";
import { ownEntries } from "../../content/tools/authoring/usage.ts";
import { UsageError } from "../../support/errors.ts";
import { requireFolder } from "../book-folder.ts";
import { count, printable } from "../terminal.ts";

interface Options {
  dryRun?: boolean;
  out?: string;
  force?: boolean;
}

const WAYS_OUT = "write the result elsewhere with --out DIR, or add --force";

export function define(command: Command): void {
  command
    .argument("<dir>", "the book repository")
    .argument("<entries...>", "what to keep: SLUG for a book, SLUG:0,3.1 for entries of its contents, counted from 0")
    .option("--dry-run", "say what would happen, and change nothing")
    .option("--out <dir>", "write the result to a new folder, and leave the repository alone")
    .option("--force", "delete files even if git does not have them")
    .action(shrink);
}

async function shrink(folder: string, selections: string[], { dryRun, out, force }: Options): Promise<void> {
  const repository = new Repository(requireFolder(folder));
  const plan = planShrink(repository, selections);
  if (out !== undefined && existsSync(out) && readdirSync(requireFolder(out)).length > 0) {
    throw new UsageError(`"${out}" is not empty. Give --out a new folder.`);
  }
  if (dryRun) {
    for (const path of plan.rewrite.keys()) console.log(`would change ${printable(path)}`);
    for (const path of plan.remove) console.log(`would delete ${printable(path)}`);
  } else if (out !== undefined) {
    copyKept(repository, folder, plan, out);
  } else {
    if (!force) await requireCommitted(folder, [...plan.rewrite.keys(), ...plan.remove]);
    shrinkInPlace(folder, plan);
  }
  for (const { slug, chosen, linked } of plan.books) {
    const more = linked.length > 0 ? `, and ${linked.length} that links lead to (${linked.join(", ")})` : "";
    console.log(printable(`${slug} keeps ${count(chosen.length, "chosen page")}${more}.`));
  }
  const files = count(plan.remove.length, "file");
  if (dryRun) console.log(`${files} would go. Nothing was changed.`);
  else console.log(out === undefined ? `Deleted ${files}.` : `Wrote ${out}, without ${files}.`);
}

async function requireCommitted(folder: string, paths: string[]): Promise<void> {
  if (paths.length === 0) return;
  const git = simpleGit(folder);
  const list = async (...args: string[]): Promise<Set<string>> =>
    new Set((await git.raw(args)).normalize("NFC").split("\0"));
  const committed = await list("ls-tree", "-r", "-z", "--name-only", "HEAD").catch(() => {
    throw new UsageError(`${folder} has no git commit, so its files are uncommitted work. Commit them, ${WAYS_OUT}.`);
  });
  const changed = await list("diff", "-z", "--name-only", "--relative", "HEAD", "--");
  // git does not look for changes in a file that is marked assume-unchanged or skip-worktree.
  for (const entry of await list("ls-files", "-z", "-v")) if (/^[a-zS] /.test(entry)) changed.add(entry.slice(2));
  const atRisk = paths.filter((path) => !committed.has(path.normalize("NFC")) || changed.has(path.normalize("NFC")));
  if (atRisk.length === 0) return;
  const shown = [...atRisk.slice(0, 10), ...(atRisk.length > 10 ? [`and ${atRisk.length - 10} more`] : [])];
  throw new UsageError(`Shrinking would lose uncommitted work:\n  ${shown.join("\n  ")}\nCommit it, ${WAYS_OUT}.`);
}

function shrinkInPlace(folder: string, { rewrite, remove }: ShrinkPlan): void {
  // The tables of contents go first, so that the books are whole even if this is interrupted.
  for (const [path, bytes] of rewrite) replaceFile(join(folder, path), bytes);
  for (const path of remove) {
    rmSync(join(folder, path));
    for (let at = dirname(path); at !== "." && readdirSync(join(folder, at)).length === 0; at = dirname(at)) {
      rmdirSync(join(folder, at));
    }
  }
}

function copyKept({ files }: Repository, folder: string, { rewrite, remove }: ShrinkPlan, out: string): void {
  const removed = new Set(remove);
  for (const { path, kind, target } of ownEntries(files, "", (name) => name === "node_modules")) {
    if (removed.has(path) || kind === "outside" || kind === "broken") continue;
    const copy = join(out, path);
    const bytes = rewrite.get(path);
    mkdirSync(dirname(copy), { recursive: true });
    if (bytes) writeFileSync(copy, bytes);
    else if (target === undefined) cpSync(join(folder, path), copy);
    else symlinkSync(relative(dirname(copy), join(out, target)) || ".", copy);
  }
}
