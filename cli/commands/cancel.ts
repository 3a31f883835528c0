import { setTimeout } from "node:timers/promises";
import type { Command } from "commander";
import { requestCancel } from "../../builds/control.ts";
import type { BuildRecord } from "../../schemas/build.ts";
import { loadSettings, type SettingFlags, withStoreFlags } from "../../service/settings.ts";
import { lazyClient, useTemporal } from "../../service/temporal/index.ts";
import { openStore } from "../../store/index.ts";
import { UsageError } from "../../support/errors.ts";
import { buildAt, type Remote, remoteOf, type ServerFlags, withServerFlag } from "../remote.ts";

const PATIENCE_MS = 60_000;

type Status = BuildRecord["status"];

export function define(command: Command): void {
  withServerFlag(withStoreFlags(command.argument("<id>", "the build"))).action(cancel);
}

async function cancel(id: string, flags: SettingFlags & ServerFlags): Promise<void> {
  const remote = remoteOf(flags);
  const status = await (remote ? cancelRemotely(remote, id) : cancelHere(id, flags));
  if (status === "running") console.log(`Build ${id} will be cancelled as soon as a worker takes it up.`);
  else
    console.log(`Build ${id} ${status === "cancelled" ? "is cancelled" : `${status} before it could be cancelled`}.`);
}

async function ending(read: () => Promise<BuildRecord>): Promise<Status> {
  let status: Status = "running";
  for (const deadline = Date.now() + PATIENCE_MS; status === "running" && Date.now() < deadline; ) {
    await setTimeout(200);
    ({ status } = await read());
  }
  return status;
}

async function cancelRemotely(remote: Remote, id: string): Promise<Status> {
  await remote.post(`${buildAt(id)}/cancel`);
  return ending(() => remote.get(buildAt(id)));
}

async function cancelHere(id: string, flags: SettingFlags): Promise<Status> {
  const settings = await loadSettings(flags);
  const { builds } = await openStore(settings, "reading");
  const { status } = await builds.get(id);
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
    return await ending(() => builds.get(id));
  } finally {
    await client.connection.close();
    await temporal.release();
  }
}
