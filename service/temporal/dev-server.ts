import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { type AddressInfo, connect, createServer } from "node:net";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { promisify } from "node:util";
import { lock } from "proper-lockfile";
import { messageOf, UsageError } from "../../support/errors.ts";
import { hasEnded, isProcessName, processName } from "../../support/processes.ts";
import type { Settings } from "../settings.ts";
import { temporalExecutable } from "./executable.ts";

interface State {
  process: string;
  port: number;
  uiPort?: number;
}

export interface DevServer {
  address: string;
  uiUrl: string | undefined;
  /** Stops the server if no other command uses it. */
  release(): Promise<void>;
}

/** Temporal keeps priorities and turns only within one partition of a queue, and one is ample for steps. */
export const FAIR_QUEUES = [
  "matching.enableFairness=true",
  "matching.numTaskqueueReadPartitions=1",
  "matching.numTaskqueueWritePartitions=1",
];

const START_SECONDS = 90;
const OWN_FILES = ["temporal.db", "server.json", "server.log", "started"];

/**
 * Temporal's development server on a SQLite file under the home folder. Commands that run at the same time share it:
 * each holds a lease, any of them starts it again if it dies, and the last one out stops it. One that is `lasting`
 * has Temporal's UI, and syncs each commit to the disk, so that a power cut loses nothing.
 */
export async function useDevServer(settings: Settings, lasting: boolean): Promise<DevServer> {
  const folder = join(settings.home, "temporal");
  const leases = join(folder, "leases");
  const lease = join(leases, processName());
  const { path } = await temporalExecutable(settings);
  // The folder of leases is the first thing that Nisaba makes there.
  const foreign = OWN_FILES.find((name) => existsSync(join(folder, name)));
  if (foreign && !existsSync(leases))
    throw new UsageError(`${join(folder, foreign)} is not Nisaba's. Give NISABA_HOME a folder of its own.`);
  mkdirSync(leases, { recursive: true });
  const ensure = (): Promise<State> =>
    locked(folder, async () => {
      const running = readState(folder);
      const inUse = others(leases).length > 0 || existsSync(lease);
      writeFileSync(lease, "");
      if (running && isAlive(running) && inUse) return untilListening(folder, running);
      // One that nobody holds was left by a killed command, and may lack what this one needs.
      if (running) await stop(running);
      return start(folder, path, lasting, running);
    });
  const state = await ensure();
  let restarting: Promise<unknown> | undefined;
  const watch = setInterval(() => {
    if (restarting || isAlive(readState(folder) ?? state)) return;
    restarting = ensure()
      .catch((error) => console.error(messageOf(error)))
      .finally(() => {
        restarting = undefined;
      });
  }, 1000).unref();
  return {
    address: `127.0.0.1:${state.port}`,
    uiUrl: state.uiPort ? `http://127.0.0.1:${state.uiPort}` : undefined,
    async release() {
      clearInterval(watch);
      await restarting;
      await locked(folder, async () => {
        rmSync(lease, { force: true });
        if (others(leases).length === 0) await stop(readState(folder) ?? state);
      });
    },
  };
}

function others(leases: string): string[] {
  const names = readdirSync(leases).filter((name) => isProcessName(name) && name !== processName());
  const gone = names.filter(isGone);
  for (const name of gone) rmSync(join(leases, name), { force: true });
  return names.filter((name) => !gone.includes(name));
}

/** The server listens on loopback, so a process on another host, such as an earlier container, counts as gone. */
function isGone(name: string): boolean {
  return hasEnded(name) || name.split("~")[0] !== processName().split("~")[0];
}

function isAlive(state: State): boolean {
  return !isGone(state.process);
}

async function locked<Value>(folder: string, work: () => Promise<Value>): Promise<Value> {
  const retries = { retries: START_SECONDS * 40, minTimeout: 50, maxTimeout: 50 };
  const unlock = await lock(folder, { lockfilePath: join(folder, "lock"), retries, onCompromised: () => undefined });
  try {
    return await work();
  } finally {
    await unlock().catch(() => undefined);
  }
}

function readState(folder: string): State | undefined {
  try {
    return JSON.parse(readFileSync(join(folder, "server.json"), "utf8"));
  } catch {
    return undefined;
  }
}

async function start(folder: string, executable: string, lasting: boolean, before: State | undefined): Promise<State> {
  // The same ports as before, so that clients which are still connected find the new server.
  const port = await freePort(before?.port);
  const uiPort = lasting ? await freePort(before?.uiPort) : undefined;
  const database = join(folder, "temporal.db");
  const args = [
    ...["server", "start-dev", "--ip", "127.0.0.1", "--port", String(port), "--db-filename", database],
    ...["--sqlite-pragma", "journal_mode=WAL", "--dynamic-config-value", "frontend.enableServerVersionCheck=false"],
    // A worker then gets a step in the answer to the workflow task that schedules it.
    ...["--dynamic-config-value", "system.enableActivityEagerExecution=true"],
    ...(lasting ? FAIR_QUEUES.flatMap((setting) => ["--dynamic-config-value", setting]) : []),
    ...(uiPort
      ? ["--ui-port", String(uiPort), ...(await ifKnown(executable, "--ui-disable-news-fetch"))]
      : ["--headless", "--sqlite-pragma", "synchronous=NORMAL"]),
  ];
  // A server that was killed while it made its tables leaves a database that none can open.
  if (!existsSync(join(folder, "started")))
    for (const ending of ["", "-wal", "-shm"]) rmSync(database + ending, { force: true });
  const log = openSync(join(folder, "server.log"), "w");
  const env = { HOME: folder, TEMPORAL_VERSION_CHECK_DISABLED: "1" };
  const server = spawn(executable, args, { env, detached: true, stdio: ["ignore", log, log] });
  closeSync(log);
  await once(server, "spawn");
  server.unref();
  const state = { process: processName(server.pid), port, uiPort };
  writeFileSync(join(folder, "server.tmp"), JSON.stringify(state));
  renameSync(join(folder, "server.tmp"), join(folder, "server.json"));
  return untilListening(folder, state);
}

/** Older releases, conda-forge's among them, refuse a flag that they do not know. */
async function ifKnown(executable: string, flag: string): Promise<string[]> {
  const { stdout } = await promisify(execFile)(executable, ["server", "start-dev", "--help"]);
  return stdout.includes(flag) ? [flag] : [];
}

async function untilListening(folder: string, state: State): Promise<State> {
  for (
    const deadline = Date.now() + START_SECONDS * 1000;
    isAlive(state) && Date.now() < deadline;
    await setTimeout(20)
  ) {
    const socket = connect(state.port, "127.0.0.1");
    const open = await once(socket, "connect").catch(() => undefined);
    socket.destroy();
    if (!open) continue;
    writeFileSync(join(folder, "started"), "");
    return state;
  }
  await stop(state);
  const log = readFileSync(join(folder, "server.log"), "utf8").trim().split("\n").slice(-5).join("\n");
  throw new Error(`Temporal's development server did not start. Its log ends:\n${log}`);
}

/** An orderly exit takes over a second, and gains nothing: what it has acknowledged is in the database's log. */
async function stop(state: State): Promise<void> {
  if (!isAlive(state)) return;
  process.kill(Number(state.process.split("~")[1]), "SIGKILL");
  while (isAlive(state)) await setTimeout(5);
}

async function freePort(wanted = 0): Promise<number> {
  const server = createServer().listen(wanted, "127.0.0.1");
  try {
    await once(server, "listening");
  } catch (error) {
    if (wanted === 0) throw error;
    return freePort();
  }
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}
