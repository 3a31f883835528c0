import { setTimeout } from "node:timers/promises";
import type { Command } from "commander";
import { openStore } from "../../activities/store/index.ts";
import type { BuildRecord, StepRecord } from "../../schemas/build.ts";
import { selectSteps } from "../build/select-steps.ts";
import { loadSettings, type SettingFlags, withStoreFlags } from "../settings.ts";
import { printable } from "../terminal.ts";

export function define(command: Command): void {
  command
    .argument("<id>", "the build")
    .argument("[step]", "STEP, or STEP:BOOK")
    .option("-f, --follow", "keep printing until the build or the step has ended");
  withStoreFlags(command).action(logs);
}

function wanted(record: BuildRecord, step: string | undefined): StepRecord[] {
  // Until fetch has ended, the other steps are not planned.
  const unplanned = record.status === "running" && record.steps.length === 1 && !step?.endsWith("fetch");
  return step ? (unplanned ? [] : selectSteps(record, step)) : record.steps;
}

async function logs(id: string, step: string | undefined, flags: SettingFlags & { follow?: boolean }): Promise<void> {
  const { builds } = await openStore(await loadSettings(flags), "reading");
  const printed = new Map<string, number>();
  for (;;) {
    const record = await builds.get(id);
    const steps = wanted(record, step);
    const over = step && steps.length > 0 && steps.every(({ status }) => status !== "running" && status !== "pending");
    const last = !flags.follow || record.status !== "running" || over;
    for (const { key } of steps.filter(({ status }) => status !== "pending")) {
      const log = await builds.log(id, key);
      const end = last ? log.length : log.lastIndexOf("\n") + 1;
      const lines = printable(log.slice(printed.get(key) ?? 0, end).replace(/\r\n?/g, "\n")).match(/.*\n|.+/g) ?? [];
      for (const line of lines) console.log(`${step && steps.length === 1 ? "" : `[${key}] `}${line.trimEnd()}`);
      printed.set(key, end);
    }
    if (last) return;
    await setTimeout(500);
  }
}
