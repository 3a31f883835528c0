import type { Command } from "commander";
import { type ListenFlags, portNumber } from "../../service/service-settings.ts";
import { loadSettings, type SettingFlags, withRunnerFlag, withStoreFlags } from "../../service/settings.ts";

export function define(command: Command): void {
  command
    .option("--port <number>", "the port; 0 takes a free one (default: 8080)", portNumber)
    .option("--host <address>", "the address to listen on (default: 127.0.0.1)")
    .option("--no-worker", "run no steps here, and leave them to `nisaba worker`s");
  withStoreFlags(withRunnerFlag(command)).action(async (flags: SettingFlags & ListenFlags & { worker: boolean }) => {
    const settings = await loadSettings(flags);
    const [{ runService }, { serve }] = await Promise.all([
      import("../../service/process.ts"),
      import("../../service/serve.ts"),
    ]);
    await runService(settings, (process) => serve(process, flags));
  });
}
