import { createHash } from "node:crypto";

/** A short name for some content, by which to tell whether it has changed. */
export function digestOf(data: string | Uint8Array): string {
  return createHash("sha256").update(data).digest("base64url");
}
