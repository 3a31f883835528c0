import type { Command } from "commander";
import { readLogs } from "../../builds/logs.ts";
import type { LogQuery } from "../../schemas/api.ts";
import { loadSettings, type SettingFlags, withStoreFlags } from "../../service/settings.ts";
import { openStore } from "../../store/index.ts";
import { buildAt, type Remote, remoteOf, type ServerFlags, withServerFlag } from "../remote.ts";
import { printable } from "../terminal.ts";

export function define(command: Command): void {
  command
    .argument("<id>", "the build")
    .argument("[step]", "STEP, or STEP:BOOK")
    .option("-f, --follow", "keep printing until the build or the step has ended");
  withServerFlag(withStoreFlags(command)).action(logs);
}

async function* remoteLogs(remote: Remote, id: string, { step, follow }: LogQuery): AsyncIterable<string> {
  const query = new URLSearchParams({ ...(step && { step }), ...(follow && { follow: "true" }) });
  const reply = await remote.open(`${buildAt(id)}/logs?${query}`);
  const decoder = new TextDecoder();
  try {
    for await (const chunk of reply) yield decoder.decode(chunk, { stream: true });
  } catch (cause) {
    throw new Error(`The connection to ${remote.url} ended before the logs did.`, { cause });
  }
}

async function logs(
  id: string,
  step: string | undefined,
  flags: SettingFlags & ServerFlags & { follow?: boolean },
): Promise<void> {
  const remote = remoteOf(flags);
  const query = { step, follow: flags.follow };
  const texts = remote
    ? remoteLogs(remote, id, query)
    : readLogs((await openStore(await loadSettings(flags), "reading")).builds, id, query);
  for await (const text of texts) process.stdout.write(printable(text));
}
