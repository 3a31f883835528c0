import type { Command } from "commander";
import { Catalogue } from "../../activities/images/catalogue.ts";
import { retryOf } from "../../builds/requests.ts";
import { loadSettings, type SettingFlags, withRunnerFlag, withStoreFlags } from "../../service/settings.ts";
import { declaredSteps } from "../../service/steps.ts";
import { openStore } from "../../store/index.ts";
import { refuseLocalFlags, watchRemotely } from "../build/remote.ts";
import { runBuild, type Session } from "../build/session.ts";
import { buildAt, remoteOf, type ServerFlags, withServerFlag } from "../remote.ts";

interface Flags extends SettingFlags, ServerFlags {
  from?: string;
  out?: string;
  keepSteps?: boolean;
  offline?: boolean;
  ownWorker?: boolean;
  json?: boolean;
}

export function define(command: Command): void {
  command
    .argument("<id>", "the build")
    .option("--from <step>", "run again from this step, even if it completed")
    .option("--out <folder>", "where the outputs go (default: where the build's went)")
    .option("--keep-steps", "also write each step's output to steps/STEP/")
    .option("--offline", "put a placeholder for each exercise that was not fetched")
    .option("--own-worker", "run the steps in this command, even if a service runs on this machine")
    .option("--json", "print the result as one JSON object");
  withServerFlag(withStoreFlags(withRunnerFlag(command))).action(retry);
}

async function retry(id: string, flags: Flags): Promise<void> {
  const remote = remoteOf(flags);
  if (remote) {
    refuseLocalFlags({ out: flags.out, "keep-steps": flags.keepSteps, offline: flags.offline });
    return watchRemotely(remote, await remote.post(`${buildAt(id)}/retry`, { from: flags.from }), flags.json);
  }
  const settings = await loadSettings(flags);
  const store = await openStore(settings, "writing");
  const stored = await store.builds.get(id);
  const record = { ...stored, request: { ...stored.request, offline: flags.offline ?? stored.request.offline } };
  // Refuses a build that cannot be retried before Temporal is started.
  retryOf(record, flags.from);
  if (!settings.runner && record.steps.every(({ runner }) => (runner ?? "process") === "process"))
    settings.runner = record.command && "process";
  const catalogue = new Catalogue();
  const steps = declaredSteps(catalogue, settings.config);
  const output = {
    out: flags.out ?? record.command?.out,
    keepSteps: flags.keepSteps ?? record.command?.keepSteps,
    json: flags.json,
  };
  const prepare: Session["prepare"] = async () => ({ retry: record, from: flags.from });
  const mayHandOver = !flags.ownWorker && record.request.source.kind === "tree";
  await runBuild({ settings, catalogue, steps, store, output, mayHandOver, prepare });
}
