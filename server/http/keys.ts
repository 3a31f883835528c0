import { createHash, createHmac, timingSafeEqual } from "node:crypto";
import type { ApiKey } from "../service.ts";

export const SESSION_COOKIE = "nisaba_session";
export const SESSION_SECONDS = 7 * 24 * 3600;

/** Takes the same time wherever the two differ. */
export function sameSecret(given: string, known: string): boolean {
  const digest = (text: string): Buffer => createHash("sha256").update(text).digest();
  return timingSafeEqual(digest(given), digest(known));
}

export function findKey(keys: readonly ApiKey[], given: string): ApiKey | undefined {
  return keys.find(({ key }) => sameSecret(given, key));
}

function seal({ key }: ApiKey, expiry: string): string {
  return `${expiry}.${createHmac("sha256", key).update(`session ${expiry}`).digest("base64url")}`;
}

/** A dashboard session does not hold the key. Every server can check it, and it ends when the key is changed. */
export function newSession(key: ApiKey): string {
  return seal(key, String(Math.floor(Date.now() / 1000) + SESSION_SECONDS));
}

export function keyOfSession(keys: readonly ApiKey[], cookies: string | undefined): ApiKey | undefined {
  const [, session, expiry = ""] =
    new RegExp(`(?:^|; *)${SESSION_COOKIE}=((\\d+)\\.[\\w-]+)`).exec(cookies ?? "") ?? [];
  if (!session || Number(expiry) < Date.now() / 1000) return undefined;
  return keys.find((key) => sameSecret(session, seal(key, expiry)));
}
