import { setTimeout } from "node:timers/promises";
import type { Command } from "commander";
import { openStore } from "../../activities/store/index.ts";
import { UsageError } from "../../schemas/errors.ts";
import { requestCancel } from "../../server/control.ts";
import { loadSettings, type SettingFlags, withStoreFlags } from "../settings.ts";
import { lazyClient, useTemporal } from "../temporal/index.ts";

const PATIENCE_MS = 60_000;

export function define(command: Command): void {
  withStoreFlags(command.argument("<id>", "the build")).action(cancel);
}

async function cancel(id: string, flags: SettingFlags): Promise<void> {
  const settings = await loadSettings(flags);
  const { builds } = await openStore(settings, "reading");
  let { status } = await builds.get(id);
  if (status !== "running")
    throw new UsageError(`Build ${id} is not running. It has ${status === "cancelled" ? "been " : ""}${status}.`);
  const temporal = await useTemporal(settings);
  const client = await lazyClient(temporal);
  try {
    if (!(await requestCancel(client, id)) && (await builds.get(id)).status === "running") {
      throw new Error(
        `Temporal at ${temporal.connection.address} is not running build ${id}. Is it the right cluster?`,
      );
    }
    for (const deadline = Date.now() + PATIENCE_MS; status === "running" && Date.now() < deadline; ) {
      await setTimeout(200);
      ({ status } = await builds.get(id));
    }
  } finally {
    await client.connection.close();
    await temporal.release();
  }
  if (status === "running") console.log(`Build ${id} will be cancelled as soon as a worker takes it up.`);
  else
    console.log(`Build ${id} ${status === "cancelled" ? "is cancelled" : `${status} before it could be cancelled`}.`);
}
