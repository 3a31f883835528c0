import type { Command } from "commander";
import { type ListenFlags, portNumber } from "../../service/service-settings.ts";
import { loadSettings, type SettingFlags, withRunnerFlag, withStoreFlags } from "../../service/settings.ts";

export function define(command: Command): void {
  command
    .option("--port <number>", "serve /healthz, /readyz and /metrics on this port", portNumber)
    .option("--host <address>", "the address for --port", "127.0.0.1");
  withStoreFlags(withRunnerFlag(command)).action(worker);
}

async function worker(flags: SettingFlags & ListenFlags & { host: string }): Promise<void> {
  const settings = await loadSettings(flags);
  const [{ connect, runService }, { planWorker, work }] = await Promise.all([
    import("../../service/process.ts"),
    import("../../service/work.ts"),
  ]);
  await runService(settings, async (process) => {
    const plan = await planWorker(process);
    const connections = await connect(process, plan.runner.name !== "process");
    if (flags.port !== undefined) {
      const [{ fastify }, { operationRoutes }, { listen }] = await Promise.all([
        import("fastify"),
        import("../../server/operations.ts"),
        import("../../service/listen.ts"),
      ]);
      const app = fastify();
      operationRoutes(app, { ...connections, ...process });
      process.logger.info({ url: await listen(process, app, flags.host, flags.port) }, "listening");
    }
    await work(process, connections, plan);
  });
}
