import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { SimpleGit } from "simple-git";

/** Enough for the branches and pull requests that are pushed to in turn. */
const MAX_COMMITS = 10;
/** Each push adds a pack. Past either limit they become one, and a mirror that is still too large is not kept. */
const LIMITS = { packs: 40, bytes: 2_000_000_000 };
const INDEX = "mirror.json";

interface Index {
  /** The newest first. Of each it has the tree, and no history. */
  commits: string[];
  /** Below `pack/`. */
  files: string[];
}

/**
 * What earlier fetches brought, so that a server sends only what is new. The earlier mirrors are only read. Their
 * successors are made of the files in `kept` and of those that are written below `next`.
 */
export class Mirrors {
  readonly kept: string[] = [];
  readonly #used = new Set<string>();

  constructor(
    readonly earlier: string,
    readonly next: string,
    readonly limits: typeof LIMITS = LIMITS,
  ) {}

  /** A repository that is fetched twice has its mirror only the first time. */
  of(url: string, token: string | undefined): Mirror | undefined {
    const name = createHash("sha256")
      .update(JSON.stringify([url, token]))
      .digest("hex");
    if (this.#used.has(name)) return undefined;
    this.#used.add(name);
    return new Mirror(this, name);
  }
}

export class Mirror {
  readonly #earlier: string;
  #index: Index = { commits: [], files: [] };

  constructor(
    private readonly all: Mirrors,
    private readonly name: string,
  ) {
    this.#earlier = join(all.earlier, name);
    if (!existsSync(join(this.#earlier, INDEX))) return;
    const index: Index = JSON.parse(readFileSync(join(this.#earlier, INDEX), "utf8"));
    if (index.files.every((file) => existsSync(join(this.#earlier, "pack", file)))) this.#index = index;
    else console.log("The mirror has lost a file, so it is made anew.");
  }

  /** The kind of repository that can borrow from it. An empty mirror has none. */
  get format(): "sha1" | "sha256" | undefined {
    const [commit] = this.#index.commits;
    return commit === undefined ? undefined : commit.length === 64 ? "sha256" : "sha1";
  }

  /** Lets a new repository read the mirror's objects, and tell the server that it has its commits. */
  lendTo(gitDir: string): void {
    const { commits } = this.#index;
    mkdirSync(join(gitDir, "objects/info"), { recursive: true });
    writeFileSync(join(gitDir, "objects/info/alternates"), `${this.#earlier}\n`);
    writeFileSync(join(gitDir, "shallow"), commits.map((commit) => `${commit}\n`).join(""));
    for (const commit of commits) writeFileSync(join(gitDir, "refs/tags", commit.slice(0, 20)), `${commit}\n`);
  }

  forget(): void {
    this.#index = { commits: [], files: [] };
  }

  /** Moves in the packs of a repository that has fetched one commit, and is of no use afterwards. */
  async takeFrom(git: SimpleGit, gitDir: string, commit: string): Promise<void> {
    const { limits, kept, next } = this.all;
    const [from, to] = [join(gitDir, "objects/pack"), join(next, this.name)];
    const added = (): string[] =>
      readdirSync(from).filter((file) => /\.(pack|idx)$/.test(file) && !this.#index.files.includes(file));
    const bytes = (): number =>
      [
        ...this.#index.files.map((file) => join(this.#earlier, "pack", file)),
        ...added().map((file) => join(from, file)),
      ].reduce((sum, path) => sum + statSync(path).size, 0);
    let commits = [...new Set([commit, ...this.#index.commits])].slice(0, MAX_COMMITS);
    if (this.format && (this.#index.files.length >= 2 * limits.packs || bytes() > limits.bytes)) {
      for (const old of this.#index.commits) await git.raw("update-ref", "-d", `refs/tags/${old.slice(0, 20)}`);
      await git.raw("update-ref", "refs/tags/newest", commit);
      await git.raw("repack", "-a", "-d", "-q", "-n", "--window=0", "--no-write-bitmap-index");
      this.forget();
      commits = [commit];
    }
    if (bytes() > limits.bytes)
      return console.log(`The repository is too large for a mirror of ${limits.bytes / 1e9} GB.`);
    const files = added();
    mkdirSync(join(to, "pack"), { recursive: true });
    for (const file of files) renameSync(join(from, file), join(to, "pack", file));
    kept.push(...this.#index.files.map((file) => `${this.name}/pack/${file}`));
    writeFileSync(
      join(to, INDEX),
      JSON.stringify({ commits, files: [...this.#index.files, ...files] } satisfies Index),
    );
  }
}
