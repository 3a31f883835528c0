import { randomUUID } from "node:crypto";
import { realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** Replaces an author's file in one move, so that neither a full disk nor a reader finds half of it. */
export function replaceFile(path: string, bytes: Uint8Array): void {
  const real = realpathSync(path);
  const draft = join(dirname(real), `.${randomUUID()}.tmp`);
  try {
    writeFileSync(draft, bytes, { mode: statSync(real).mode });
    renameSync(draft, real);
  } finally {
    rmSync(draft, { force: true });
  }
}
