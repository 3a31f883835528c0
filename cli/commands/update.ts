import type { Command } from "commander";
import { lockFileOf, type Pins } from "../../content/tools/edition/file.ts";
import { EDITION_FILE } from "../../schemas/edition.ts";
import { loadSettings, type SettingFlags, withRunnerFlag, withStoreFlags } from "../../service/settings.ts";
import { UsageError } from "../../support/errors.ts";
import { editionFileOf } from "../edition/file.ts";
import { LocalEdition } from "../edition/local.ts";
import { printable } from "../terminal.ts";
import { type DiffFlags, showDiff } from "./diff.ts";

interface Flags extends SettingFlags, Pick<DiffFlags, "html" | "offline" | "keepGoing"> {
  source?: string[];
  dryRun?: boolean;
  diff: boolean;
}

export function define(command: Command): void {
  command
    .argument("[edition]", "the edition's file", EDITION_FILE)
    .option("--source <name>", "renew only this source; may be repeated", (name, names: string[] = []) => [
      ...names,
      name,
    ])
    .option("--dry-run", "show what would change, and leave the lock as it is")
    .option("--no-diff", "renew the lock without building and comparing")
    .option("--html <file>", "write a report that shows each change in its place")
    .option("--offline", "put a placeholder for each exercise from the exercise service")
    .option("--keep-going", "build in spite of dead links and missing pictures");
  withStoreFlags(withRunnerFlag(command)).action(update);
}

async function update(given: string, flags: Flags): Promise<void> {
  const file = editionFileOf(given);
  if (!file) throw new UsageError(`There is no edition at "${given}". Name its YAML file.`);
  const settings = await loadSettings(flags);
  const [before, after] = [new LocalEdition(file, settings), new LocalEdition(file, settings)];
  try {
    const locked = before.readLock();
    const unknown = flags.source?.find((name) => !Object.hasOwn(locked, name));
    if (unknown)
      throw new UsageError(`The lock has no source "${unknown}". It has: ${Object.keys(locked).join(", ") || "none"}.`);
    const held = Object.entries(locked).filter(([name]) => flags.source && !flags.source.includes(name));
    const pins = await after.composeOrThrow(Object.fromEntries(held));
    const changes = describe(locked, pins);
    console.log(printable(changes.join("\n")) || "No source has a newer commit.");
    const moved = Object.entries(pins).some(([name, { commit }]) => locked[name] && locked[name].commit !== commit);
    if (moved && flags.diff) {
      // The old commit is compared even where the file now names another ref.
      const old = Object.entries(pins).map(([name, pin]) => [
        name,
        { ...pin, commit: (locked[name]?.repository === pin.repository ? locked[name] : pin).commit },
      ]);
      const { composition } = await before.compose(Object.fromEntries(old));
      if (!composition) console.log("The edition cannot be made from the old commits, so there is nothing to compare.");
      else if (!(await showDiff([before.repository, after.repository], flags, ["the locked commits", "the newest"]))) {
        console.error(`${lockFileOf(file)} is as it was. To renew it all the same, add --no-diff.`);
        return;
      }
    }
    const written = !flags.dryRun && after.lock(pins);
    if (written) console.log(`Wrote ${written}.`);
  } finally {
    before.close();
    after.close();
  }
}

function describe(before: Pins, after: Pins): string[] {
  return Object.entries(after).flatMap(([name, { commit }]) => {
    const old = before[name]?.commit;
    return old === commit ? [] : `${name}: ${old?.slice(0, 7) ?? "not pinned"} → ${commit.slice(0, 7)}`;
  });
}
