import { existsSync, mkdtempSync, realpathSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { isAbsolute, join, relative } from "node:path";
import { type FolderState, folderState, walkUnignored } from "../../git/folder-state.ts";
import { type Walked, walkRepository } from "../../git/walk.ts";
import type { GitSource, TreeSource } from "../../schemas/build.ts";
import type { Settings } from "../../service/settings.ts";
import { composeCheckout, isEditionFolder } from "../../step-images/fetch/edition.ts";
import { blameBook } from "../../step-images/fetch/problems.ts";
import { type Artifacts, LostArtifact } from "../../store/artifacts.ts";
import type { Tree } from "../../store/tree.ts";
import { UsageError } from "../../support/errors.ts";
import {
  checkGitUrl,
  checkRef,
  expandRepository,
  formatDate,
  needsHost,
  withoutCredentials,
} from "../../support/sources.ts";
import { editionFileOf } from "../edition/file.ts";
import { FileHashes } from "./file-hashes.ts";
import { snapshot } from "./snapshot.ts";

/** A source as it was given, checked, and not yet read. */
export type Source = GitSource | { kind: "folder"; folder: string } | { kind: "edition"; file: string };

type StoreFolder = (folder: string, walked: Walked) => Promise<TreeSource>;

/** Takes the credentials out of a URL, so that they are in no record or history. */
const URL_TOKEN = "NISABA_URL_TOKEN";

export function parseSource(given: string, ref: string | undefined, githubUrl: string): Source {
  if (ref !== undefined) checkRef(ref);
  const file = editionFileOf(given);
  if (file && ref === undefined) return { kind: "edition", file };
  if (file === given) throw new UsageError(`--ref needs a repository. Give the folder that holds ${given}.`);
  if (existsSync(given)) {
    if (!statSync(given).isDirectory())
      throw new UsageError(
        `${given} is a file. Give the folder of the book repository, or the YAML file of an edition.`,
      );
    const folder = realpathSync(given);
    const bare = existsSync(join(folder, "HEAD")) && existsSync(join(folder, "objects"));
    if (ref === undefined && !bare) return { kind: "folder", folder };
    if (bare || existsSync(join(folder, ".git"))) return { kind: "git", url: folder, ref, trusted: true };
    throw new UsageError(`${given} is not a git repository, so it has no "${ref}". Leave --ref out.`);
  }
  const url = expandRepository(given, githubUrl);
  if (!url.includes(":")) throw new UsageError(`There is no folder ${given}. Give a folder, a git URL, or owner/name.`);
  checkGitUrl(url, true);
  return {
    kind: "git",
    url: withoutCredentials(url),
    ref,
    trusted: true,
    tokenVariable: tokenVariable(url, githubUrl),
  };
}

function tokenVariable(url: string, githubUrl: string): string | undefined {
  if (url !== withoutCredentials(url)) {
    const { username, password } = new URL(url);
    process.env[URL_TOKEN] = decodeURIComponent(password ? `${username}:${password}` : username);
    return URL_TOKEN;
  }
  // GITHUB_TOKEN is often set for other purposes, so it goes to GitHub only.
  const names = ["NISABA_GIT_TOKEN", "GH_SECRET_CREDS", ...(url.startsWith(`${githubUrl}/`) ? ["GITHUB_TOKEN"] : [])];
  return names.find((name) => process.env[name]);
}

/** Puts what only this machine can read into the store, so that every step, fetch too, can run in a container. */
export async function prepareSource(
  source: Source,
  artifacts: Artifacts,
  leaveOut: string[],
  onFiles?: (files: Tree) => void,
  settings?: Pick<Settings, "home" | "params">,
): Promise<GitSource | TreeSource> {
  const store: StoreFolder = async (folder, { files, escapingLinks }) => {
    const hashes = source.kind === "folder" ? new FileHashes(artifacts.cache, folder) : undefined;
    const tree = await snapshot(artifacts.cache, files, hashes);
    hashes?.save();
    onFiles?.(tree);
    const digest = await artifacts.save(tree).catch(async (error) => {
      if (!(error instanceof LostArtifact)) throw error;
      // A gc took an earlier build's copy just before the tree was pinned. From now on it is.
      return artifacts.save(await snapshot(artifacts.cache, files));
    });
    return { kind: "tree", name: folder, tree: digest, ...(escapingLinks.length > 0 && { escapingLinks }) };
  };
  if (source.kind === "folder") return fromFolder(source.folder, store, leaveOut);
  if (source.kind === "edition") return fromEdition(source.file, store, settings);
  if (!needsHost(source.url)) return source;
  const { checkout } = await import("../../git/checkout.ts");
  const scratch = mkdtempSync(join(tmpdir(), "nisaba-checkout-"));
  try {
    const tree = join(scratch, "tree");
    const remote = { ...source, allowPrivateHosts: settings?.params.allowPrivateHosts ?? [] };
    const { commit, date } = await checkout(remote, tree, scratch).catch(blameBook);
    if (isEditionFolder(tree)) await composeCheckout(tree, remote, scratch);
    return { ...(await store(tree, walkRepository(tree))), name: source.url, ref: source.ref, commit, date };
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

async function fromFolder(folder: string, store: StoreFolder, others: string[]): Promise<TreeSource> {
  const inside = others.map((other) => relative(folder, existsSync(other) ? realpathSync(other) : other));
  const ours = inside.filter((path) => path && !path.startsWith("..") && !isAbsolute(path));
  // A wrong folder, such as the user's home, is not read: the checks say that it is no book repository.
  const isBook = existsSync(join(folder, "META-INF"));
  const leaveOut = new Set([...ours, "node_modules"]);
  const [state, walked] = await Promise.all([
    folderState(folder),
    walkUnignored(folder, (path) => !isBook || leaveOut.has(path)),
  ]);
  const source = await store(folder, walked);
  const clean = state.changed.every((path) => ours.some((own) => `${path}/`.startsWith(`${own}/`)));
  return { ...source, commit: clean ? state.commit : undefined, date: dateOf(state) };
}

/** What the lock lacks is added to it, so that the next build has the same commits. */
async function fromEdition(
  file: string,
  store: StoreFolder,
  settings?: Pick<Settings, "home" | "params">,
): Promise<TreeSource> {
  const { LocalEdition } = await import("../edition/local.ts");
  const edition = settings ? new LocalEdition(file, settings) : await LocalEdition.open(file);
  try {
    const written = edition.lock(await edition.composeOrThrow());
    if (written) console.error(`Wrote ${written}, which pins the sources. Keep it with the edition.`);
    const source = await store(edition.repository, walkRepository(edition.repository));
    return { ...source, name: realpathSync(file), date: dateOf(await folderState(edition.folder)) };
  } finally {
    edition.close();
  }
}

function dateOf({ time }: FolderState): string {
  const epoch = Number(process.env.SOURCE_DATE_EPOCH ?? 0);
  if (!Number.isSafeInteger(epoch)) throw new UsageError("SOURCE_DATE_EPOCH must be a whole number of seconds.");
  return formatDate(time ?? epoch);
}
