import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync, readFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { until } from "../wait.ts";

export interface DaemonSpec {
  program: string;
  args: string[];
  folder: string;
  env?: Record<string, string>;
  isUp(): Promise<unknown>;
}

/** A real server on loopback that a test can stop and start again. */
export class Daemon {
  #child: ChildProcess | undefined;

  constructor(private readonly spec: DaemonSpec) {}

  async start() {
    const { program, args, folder, env, isUp } = this.spec;
    const log = openSync(join(folder, "log"), "a");
    const child = spawn(program, args, { cwd: folder, env: { ...process.env, ...env }, stdio: ["ignore", log, log] });
    closeSync(log);
    this.#child = child;
    await until(program, async () => child.exitCode !== null || (await isUp()));
    if (child.exitCode !== null)
      throw new Error(`${program} did not start:\n${readFileSync(join(folder, "log"), "utf8").slice(-1500)}`);
    return this;
  }

  async stop(signal: NodeJS.Signals = "SIGKILL") {
    const child = this.#child;
    if (!child || child.exitCode !== null || child.signalCode) return;
    child.kill(signal);
    await once(child, "exit");
  }
}

async function isFree(port: number) {
  const server = createServer().listen(port, "127.0.0.1");
  const free = await once(server, "listening").catch(() => false);
  await new Promise((closed) => server.close(closed));
  return Boolean(free);
}

/** A port below the range that the system hands out, whose number plus 10000 is free too, as SeaweedFS needs. */
export async function freePort(): Promise<number> {
  const port = 11_000 + Math.floor(Math.random() * 9000);
  return (await isFree(port)) && (await isFree(port + 10_000)) ? port : freePort();
}
