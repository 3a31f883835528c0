import { type Command, InvalidArgumentError, Option } from "commander";
import { loadSettings, type SettingFlags, withStoreFlags } from "../../service/settings.ts";
import { collectGarbage } from "../../store/gc.ts";
import { openStore, trimLocalFiles } from "../../store/index.ts";
import { printJson } from "../build/report.ts";
import { count } from "../terminal.ts";

interface Flags extends SettingFlags {
  olderThan: number;
  keep: number;
  dryRun?: boolean;
  json?: boolean;
}

const SECONDS: Record<string, number> = { s: 1, m: 60, h: 3600, d: 86_400, w: 604_800 };

function ageInSeconds(text: string): number {
  const [, number, unit = "s"] = /^(\d+)([smhdw])$/.exec(text === "0" ? "0s" : text) ?? [];
  if (!number) throw new InvalidArgumentError("Write a number and a unit, such as 12h, 30d or 8w.");
  return Number(number) * (SECONDS[unit] ?? 1);
}

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("It must be a whole number.");
  return Number(text);
}

export function define(command: Command): void {
  const age = new Option("--older-than <age>", "remove the builds that ended longer ago");
  command
    .addOption(age.argParser(ageInSeconds).default(ageInSeconds("30d"), "30d"))
    .option("--keep <number>", "keep this many of the newest builds, whatever their age", wholeNumber, 0)
    .option("--dry-run", "only say what would go")
    .option("--json", "print the result as one JSON object");
  withStoreFlags(command).action(async ({ olderThan, keep, dryRun = false, ...flags }: Flags) => {
    const settings = await loadSettings(flags);
    const store = await openStore(settings, "reading");
    const result = await collectGarbage(store, { before: new Date(Date.now() - olderThan * 1000), keep, dryRun });
    if (!dryRun) await trimLocalFiles(store, settings.worker.cacheGb);
    if (flags.json) return printJson(result);
    const removed = `${count(result.buildsRemoved, "build")} and ${count(result.blobsRemoved, "file")}`;
    const size = `${(result.bytesFreed / 1e6).toFixed(1)} MB`;
    console.log(
      `${dryRun ? "Would remove" : "Removed"} ${removed} (${size}), keeping ${count(result.buildsKept, "build")}.`,
    );
  });
}
