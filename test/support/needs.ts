import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import type { TestContext } from "vitest";

/** Returns what a test needs. Without it the test says that it was skipped, and in CI it fails. */
export function need<Thing>(context: TestContext, name: string, thing: Thing | undefined | false): Thing {
  if (thing) return thing;
  if (process.env.CI === "true") throw new Error(`This test needs ${name}, which CI must provide.`);
  return context.skip(`${name} is not available`);
}

export function findProgram(...names: string[]) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}
