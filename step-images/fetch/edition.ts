import { existsSync, mkdtempSync, realpathSync, renameSync, rmSync, statSync } from "node:fs";
import { join, resolve, sep } from "node:path";
import { BookError } from "../../content/diagnostics/index.ts";
import { CONTAINER_FILE } from "../../content/source/repository/index.ts";
import type { Fetcher } from "../../content/tools/edition/sources.ts";
import { RefusedSubmodule } from "../../git/errors.ts";
import type { Remote } from "../../git/remote.ts";
import { EDITION_FILE } from "../../schemas/edition.ts";
import { UsageError } from "../../support/errors.ts";

export function isEditionFolder(folder: string): boolean {
  return existsSync(join(folder, EDITION_FILE)) && !existsSync(join(folder, CONTAINER_FILE));
}

/** The real path of a folder that lies in the edition's own, or is that one. */
export function folderInside(root: string, path: string): string | undefined {
  const folder = resolve(root, path);
  const real = statSync(folder, { throwIfNoEntry: false })?.isDirectory() ? realpathSync(folder) : "";
  return (real + sep).startsWith(realpathSync(root) + sep) ? real : undefined;
}

/**
 * Replaces a checked-out edition with the repository that it stands for. Its sources are held to the same limits as
 * its submodules. They are fetched below `scratch`, and removed again.
 */
export async function composeCheckout(root: string, parent: Remote, scratch: string): Promise<void> {
  const { composeEdition } = await import("../../content/tools/edition/index.ts");
  const { checkout, remoteNamedBy } = await import("../../git/checkout.ts");
  const work = mkdtempSync(join(scratch, ".edition-"));
  const own = join(work, "own");
  const fetch: Fetcher = async ({ repository, ref, commit: pinned }) => {
    const inside = folderInside(own, repository);
    if (inside && ref) throw new UsageError('It lies in the edition\'s own repository, so it has no "ref".');
    if (inside) return { folder: inside };
    const folder = mkdtempSync(join(work, "source-"));
    const { commit } = await checkout({ ...remoteNamedBy(parent, repository), ref: pinned ?? ref }, folder, work).catch(
      asUsage,
    );
    const reason = `The lock has no commit of ${repository}, so its newest was taken, and the next build may differ.`;
    return {
      folder,
      commit,
      caveat: pinned ? undefined : { reason, hint: 'Run "nisaba update", and commit the lock.' },
    };
  };
  try {
    renameSync(root, own);
    const { composition, diagnostics } = await composeEdition(join(own, EDITION_FILE), { fetch });
    if (!composition) throw new BookError(diagnostics);
    composition.saveTo(root);
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
}

/** A source's submodule that cannot be had makes the source one that cannot be had. */
export function asUsage(error: unknown): never {
  throw error instanceof RefusedSubmodule ? new UsageError(error.message) : error;
}
