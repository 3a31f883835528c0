import type { Commit } from "../schemas/step.ts";

/**
 * Every commit changes the version and the date of every page. The early steps write these stand-ins instead, in
 * files and in file names, so that their outputs stay the same and later steps come from the cache. The steps that
 * deliver a format put in the real values.
 */
export const UNSTAMPED: Commit = { version: "nisabaVERSION", date: "1001-01-01T01:01:01+00:00" };

export function stamp(text: string, commit: Commit): string {
  return text.replaceAll(UNSTAMPED.version, commit.version).replaceAll(UNSTAMPED.date, commit.date);
}
