import type { Command } from "commander";
import { reusedOf } from "../../builds/reused.ts";
import type { BuildReport } from "../../schemas/api.ts";
import type { BuildRecord, StepRecord } from "../../schemas/build.ts";
import { loadSettings, type SettingFlags, withStoreFlags } from "../../service/settings.ts";
import { openStore } from "../../store/index.ts";
import { allDiagnostics, buildJson, duration, printJson, sourceName } from "../build/report.ts";
import { printDiagnostics } from "../diagnostics.ts";
import { buildAt, remoteOf, type ServerFlags, withServerFlag } from "../remote.ts";
import { table } from "../terminal.ts";

export function define(command: Command): void {
  command.argument("<id>", "the build").option("--json", "print one JSON object");
  withServerFlag(withStoreFlags(command)).action(
    async (id: string, flags: SettingFlags & ServerFlags & { json?: boolean }) => {
      const record = await (remoteOf(flags)?.get<BuildReport>(buildAt(id)) ?? storedReport(id, flags));
      const diagnostics = allDiagnostics(record, record.diagnostics);
      if (flags.json) return printJson(buildJson(record, diagnostics));
      const header = ["STEP", "BOOK", "STATUS", "TRIES", "TIME", "MEMORY", "RUNNER", "WHY IT RAN"];
      console.log(`${table(facts(record))}\n\n${table([header, ...record.steps.map(row)])}\n`);
      printDiagnostics(diagnostics, process.stdout);
    },
  );
}

async function storedReport(id: string, flags: SettingFlags): Promise<BuildReport> {
  const { builds } = await openStore(await loadSettings(flags), "reading");
  const record = await builds.get(id);
  return { ...record, diagnostics: await builds.diagnostics(record) };
}

function facts(record: BuildRecord): string[][] {
  const { id, status, commit, request, createdAt, trigger, retryOf } = record;
  return [
    ["Build", `${id}, ${status} after ${duration(record)}`],
    ["Source", sourceName(record)],
    ...(commit ? [["Version", `${commit.commit ?? commit.version} of ${commit.date}`]] : []),
    ...(request.publish ? [["Publishes to", request.publish.to]] : []),
    ...(record.supersededBy ? [["Superseded by", record.supersededBy]] : []),
    ["Formats", request.formats.join(", ")],
    ["Started", `${createdAt} by ${trigger}${retryOf ? `, as a retry of ${retryOf}` : ""}`],
  ];
}

function row(step: StepRecord): string[] {
  const { name, book, status, cached, attempts, seconds, peakMemoryMb, runner, cacheMiss, reused } = step;
  const why = [cacheMiss, reused && `It reused ${reusedOf(step)}.`, reused?.why].filter(Boolean).join(" ");
  const figures = attempts > 0 ? [String(attempts), `${seconds.toFixed(1)} s`] : ["", ""];
  const ran = cached ? [] : [peakMemoryMb ? `${peakMemoryMb} MB` : "", runner ?? "", why];
  return [name, book ?? "", cached ? "cached" : status, ...figures, ...ran];
}
