import { existsSync } from "node:fs";
import { availableParallelism, homedir, totalmem } from "node:os";
import { dirname, join, resolve } from "node:path";
import { type Command, Option } from "commander";
import type { DockerSettings } from "../activities/runners/docker.ts";
import type { KubernetesSettings } from "../activities/runners/kubernetes/pod.ts";
import type { Config } from "../schemas/config.ts";
import type { BuildJob } from "../schemas/jobs.ts";
import { RUNNERS, type RunnerName } from "../schemas/runners.ts";
import type { StepParams } from "../schemas/step.ts";
import { UsageError } from "../support/errors.ts";
import { ancillaryServiceOf } from "./ancillary-settings.ts";

const PODS_AT_ONCE = 8;

export interface SettingFlags {
  config?: string;
  store?: string;
  runner?: RunnerName;
}

export interface Settings {
  /** The config file as it stands, for the keys that only one command reads. */
  config: Config;
  configFile: string | undefined;
  home: string;
  store: string;
  runner: RunnerName | undefined;
  githubUrl: string;
  params: Pick<
    StepParams,
    "exercisesUrl" | "pageUrl" | "allowPrivateHosts" | "webStyles" | "keepGoing" | "withholdBroken" | "ancillaryService"
  >;
  /** Whether only the package managers' mirrors may be used. */
  mirrorsOnly: boolean;
  temporalCli: string | undefined;
  taskQueue: string;
  /** Whether workers use Temporal's worker versioning, where its server has it. */
  versioning: boolean;
  docker: DockerSettings;
  kubernetes: Partial<KubernetesSettings>;
  worker: {
    steps: number;
    memoryMb: number;
    stepMemoryCapMb: number;
    stepOutputMb: number;
    cacheGb: number;
    readyMinutes: number;
    heartbeatMs: number;
  };
  limits: BuildJob["limits"];
}

export function withStoreFlags(command: Command): Command {
  return command
    .option("--store <place>", "a folder or s3://BUCKET/PREFIX (default: a folder under NISABA_HOME)")
    .option("--config <file>", "the config file, YAML or JSON (default: nisaba.yaml, if there is one)");
}

export function withRunnerFlag(command: Command): Command {
  return command.addOption(new Option("--runner <kind>", "what runs the steps").choices(RUNNERS));
}

function variable(name: string): string | undefined {
  return process.env[`NISABA_${name}`] || undefined;
}

function count(name: string): number | undefined {
  const text = variable(name);
  if (text === undefined || /^[1-9]\d*$/.test(text)) return text ? Number(text) : undefined;
  throw new UsageError(`NISABA_${name} is "${text}", but it must be a whole number above 0.`);
}

/** A flag comes first, then the environment, then the config file. */
export async function loadSettings(flags: SettingFlags): Promise<Settings> {
  const configFile =
    flags.config ?? variable("CONFIG") ?? ["nisaba.yaml", "nisaba.yml", "nisaba.json"].find(existsSync);
  const config = configFile ? (await import("./config-file.ts")).readConfigFile(configFile) : {};
  const home = resolve(
    variable("HOME") ?? join(process.env.XDG_DATA_HOME || join(homedir(), ".local/share"), "nisaba"),
  );
  const asked = flags.runner ?? variable("RUNNER") ?? config.runner;
  const runner = RUNNERS.find((name) => name === asked);
  if (asked && !runner)
    throw new UsageError(`NISABA_RUNNER is "${asked}", but it must be docker, kubernetes or process.`);
  const given = flags.store ?? variable("STORE");
  const mirrorsOnly = variable("DOWNLOADS") === "mirrors";
  const memoryMb = Math.floor(Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY) / 2 ** 20);
  const inPods = runner === "kubernetes";
  // One more than the cores, because a step also waits for its container and the store.
  const steps = count("WORKER_STEPS") ?? config.worker?.steps ?? (inPods ? PODS_AT_ONCE : availableParallelism() + 1);
  const stepMemoryCapMb = count("STEP_MEMORY_CAP_MB") ?? config.worker?.stepMemoryCapMb ?? 8192;
  const [podName, podUid] = [variable("POD_NAME"), variable("POD_UID")];
  return {
    config,
    configFile,
    home,
    store: given
      ? placeOfStore(given, ".")
      : placeOfStore(config.store ?? join(home, "store"), dirname(configFile ?? ".")),
    runner,
    githubUrl: variable("GITHUB_URL") ?? config.githubUrl ?? "https://github.com",
    params: {
      exercisesUrl: variable("EXERCISES_URL") ?? config.exercisesUrl ?? "https://exercises.openstax.org",
      pageUrl: variable("PAGE_URL") ?? config.pageUrl ?? "",
      allowPrivateHosts: variable("ALLOW_PRIVATE_HOSTS")?.split(/[\s,]+/) ?? config.allowPrivateHosts ?? [],
      webStyles: variable("WEB_STYLES")
        ? resolve(variable("WEB_STYLES") ?? "")
        : config.webStyles && resolve(dirname(configFile ?? "."), config.webStyles),
      ancillaryService: ancillaryServiceOf(config),
      keepGoing: config.keepGoing,
      withholdBroken: !config.publishBroken,
    },
    mirrorsOnly,
    temporalCli: variable("TEMPORAL_CLI") ?? config.temporal?.cli,
    taskQueue: variable("TASK_QUEUE") ?? config.temporal?.taskQueue ?? "nisaba",
    versioning: config.temporal?.versioning ?? inPods,
    docker: {
      home,
      mayPull: !mirrorsOnly,
      network: variable("DOCKER_NETWORK") ?? config.docker?.network,
      baseImage: variable("BASE_IMAGE") ?? config.docker?.baseImage,
      engineHome: variable("ENGINE_HOME") ?? config.docker?.engineHome,
    },
    kubernetes: {
      ...config.kubernetes,
      registry: variable("REGISTRY") ?? config.kubernetes?.registry,
      namespace: variable("KUBERNETES_NAMESPACE") ?? config.kubernetes?.namespace,
      steps: config.steps,
      workerPod: podName && podUid ? { name: podName, uid: podUid, namespace: variable("POD_NAMESPACE") } : undefined,
    },
    worker: {
      steps,
      // Pods take the cluster's memory, which its scheduler shares out.
      memoryMb:
        count("WORKER_MEMORY_MB") ??
        config.worker?.memoryMb ??
        (inPods ? steps * stepMemoryCapMb : Math.floor(memoryMb * 0.75)),
      stepMemoryCapMb,
      stepOutputMb: count("STEP_OUTPUT_MB") ?? config.worker?.stepOutputMb ?? 50_000,
      heartbeatMs: count("HEARTBEAT_MS") ?? config.worker?.heartbeatMs ?? 500,
      readyMinutes: config.worker?.readyMinutes ?? 10,
      cacheGb: count("CACHE_GB") ?? 20,
    },
    limits: {
      attempts: count("ATTEMPTS") ?? config.retry?.attempts ?? 6,
      heartbeatSeconds: count("HEARTBEAT_SECONDS") ?? config.retry?.heartbeatSeconds ?? 20,
    },
  };
}

export function placeOfStore(place: string, from: string): string {
  if (place.startsWith("s3://")) return place;
  if (/^\w+:\/\//.test(place)) throw new UsageError(`The store "${place}" must be a folder or s3://BUCKET/PREFIX.`);
  return resolve(from, place.replace(/^~(?=\/)/, homedir()));
}
