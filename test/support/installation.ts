import { randomUUID } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { TestContext } from "vitest";
import type { BuildRecord } from "../../schemas/build.ts";
import type { Diagnostic } from "../../schemas/diagnostic.ts";
import { sha256 } from "../../store/disk.ts";
import { startNisaba } from "./cli.ts";
import { listFiles, tempFolder, writeFiles } from "./folders.ts";
import { need } from "./needs.ts";
import { dockerAt } from "./services/docker.ts";
import { BUCKET, s3Environment } from "./services/s3.ts";

export interface InstallationOptions {
  /** The default is the process runner, a folder store and the Temporal server that the tests share. */
  docker?: boolean;
  s3?: boolean;
  embedded?: boolean;
  config?: object;
  env?: Record<string, string | undefined>;
}

/** Nisaba as one user has it set up: a home folder, a store, a runner and a config file, apart from all others. */
export class Installation {
  readonly folder = tempFolder();
  readonly home = join(this.folder, "home");
  readonly out = join(this.folder, "out");
  readonly env: Record<string, string | undefined>;

  constructor(
    private readonly context: TestContext,
    { docker, s3, embedded, config, env }: InstallationOptions = {},
  ) {
    const temporal = need(context, "Temporal", process.env.NISABA_TEST_TEMPORAL);
    if (config) writeFiles(this.folder, { "nisaba.yaml": JSON.stringify(config) });
    this.env = {
      NISABA_HOME: this.home,
      NISABA_STORE: s3 ? `s3://${BUCKET}/${randomUUID()}` : join(this.folder, "store"),
      NISABA_RUNNER: docker ? "docker" : "process",
      NISABA_TASK_QUEUE: `test-${randomUUID()}`,
      TEMPORAL_ADDRESS: embedded ? undefined : temporal,
      DOCKER_HOST: docker ? need(context, "Docker", process.env.NISABA_TEST_DOCKER) : `unix://${this.folder}/none.sock`,
      ...(s3 && s3Environment(need(context, "S3", process.env.NISABA_TEST_S3))),
      ...env,
    };
  }

  /** Starts a command, which is killed if it outlives the test. */
  start(args: string[], env: InstallationOptions["env"] = {}) {
    const started = startNisaba(args, { cwd: this.folder, env: { ...this.env, ...env } });
    this.context.onTestFinished(() => void started.child.kill("SIGKILL"));
    return started;
  }

  run(...args: string[]) {
    return this.start(args).done;
  }

  /** Runs a command with `--json`. */
  async json<Shape = BuildRecord & { diagnostics: Diagnostic[] }>(...args: string[]) {
    const result = await this.run(...args, "--json");
    if (!result.stdout) throw new Error(`nisaba ${args.join(" ")} exited with ${result.status}:\n${result.stderr}`);
    return { ...result, json: JSON.parse(result.stdout) as Shape };
  }

  /** The scratch folders and containers of this installation that still exist. */
  async leftovers() {
    const scratch = join(this.env.NISABA_HOME ?? this.home, "scratch");
    const folders = existsSync(scratch)
      ? readdirSync(scratch).flatMap((owner) => readdirSync(join(scratch, owner)))
      : [];
    return [...folders, ...(await this.containers()).map(({ Labels }) => `container of ${Labels["nisaba.step"]}`)];
  }

  async containers() {
    if (this.env.NISABA_RUNNER !== "docker") return [];
    const all = await dockerAt(this.env.DOCKER_HOST ?? "").listContainers({ all: true });
    return all.filter(({ Labels }) => Labels["nisaba.folder"]?.startsWith(`${this.env.NISABA_HOME}/`));
  }
}

/** Every file's hash by its path, for saying that two folders hold the same bytes. */
export function hashesIn(folder: string) {
  return Object.fromEntries(listFiles(folder).map((file) => [file, sha256(readFileSync(join(folder, file)))]));
}
