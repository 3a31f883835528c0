import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
} from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { Fetched, Fetcher } from "../../content/tools/edition/sources.ts";
import { checkout } from "../../git/checkout.ts";
import { folderState } from "../../git/folder-state.ts";
import type { Remote } from "../../git/remote.ts";
import { asUsage, folderInside } from "../../step-images/fetch/edition.ts";
import { UsageError } from "../../support/errors.ts";

const KEPT_DAYS = 30;

export interface SourcePlaces {
  /** The edition's folder. */
  folder: string;
  /** Where each commit's files are kept, so that a locked edition needs no network. */
  cache: string;
  allowPrivateHosts: readonly string[];
}

/** Gets the sources of an edition that lies on this machine. It may name any folder, and URLs as any repository may. */
export function localFetcher({ folder: own, cache, allowPrivateHosts }: SourcePlaces): Fetcher {
  return async ({ repository, ref, commit }) => {
    const url = repository.replace(/^git@([\w.-]+):/, "https://$1/");
    if (/^(?!file:)[a-z][a-z\d+.-]+:/i.test(url))
      return kept({ url, ref: commit ?? ref, allowPrivateHosts }, commit, cache);
    const path = url.startsWith("file:///") ? fileURLToPath(url) : resolve(own, url.replace(/^~(?=\/)/, homedir()));
    if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) throw new UsageError(`There is no folder ${path}.`);
    const folder = realpathSync(path);
    const dotGit = statSync(join(folder, ".git"), { throwIfNoEntry: false });
    const isBare = existsSync(join(folder, "HEAD")) && existsSync(join(folder, "objects"));
    // The edition's own commit pins what lies in its repository, and so its submodules, whose `.git` is a file.
    const isOwn = folderInside(own, folder) && (folder === realpathSync(own) || !(isBare || dotGit?.isDirectory()));
    if (isOwn || !(isBare || dotGit)) {
      if (ref) throw new UsageError('It is read as it is, and not through git, so it has no "ref".');
      const reason = `${repository} is no git repository, so it is read as it is, and no lock can pin it.`;
      return {
        folder,
        caveat: isOwn ? undefined : { reason, hint: "Make it a git repository, or give the URL of one." },
      };
    }
    const fetched = await kept({ url: folder, ref: commit ?? ref, trusted: true, allowPrivateHosts }, commit, cache);
    const isChanged = !isBare && !ref && (await folderState(folder)).changed.length > 0;
    const reason = `${repository} has changes that are not committed, and the edition does not have them.`;
    return { ...fetched, caveat: isChanged ? { reason, hint: 'Commit them, and run "nisaba update".' } : undefined };
  };
}

async function kept(remote: Remote, wanted: string | undefined, cache: string): Promise<Fetched> {
  const use = (commit: string): Fetched => {
    utimesSync(join(cache, commit), new Date(), new Date());
    return { folder: join(cache, commit), commit };
  };
  if (wanted && existsSync(join(cache, wanted))) return use(wanted);
  mkdirSync(cache, { recursive: true });
  removeUnused(cache);
  const work = mkdtempSync(join(cache, "fetching-"));
  try {
    const { commit = "" } = await checkout(remote, join(work, "tree"), work).catch(asUsage);
    try {
      renameSync(join(work, "tree"), join(cache, commit));
    } catch (error) {
      // It was there already, or another command has just brought it.
      if (!existsSync(join(cache, commit))) throw error;
    }
    return use(commit);
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
}

function removeUnused(cache: string): void {
  for (const name of readdirSync(cache).filter((one) => /^(?:[0-9a-f]{40,64}|fetching-\w+)$/.test(one))) {
    const used = statSync(join(cache, name), { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
    if (Date.now() - used > KEPT_DAYS * 86_400_000) rmSync(join(cache, name), { recursive: true, force: true });
  }
}
