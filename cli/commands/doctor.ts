import { execFileSync } from "node:child_process";
import { mkdirSync, statfsSync } from "node:fs";
import type { Command } from "commander";
import { runTrialStep, tryStore } from "../../activities/health/checks.ts";
import { Catalogue } from "../../activities/images/catalogue.ts";
import { describeFault } from "../../builds/temporal.ts";
import { chooseRunner, connectDocker } from "../../service/runner.ts";
import {
  loadSettings,
  type SettingFlags,
  type Settings,
  withRunnerFlag,
  withStoreFlags,
} from "../../service/settings.ts";
import { openStepServices } from "../../service/step-services.ts";
import { declaredSteps } from "../../service/steps.ts";
import { temporalExecutable } from "../../service/temporal/executable.ts";
import { lazyClient, useTemporal } from "../../service/temporal/index.ts";
import { openStore } from "../../store/index.ts";
import { hasOwnAuthorities, trustedCertificates } from "../../support/certificates.ts";
import { messageOf } from "../../support/errors.ts";
import { EXIT } from "../../support/exit-status.ts";
import { proxyFor } from "../../support/proxy.ts";
import { paint, printable } from "../terminal.ts";

const LEAST_FREE_GB = 1;

export function define(command: Command): void {
  withStoreFlags(withRunnerFlag(command)).action(doctor);
}

async function doctor(flags: SettingFlags): Promise<void> {
  const settings = await loadSettings(flags);
  const checks = {
    Node: node,
    Config: config,
    Home: home,
    Network: network,
    git,
    Temporal: temporal,
    Docker: docker,
    Step: step,
    Store: store,
  };
  // A folder can be built without these.
  const optional = settings.runner === "docker" ? ["git"] : ["git", "Docker"];
  for (const [name, check] of Object.entries(checks)) {
    const say = (colour: "green" | "yellow" | "red", mark: string, text: string): void =>
      console.log(`${paint(colour, mark, process.stdout)} ${name.padEnd(9)} ${printable(text)}`);
    try {
      say("green", "✓", await check(settings));
    } catch (error) {
      if (optional.includes(name)) say("yellow", "!", messageOf(error));
      else say("red", "✗", messageOf(error));
      if (!optional.includes(name)) process.exitCode = EXIT.machineryFailed;
    }
  }
}

function node(): string {
  return `${process.version} on ${process.platform} ${process.arch}`;
}

function config(settings: Settings): string {
  return `${settings.configFile ?? "no file"}; ${declaredSteps(new Catalogue(), settings.config).length} steps`;
}

function home(settings: Settings): string {
  mkdirSync(settings.home, { recursive: true });
  const { bavail, bsize } = statfsSync(settings.home);
  const free = (bavail * bsize) / 1e9;
  if (free < LEAST_FREE_GB) throw new Error(`${settings.home} has only ${free.toFixed(1)} GB free.`);
  return `${settings.home}, ${Math.round(free)} GB free`;
}

function network(settings: Settings): string {
  const proxy = proxyFor(new URL(settings.githubUrl));
  const authorities = trustedCertificates().split("BEGIN CERTIFICATE").length - 1;
  const own = hasOwnAuthorities() ? ", with those that the environment names" : "";
  return `${proxy ? `through the proxy ${proxy.host}` : "no proxy"}; ${authorities} certificate authorities${own}`;
}

function git(): string {
  try {
    return execFileSync("git", ["--version"], { encoding: "utf8" }).trim();
  } catch {
    throw new Error("git is not installed, so only folders can be built.");
  }
}

async function temporal(settings: Settings): Promise<string> {
  const external = process.env.TEMPORAL_ADDRESS || process.env.TEMPORAL_PROFILE;
  const executable = external ? undefined : await temporalExecutable(settings);
  const server = await useTemporal(settings);
  const { workflowService, connection } = await lazyClient(server);
  const { address } = server.connection;
  try {
    await connection.ensureConnected();
    const { serverVersion } = await workflowService.getSystemInfo({});
    await workflowService.describeNamespace({ namespace: server.namespace });
    const which = executable ? `the development server ${executable.path}, from ${executable.origin}` : address;
    return `server ${serverVersion}, namespace ${server.namespace}: ${which}`;
  } catch (error) {
    throw new Error(`${address}: ${describeFault(error, server.namespace)} (${messageOf(error)})`);
  } finally {
    await connection.close();
    await server.release();
  }
}

async function docker(settings: Settings): Promise<string> {
  const catalogue = new Catalogue();
  const { launcher, description } = await connectDocker(catalogue, settings);
  const found = await Promise.all(
    catalogue.declarations.map(({ name }) => launcher.images.inspect(launcher.images.tag(name))),
  );
  return `${description}; ${found.filter(Boolean).length} of ${found.length} images are built`;
}

async function step(settings: Settings): Promise<string> {
  const catalogue = new Catalogue();
  const { runner, description } = await chooseRunner(catalogue, settings, { mayFallBack: true });
  const store = await openStore(settings, "writing");
  const services = openStepServices(settings, { store, catalogue, runner });
  await runTrialStep(services).finally(() => services.close().then(() => store.objects.close()));
  return `a trial step ran with ${description}`;
}

async function store(settings: Settings): Promise<string> {
  const { objects } = await openStore(settings, "writing");
  await tryStore(objects).finally(() => objects.close());
  return `${objects.location} can be written, read, listed and deleted from`;
}
