import { createHash, timingSafeEqual } from "node:crypto";
import type { ApiKey } from "../service.ts";

/** Takes the same time wherever the two differ. */
export function sameSecret(given: string, known: string): boolean {
  const digest = (text: string): Buffer => createHash("sha256").update(text).digest();
  return timingSafeEqual(digest(given), digest(known));
}

export function findKey(keys: readonly ApiKey[], given: string): ApiKey | undefined {
  return keys.find(({ key }) => sameSecret(given, key));
}
