import { type Command, InvalidArgumentError } from "commander";
import { openStore } from "../../activities/store/index.ts";
import type { BuildRecord } from "../../schemas/build.ts";
import { duration, printJson, sourceName } from "../build/report.ts";
import { loadSettings, type SettingFlags, withStoreFlags } from "../settings.ts";
import { table } from "../terminal.ts";

function positive(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("It must be a whole number above 0.");
  return Number(text);
}

export function define(command: Command): void {
  command.option("--limit <number>", "how many, newest first", positive, 20).option("--json", "print a JSON list");
  withStoreFlags(command).action(async (flags: SettingFlags & { limit: number; json?: boolean }) => {
    const { builds, objects } = await openStore(await loadSettings(flags), "reading");
    const ids = (await builds.ids()).slice(0, flags.limit);
    const records = (await Promise.all(ids.map((id) => builds.find(id)))).filter((record) => record !== undefined);
    if (flags.json) printJson(records);
    else if (records.length === 0) console.log(`There are no builds in ${objects.location}.`);
    else console.log(table([["ID", "STATUS", "TIME", "VERSION", "FORMATS", "SOURCE"], ...records.map(row)]));
  });
}

function row(record: BuildRecord): string[] {
  const { id, status, commit, request } = record;
  return [id, status, duration(record), commit?.version ?? "", request.formats.join(","), sourceName(record)];
}
