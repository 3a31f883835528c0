import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { join, posix } from "node:path";
import type { SimpleGit } from "simple-git";
import type { Commit } from "../schemas/step.ts";
import { messageOf, UsageError } from "../support/errors.ts";
import { checkGitUrl, checkRef, formatDate, needsHost } from "../support/sources.ts";
import { RefusedSubmodule } from "./errors.ts";
import { gitIn } from "./git.ts";
import { fetchLargeFiles } from "./lfs.ts";
import { authorization, certificatesFor, explain, REDIRECTED, type Remote, settingsFor } from "./remote.ts";

const DEEPEST_SUBMODULE = 5;

/** Writes the tree at one commit, with its submodules, into `folder`. git's own files go below `scratch`. */
export async function checkout(
  remote: Remote,
  folder: string,
  scratch: string,
  depth = 0,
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
    const { revision, url } = await fetchInto(git, gitDir, remote).catch((error) => explain(error, remote));
    const branch = remote.ref === undefined ? defaultBranch(git, url) : undefined;
    const [commit = "", time] = (await git.raw("log", "-1", "--format=%H %ct", revision, "--")).trim().split(" ");
    await git.raw("read-tree", "--reset", "-u", commit);
    await fetchLargeFiles(folder, { ...remote, authorization: authorization(remote.token) });
    for (const submodule of await submodules(git, commit)) {
      await checkoutSubmodule(submodule, remote, { folder, scratch, depth });
    }
    return { commit, version: commit.slice(0, 7), date: formatDate(Number(time)), branch: await branch };
  } finally {
    rmSync(own, { recursive: true, force: true });
  }
}

/** Makes a new repository and fetches into it. What kind it must be, and its exact address, show only in a refusal. */
async function fetchInto(
  git: SimpleGit,
  gitDir: string,
  remote: Remote,
  format = "sha1",
): Promise<{ revision: string; url: string }> {
  rmSync(gitDir, { recursive: true, force: true });
  await git.raw("init", "--quiet", `--object-format=${format}`);
  try {
    return { revision: await fetch(git, remote), url: remote.url };
  } catch (error) {
    const said = messageOf(error);
    const isSha256 = /mismatched algorithms/.test(said) || /^@?[0-9a-f]{64}$/i.test(remote.ref ?? "");
    if (isSha256 && format === "sha1") return fetchInto(git, gitDir, remote, "sha256");
    // GitLab redirects an address without the ending to the one with it.
    const url = remote.url.replace(/(\.git)?\/*$/, ".git");
    if (REDIRECTED.test(said) && url !== remote.url) return fetchInto(git, gitDir, { ...remote, url }, format);
    throw error;
  }
}

/** The name is only shown, so a server that does not tell it is no failure. */
async function defaultBranch(git: SimpleGit, url: string): Promise<string | undefined> {
  const listing = await git.raw("ls-remote", "--symref", "--", url, "HEAD").catch(() => "");
  return /^ref: refs\/heads\/(\S+)/.exec(listing)?.[1];
}

/** Fetches as little as the server allows, and returns the name under which git then knows the commit. */
async function fetch(git: SimpleGit, { url, ref: given }: Pick<Remote, "url" | "ref">): Promise<string> {
  const ref = given === undefined ? "HEAD" : checkRef(given);
  const get = (...args: string[]): Promise<string> =>
    git.raw("fetch", "--progress", "--no-tags", "--no-recurse-submodules", ...args);
  try {
    await get("--depth=1", "--", url, ref);
    return "FETCH_HEAD";
  } catch (error) {
    if (!/couldn't find remote ref|not our ref|unadvertised object|shallow capabilities/i.test(messageOf(error)))
      throw error;
  }
  // To enki, this name means main. A branch or a tag that really has it came first.
  if (ref === "latest") return fetch(git, { url, ref: "main" });
  // No server resolves a short hash, some give no commit by its hash, and the simplest give only whole histories.
  // The new repository is on a branch that does not exist yet, whose name the remote may have too.
  await get("--update-head-ok", "--", url, "+refs/heads/*:refs/heads/*", "+refs/tags/*:refs/tags/*");
  const found = await git.raw("rev-parse", "--verify", "--quiet", `${ref}^{commit}`).catch(() => undefined);
  if (found) return found.trim();
  const branches = (await git.raw("branch", "--format=%(refname:short)")).trim().split("\n").slice(0, 10).join(", ");
  throw new UsageError(
    `${url} has no branch, tag or commit "${ref}". ${branches ? `Its branches: ${branches}.` : "It is empty."}`,
  );
}

interface Submodule {
  path: string;
  commit: string;
  url: string | undefined;
}

async function submodules(git: SimpleGit, commit: string): Promise<Submodule[]> {
  const links = (await git.raw("ls-tree", "-r", "-d", "-z", commit))
    .split("\0")
    .filter((line) => line.startsWith("160000"));
  if (links.length === 0) return [];
  const listing = await git.raw("config", "--blob", `${commit}:.gitmodules`, "-z", "--list").catch(() => "");
  const entries = listing.split("\0").map((entry) => entry.split("\n"));
  return links.map((line) => {
    const path = line.slice(line.indexOf("\t") + 1);
    const pathKey = entries.find(([key, value]) => key?.endsWith(".path") && value === path)?.[0];
    const url = entries.find(([key]) => key === pathKey?.replace(/path$/, "url"))?.[1];
    return { path, commit: line.split(/\s/)[2] ?? "", url };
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
    await checkout({ ...remoteNamedBy(parent, given), ref: commit }, join(folder, path), scratch, depth + 1);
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
