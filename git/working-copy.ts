import { spawnSync } from "node:child_process";
import { existsSync, realpathSync } from "node:fs";
import { UsageError } from "../support/errors.ts";
import { withoutCredentials } from "../support/sources.ts";

/** An author's own clone. Unlike a fetch, git runs here with the author's settings, hooks and credentials. */
export class WorkingCopy {
  constructor(private readonly folder: string) {}

  /** The repository whose top is this very folder, as a submodule's is. */
  static at(folder: string): WorkingCopy | undefined {
    const copy = new WorkingCopy(folder);
    return existsSync(folder) && copy.#ask("rev-parse", "--show-toplevel") === realpathSync(folder) ? copy : undefined;
  }

  /** Where a push goes. A submodule is on no branch, and then takes that of its remote. */
  destination({ mayBeDetached = false } = {}): { remote: string; branch: string } {
    if (!this.#ask("rev-parse", "--git-dir")) throw new UsageError(`${this.folder} is not in a git repository.`);
    if (this.#run(["ls-files", "--unmerged"]))
      throw new UsageError(`${this.folder} has conflicts. Resolve them first.`);
    const own = this.#ask("symbolic-ref", "--quiet", "--short", "HEAD");
    const remote = (own && this.#ask("config", `branch.${own}.remote`)) ?? "origin";
    if (!this.#ask("remote", "get-url", "--", remote))
      throw new UsageError(`${this.folder} has no remote "${remote}".`);
    const head = mayBeDetached ? this.#ask("symbolic-ref", "--short", `refs/remotes/${remote}/HEAD`) : undefined;
    const branch = own ?? head?.slice(remote.length + 1);
    if (!branch) throw new UsageError(`${this.folder} is on no branch. Choose one with "git switch".`);
    return { remote, branch };
  }

  /** Commits every change to a file that git knows, and the new files below these paths. Returns their names. */
  commit(message: string, newFilesIn: readonly string[]): string[] {
    const added = this.#run(["ls-files", "-z", "--others", "--exclude-standard", "--", ...newFilesIn]);
    if (added) this.#run(["add", "--pathspec-from-file=-", "--pathspec-file-nul"], added);
    if (this.#run(["ls-files"])) this.#run(["add", "--update", "--", "."]);
    const changed = this.#run(["diff", "--cached", "--name-only", "--relative", "-z"]).split("\0").filter(Boolean);
    if (changed.length > 0) this.#run(["commit", "--quiet", "--file=-", "--", "."], message);
    return changed;
  }

  hasUnpushedCommits(): boolean {
    return this.#run(["rev-list", "--max-count=1", "HEAD", "--not", "--remotes"]) !== "";
  }

  /** Puts the author's commits on top of what others have pushed, and says whether there was any of that. */
  catchUp({ remote, branch }: { remote: string; branch: string }): boolean {
    this.#run(["fetch", "--quiet", "--", remote]);
    const theirs = `refs/remotes/${remote}/${branch}`;
    if (!this.#ask("rev-list", "--max-count=1", `HEAD..${theirs}`)) return false;
    try {
      this.#run(["rebase", "--quiet", theirs]);
      return true;
    } catch (error) {
      const clashes = this.#ask("diff", "--name-only", "--diff-filter=U")?.replaceAll("\n", ", ");
      if (!clashes) throw error;
      this.#run(["rebase", "--abort"]);
      throw new UsageError(
        `Somebody else has changed the same lines of ${clashes}. Your work is committed here, and not pushed. Merge with "git pull", and push again.`,
      );
    }
  }

  push({ remote, branch }: { remote: string; branch: string }): void {
    this.#run(["push", "--quiet", "--", remote, `HEAD:refs/heads/${branch}`]);
  }

  #ask(...args: string[]): string | undefined {
    const { status, stdout } = spawnSync("git", args, { cwd: this.folder, encoding: "utf8" });
    return (status === 0 && stdout.trim()) || undefined;
  }

  #run(args: string[], input?: string): string {
    const env = { ...process.env, GIT_LITERAL_PATHSPECS: "1" };
    const { status, stdout, stderr, error } = spawnSync("git", args, {
      cwd: this.folder,
      env,
      input,
      encoding: "utf8",
      maxBuffer: 2 ** 28,
    });
    if (status === 0) return stdout;
    throw new Error(`git ${args[0]} failed: ${withoutCredentials(error?.message ?? (stderr || stdout)).trim()}`);
  }
}
