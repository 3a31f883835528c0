import { UsageError } from "./errors.ts";

/** The versions of what users keep. Raising one needs a migration, and a fixture in `test/compatibility/`. */
export const VERSIONS = { store: 1, record: 1, config: 1, output: 1, releases: 1, rebuild: 1 } as const;

export function requireVersion(what: string, found: unknown, newest: number): void {
  if (typeof found === "number" && found >= 1 && found <= newest) return;
  throw new UsageError(
    `${what} has format version ${JSON.stringify(found)}, and this Nisaba reads up to version ${newest}. Upgrade Nisaba.`,
  );
}
