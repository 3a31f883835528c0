import { join } from "node:path";
import { Connection } from "@temporalio/client";
import { DefaultLogger, Runtime } from "@temporalio/worker";
import { temporalExecutable } from "../../../service/temporal/executable.ts";
import { tempFolder } from "../folders.ts";
import { Daemon, freePort } from "./daemon.ts";

export async function startTemporal(settings: string[] = []) {
  const mirrorsOnly = process.env.NISABA_DOWNLOADS === "mirrors";
  const { path } = await temporalExecutable({ temporalCli: process.env.NISABA_TEMPORAL_CLI, mirrorsOnly });
  const [folder, port] = [tempFolder(), await freePort()];
  const address = `127.0.0.1:${port}`;
  const args = [
    ...["server", "start-dev", "--headless", "--ip", "127.0.0.1", "--port", String(port)],
    ...[
      "--db-filename",
      join(folder, "temporal.db"),
      "--sqlite-pragma",
      "journal_mode=WAL",
      "--sqlite-pragma",
      "synchronous=NORMAL",
    ],
    ...["frontend.enableServerVersionCheck=false", ...settings].flatMap((one) => ["--dynamic-config-value", one]),
  ];
  const isUp = async () => {
    const connection = Connection.lazy({ address });
    const namespace = connection.workflowService.describeNamespace({ namespace: "default" });
    return namespace.finally(() => connection.close());
  };
  const env = { TEMPORAL_VERSION_CHECK_DISABLED: "1" };
  return { address, daemon: await new Daemon({ program: path, args, folder, env, isUp }).start() };
}

/** For tests that run a worker in their own process. Another file may have done so before, in the same one. */
export function quietenTemporal() {
  const telemetryOptions = { logging: { filter: { core: "ERROR" }, forward: {} } } as const;
  try {
    Runtime.install({ logger: new DefaultLogger("ERROR"), telemetryOptions });
  } catch (error) {
    if ((error as Error).name !== "IllegalStateError") throw error;
  }
}
