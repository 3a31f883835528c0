import { type Command, InvalidArgumentError } from "commander";
import { BuildList } from "../../builds/list.ts";
import type { BuildPage } from "../../schemas/api.ts";
import type { BuildRecord } from "../../schemas/build.ts";
import { loadSettings, type SettingFlags, withStoreFlags } from "../../service/settings.ts";
import { openStore } from "../../store/index.ts";
import { duration, printJson, sourceName } from "../build/report.ts";
import { remoteOf, type ServerFlags, withServerFlag } from "../remote.ts";
import { table } from "../terminal.ts";

type Flags = SettingFlags & ServerFlags & { limit: number; json?: boolean };

const LARGEST_PAGE = 500;

function positive(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("It must be a whole number above 0.");
  return Number(text);
}

export function define(command: Command): void {
  command.option("--limit <number>", "how many, newest first", positive, 20).option("--json", "print a JSON list");
  withServerFlag(withStoreFlags(command)).action(async (flags: Flags) => {
    const { records, place } = await newest(flags);
    if (flags.json) printJson(records);
    else if (records.length === 0) console.log(`There are no builds in ${place}.`);
    else console.log(table([["ID", "STATUS", "TIME", "VERSION", "FORMATS", "SOURCE"], ...records.map(row)]));
  });
}

async function newest(flags: Flags): Promise<{ records: BuildRecord[]; place: string }> {
  const remote = remoteOf(flags);
  if (remote) {
    const records: BuildRecord[] = [];
    for (let before: string | undefined = ""; before !== undefined && records.length < flags.limit; ) {
      const limit = Math.min(LARGEST_PAGE, flags.limit - records.length);
      const page: BuildPage = await remote.get(`?limit=${limit}${before && `&before=${before}`}`);
      records.push(...page.builds);
      before = page.next;
    }
    return { records, place: remote.url };
  }
  const { builds, objects } = await openStore(await loadSettings(flags), "reading");
  const page = await new BuildList(builds).page({ limit: flags.limit });
  return { records: page.builds, place: objects.location };
}

function row(record: BuildRecord): string[] {
  const { id, status, commit, request } = record;
  return [id, status, duration(record), commit?.version ?? "", request.formats.join(","), sourceName(record)];
}
