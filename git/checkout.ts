import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { join, posix } from "node:path";
import type { SimpleGit } from "simple-git";
import type { Commit } from "../schemas/step.ts";
import { digestOf } from "../support/digest.ts";
import { UsageError } from "../support/errors.ts";
import { checkGitUrl, formatDate, needsHost } from "../support/sources.ts";
import { RefusedSubmodule } from "./errors.ts";
import { fetchInto } from "./fetch.ts";
import { gitIn } from "./git.ts";
import { fetchLargeFiles } from "./lfs.ts";
import { authorization, certificatesFor, explain, type Remote, settingsFor } from "./remote.ts";

const DEEPEST_SUBMODULE = 5;

interface Options {
  /** Gets each file's path, with what tells its content from any other, and picks those that need not be written. */
  leaveOut?(identities: ReadonlyMap<string, string>): ReadonlySet<string>;
  /** Of a submodule. */
  depth?: number;
}

/** Writes the tree at one commit, with its submodules, into `folder`. git's own files go below `scratch`. */
export async function checkout(
  remote: Remote,
  folder: string,
  scratch: string,
  { leaveOut, depth = 0 }: Options = {},
): Promise<Commit & { branch?: string }> {
  checkGitUrl(remote.url, remote.trusted ?? false);
  const own = mkdtempSync(join(scratch, ".git-"));
  const gitDir = join(own, "git");
  try {
    mkdirSync(folder, { recursive: true });
    const settings = await settingsFor(remote);
    const env = { GIT_DIR: gitDir, GIT_ALLOW_PROTOCOL: remote.trusted ? "https:http:ssh:git:file" : "https:http" };
    const more = { ...certificatesFor(remote, own), GIT_WORK_TREE: folder, GIT_LFS_SKIP_SMUDGE: "1" };
    const git = gitIn(folder, settings, { ...env, ...more });
    const mirror = remote.mirrors?.of(remote.url, remote.token);
    const { revision, url, isShallow } = await fetchInto(git, gitDir, remote, mirror).catch((error) =>
      explain(error, remote),
    );
    const branch = remote.ref === undefined ? defaultBranch(git, url) : undefined;
    const [described, entries] = await Promise.all([
      git.raw("log", "-1", "--format=%H %ct", revision, "--"),
      entriesOf(git, revision),
    ]);
    const [commit = "", time] = described.trim().split(" ");
    await writeFiles(git, commit, entries, leaveOut);
    await fetchLargeFiles(folder, { ...remote, authorization: authorization(remote.token) });
    for (const submodule of await submodules(git, commit, entries)) {
      await checkoutSubmodule(submodule, remote, { folder, scratch, depth });
    }
    if (isShallow) await mirror?.takeFrom(git, gitDir, commit);
    return { commit, version: commit.slice(0, 7), date: formatDate(Number(time)), branch: await branch };
  } finally {
    rmSync(own, { recursive: true, force: true });
  }
}

/** The name is only shown, so a server that does not tell it is no failure. */
async function defaultBranch(git: SimpleGit, url: string): Promise<string | undefined> {
  const listing = await git.raw("ls-remote", "--symref", "--", url, "HEAD").catch(() => "");
  return /^ref: refs\/heads\/(\S+)/.exec(listing)?.[1];
}

interface Entry {
  mode: string;
  id: string;
  path: string;
}

async function entriesOf(git: SimpleGit, commit: string): Promise<Entry[]> {
  const lines = (await git.raw("ls-tree", "-r", "-z", commit)).split("\0").slice(0, -1);
  return lines.map((line) => {
    const [mode = "", , id = ""] = line.split(/\s/, 3);
    return { mode, id, path: line.slice(line.indexOf("\t") + 1) };
  });
}

async function writeFiles(
  git: SimpleGit,
  commit: string,
  entries: Entry[],
  leaveOut: Options["leaveOut"],
): Promise<void> {
  // A symbolic link, here or in a submodule, needs the file that it leads to.
  const isPlain = entries.every(({ mode, path }) => mode.startsWith("100") && !path.includes("\uFFFD"));
  // Attributes can change any file's line ends or encoding as it is written.
  const attributes = entries.filter(({ path }) => posix.basename(path) === ".gitattributes");
  const rules = attributes.length > 0 ? digestOf(JSON.stringify(attributes)) : "";
  const files = entries.filter((entry) => !attributes.includes(entry));
  const leftOut = isPlain ? leaveOut?.(new Map(files.map(({ path, id }) => [path, id + rules]))) : undefined;
  if (!leftOut?.size) return void (await git.raw("read-tree", "--reset", "-u", commit));
  await git.raw("read-tree", commit);
  const wanted = entries.map(({ path }) => path).filter((path) => !leftOut.has(path));
  for (let at = 0; at < wanted.length; at += 200) await git.raw("checkout-index", "--", ...wanted.slice(at, at + 200));
}

interface Submodule {
  path: string;
  commit: string;
  url: string | undefined;
}

async function submodules(git: SimpleGit, commit: string, all: Entry[]): Promise<Submodule[]> {
  const links = all.filter(({ mode }) => mode === "160000");
  if (links.length === 0) return [];
  const listing = await git.raw("config", "--blob", `${commit}:.gitmodules`, "-z", "--list").catch(() => "");
  const entries = listing.split("\0").map((entry) => entry.split("\n"));
  return links.map(({ path, id }) => {
    const pathKey = entries.find(([key, value]) => key?.endsWith(".path") && value === path)?.[0];
    const url = entries.find(([key]) => key === pathKey?.replace(/path$/, "url"))?.[1];
    return { path, commit: id, url };
  });
}

// git's own command for submodules would follow any URL that a book gives, with our credentials.
async function checkoutSubmodule(
  { path, commit, url: given }: Submodule,
  parent: Remote,
  { folder, scratch, depth }: { folder: string; scratch: string; depth: number },
): Promise<void> {
  // git leaves such a submodule empty too.
  if (!given) return;
  try {
    if (depth >= DEEPEST_SUBMODULE) throw new UsageError(`Submodules are nested more than ${DEEPEST_SUBMODULE} deep.`);
    await checkout({ ...remoteNamedBy(parent, given), ref: commit }, join(folder, path), scratch, { depth: depth + 1 });
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    throw new RefusedSubmodule(path, error.message);
  }
}

/** A repository that another one names. Only one on the same site shares its trust and its token. */
export function remoteNamedBy(parent: Remote, given: string): Remote {
  const url = resolveUrl(given, parent.url);
  const near = !parent.fork && siteOf(url) === siteOf(parent.url);
  return { ...parent, url, ref: undefined, trusted: near && parent.trusted, token: near ? parent.token : undefined };
}

function resolveUrl(url: string, parent: string): string {
  if (/^\.\.?\//.test(url)) {
    const [, site = "", path = ""] = /^([a-z]+:\/\/[^/]*|[^/]+:|)(.*)$/.exec(parent) ?? [];
    return site + posix.join(path, url);
  }
  // Authors clone over SSH, and a step has only a token.
  return needsHost(parent) ? url : url.replace(/^git@([\w.-]+):/, "https://$1/");
}

/** The scheme, host and port. All folders on this machine count as one site. */
function siteOf(url: string): string {
  if (/^(file:|\/)/.test(url)) return "file";
  return URL.canParse(url) ? `${new URL(url).protocol}//${new URL(url).host}` : (url.split(":")[0] ?? url);
}
