import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import pLimit from "p-limit";
import { watchFolder } from "../../content/tools/authoring/watch.ts";
import { COMPOSED_FILE } from "../../schemas/composed.ts";
import type { LocalEdition } from "./local.ts";

/**
 * Composes an edition again after each save, and returns how to stop. While it has errors, its repository stays as it
 * was and only gains those errors, so that a preview of that repository shows them over the last good pages.
 */
export function followEdition(edition: LocalEdition, failed: (error: unknown) => void): () => void {
  const inTurn = pLimit(1);
  const stops = new Map<string, () => void>();
  const renew = async (): Promise<void> => {
    const { composition, diagnostics } = await edition.compose();
    const file = join(edition.repository, COMPOSED_FILE);
    if (!composition) writeFileSync(file, JSON.stringify({ ...JSON.parse(readFileSync(file, "utf8")), diagnostics }));
    watch();
  };
  const changed = (): void => void (inTurn.pendingCount === 0 && inTurn(renew).catch(failed));
  const watch = (): void => {
    for (const folder of [edition.folder, ...edition.unpinned]) {
      if (!stops.has(folder))
        stops.set(
          folder,
          watchFolder(folder, changed, failed, () => true),
        );
    }
  };
  watch();
  return () => {
    for (const stop of stops.values()) stop();
  };
}
