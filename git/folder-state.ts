import { existsSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import ignore, { type Ignore } from "ignore";
import type { SimpleGit } from "simple-git";
import { gitIn } from "./git.ts";
import { type Walked, walkRepository } from "./walk.ts";

export interface FolderState {
  /** Only for the top of a repository that the user owns. */
  commit?: string;
  /** Of the last commit that touched the folder, in seconds. */
  time?: number;
  changed: string[];
}

type IsIgnored = (path: string) => boolean;

function topOf(folder: string): string | undefined {
  if (existsSync(join(folder, ".git"))) return folder;
  return dirname(folder) === folder ? undefined : topOf(dirname(folder));
}

/**
 * git refuses another user's repository, because its settings can name programs to run. With these settings, listing
 * files and reading a commit run none. `git status` can, so it is never run this way.
 */
function readOnlyGit(folder: string, top: string): SimpleGit {
  const settings = Object.entries({ "core.fsmonitor": "false", "safe.directory": top });
  return gitIn(folder, settings, { GIT_ALLOW_PROTOCOL: "none" });
}

/** What git knows of a folder, which may lie anywhere in a repository, or in none. */
export async function folderState(folder: string): Promise<FolderState> {
  const top = topOf(folder);
  if (!top) return { changed: [] };
  const within = top === folder ? [] : ["--", "."];
  // There may be no commit yet, or no git.
  const [head, status] = await Promise.all([
    readOnlyGit(folder, top)
      .raw("log", "-1", "--no-show-signature", "--format=%H %ct", ...within)
      .catch(() => ""),
    top === folder
      ? gitIn(folder, [["core.fsmonitor", "false"]])
          .raw("status", "--porcelain", "-z", "--no-renames", "--untracked-files=all")
          .catch(() => undefined)
      : undefined,
  ]);
  const [commit, time] = head.trim().split(" ");
  const changed = (status ?? "").split("\0").flatMap((entry) => (entry ? entry.slice(3).replace(/\/$/, "") : []));
  return { commit: (status !== undefined && commit) || undefined, time: Number(time) || undefined, changed };
}

/** A folder's files, without those that its repository or one inside it ignores, since they may be secrets. */
export async function walkUnignored(folder: string, leaveOut: (path: string) => boolean): Promise<Walked> {
  const rules = new Map([["", await ignoredIn(folder)]]);
  const isLeftOut = (path: string): boolean =>
    leaveOut(path) || [...rules].some(([at, isIgnored]) => path.startsWith(at) && isIgnored(path.slice(at.length)));
  for (;;) {
    const walked = walkRepository(folder, isLeftOut);
    const unasked = walked.repositories.filter((at) => !rules.has(at));
    if (unasked.length === 0) return walked;
    for (const at of unasked) rules.set(at, await ignoredIn(join(folder, at)));
  }
}

/** Says of a path in the folder whether its repository ignores it. */
export async function ignoredIn(folder: string): Promise<IsIgnored> {
  const top = topOf(folder);
  if (!top) return () => false;
  const git = readOnlyGit(folder, top);
  // A repository that ignores the whole folder, as one in a user's home may, has nothing to say about its files.
  const isApart =
    top !== folder &&
    (await git.raw("check-ignore", "--quiet", ".").then(
      () => true,
      () => false,
    ));
  if (isApart) return byIgnoreFiles(folder, folder);
  try {
    const listing = await git.raw("ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory");
    const ignored = new Set(listing.normalize("NFC").split("\0"));
    return (path) => ["", "/"].some((ending) => ignored.has(path.normalize("NFC") + ending));
  } catch {
    return byIgnoreFiles(folder, top);
  }
}

/** For where git is not installed, or cannot read the repository. Unlike git, it leaves out a tracked file too. */
function byIgnoreFiles(folder: string, top: string): IsIgnored {
  const known = new Map<string, Ignore>();
  const rulesOf = (at: string): Ignore => {
    const files = () => [join(at, ".git/info/exclude"), join(at, ".gitignore")].filter(existsSync);
    const rules = known.get(at) ?? ignore().add(files().flatMap((file) => readFileSync(file, "utf8").split(/\r?\n/)));
    known.set(at, rules);
    return rules;
  };
  return (path) => {
    const file = join(folder, path);
    const ending = existsSync(`${file}/`) ? "/" : "";
    // The nearest file with a rule for it decides.
    for (let at = dirname(file); ; at = dirname(at)) {
      const { ignored, unignored } = rulesOf(at).test(relative(at, file) + ending);
      if (ignored || unignored || at === top) return ignored;
    }
  };
}
