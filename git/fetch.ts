import { rmSync } from "node:fs";
import type { SimpleGit } from "simple-git";
import { messageOf, UsageError } from "../support/errors.ts";
import { checkRef } from "../support/sources.ts";
import type { Mirror } from "./mirror.ts";
import { REDIRECTED, type Remote } from "./remote.ts";

export interface Fetched {
  /** The name under which git now knows the commit. */
  revision: string;
  url: string;
  /** Whether it came alone, without its history. */
  isShallow: boolean;
}

const NO_SHORT_CUT = /couldn't find remote ref|not our ref|unadvertised object|shallow capabilities/i;

/** Makes a new repository and fetches into it. What kind it must be, and its exact address, show only in a refusal. */
export async function fetchInto(
  git: SimpleGit,
  gitDir: string,
  remote: Remote,
  mirror: Mirror | undefined,
  format: string = mirror?.format ?? "sha1",
): Promise<Fetched> {
  rmSync(gitDir, { recursive: true, force: true });
  await git.raw("init", "--quiet", `--object-format=${format}`);
  const isLent = mirror?.format !== undefined;
  if (isLent) mirror.lendTo(gitDir);
  try {
    return { ...(await fetch(git, remote, isLent)), url: remote.url };
  } catch (error) {
    const said = messageOf(error);
    // GitLab redirects an address without the ending to the one with it.
    const url = remote.url.replace(/(\.git)?\/*$/, ".git");
    if (REDIRECTED.test(said) && url !== remote.url) return fetchInto(git, gitDir, { ...remote, url }, mirror, format);
    // The mirror may be at fault. If it is not, the same failure comes again.
    if (isLent) mirror.forget();
    if (isLent) return fetchInto(git, gitDir, remote, mirror);
    const isSha256 = /mismatched algorithms/.test(said) || /^@?[0-9a-f]{64}$/i.test(remote.ref ?? "");
    if (isSha256 && format === "sha1") return fetchInto(git, gitDir, remote, mirror, "sha256");
    throw error;
  }
}

/** Fetches as little as the server allows. A repository that borrows from a mirror cannot take a whole history. */
async function fetch(
  git: SimpleGit,
  { url, ref: given }: Pick<Remote, "url" | "ref">,
  isLent: boolean,
): Promise<Omit<Fetched, "url">> {
  const ref = given === undefined ? "HEAD" : checkRef(given);
  const get = (...args: string[]): Promise<string> =>
    git.raw("fetch", "--progress", "--no-tags", "--no-recurse-submodules", ...args);
  try {
    await get("--depth=1", "--", url, ref);
    return { revision: "FETCH_HEAD", isShallow: true };
  } catch (error) {
    if (!NO_SHORT_CUT.test(messageOf(error)) || (isLent && ref !== "latest")) throw error;
  }
  // To enki, this name means main. A branch or a tag that really has it came first.
  if (ref === "latest") return fetch(git, { url, ref: "main" }, isLent);
  // No server resolves a short hash, some give no commit by its hash, and the simplest give only whole histories.
  // The new repository is on a branch that does not exist yet, whose name the remote may have too.
  await get("--update-head-ok", "--", url, "+refs/heads/*:refs/heads/*", "+refs/tags/*:refs/tags/*");
  const found = await git.raw("rev-parse", "--verify", "--quiet", `${ref}^{commit}`).catch(() => undefined);
  if (found) return { revision: found.trim(), isShallow: false };
  const branches = (await git.raw("branch", "--format=%(refname:short)")).trim().split("\n").slice(0, 10).join(", ");
  throw new UsageError(
    `${url} has no branch, tag or commit "${ref}". ${branches ? `Its branches: ${branches}.` : "It is empty."}`,
  );
}
