import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { finished } from "node:stream/promises";
import type { Command } from "commander";
import { Catalogue } from "../../activities/images/catalogue.ts";
import { attach, type DockerLauncher } from "../../activities/runners/docker.ts";
import { stepEnvironment } from "../../activities/runners/launcher.ts";
import { ProcessLauncher } from "../../activities/runners/process.ts";
import type { ProcessSpec } from "../../activities/runners/runner.ts";
import { Sandboxes } from "../../activities/runners/sandboxes.ts";
import { stageInputs } from "../../activities/runners/step-folder.ts";
import { blameInputs, givenTo, selectInputs } from "../../activities/step/inputs.ts";
import { selectSteps } from "../../builds/select-steps.ts";
import type { StepJob } from "../../schemas/jobs.ts";
import { connectDocker } from "../../service/runner.ts";
import { loadSettings, type SettingFlags, withRunnerFlag, withStoreFlags } from "../../service/settings.ts";
import { openStore, type Store } from "../../store/index.ts";
import { assetPath } from "../../support/assets.ts";
import { UsageError } from "../../support/errors.ts";

export function define(command: Command): void {
  command
    .argument("<id>", "the build")
    .argument("<step>", "STEP, or STEP:BOOK")
    .argument("[command...]", "after --, a command to run in place of the shell");
  withStoreFlags(withRunnerFlag(command)).action(debug);
}

async function debug(id: string, name: string, command: string[], flags: SettingFlags): Promise<void> {
  const settings = await loadSettings(flags);
  const store = await openStore(settings, "reading");
  const { job, ranIn } = await findJob(store, id, name);
  const { declaration } = job;
  const catalogue = new Catalogue();
  // A step that ran in a pod is opened in the same image, on this machine.
  const docker =
    (settings.runner ?? ranIn ?? "process") !== "process"
      ? (await connectDocker(catalogue, settings)).launcher
      : undefined;
  const sandboxes = new Sandboxes(docker ?? new ProcessLauncher(catalogue), join(settings.home, "scratch"));
  const spec = { ...declaration, build: id, key: job.record.key };
  try {
    process.exitCode = await sandboxes.withFolder("debug", async (folder) => {
      const given = givenTo(job, await selectInputs(store.artifacts, job));
      await stageInputs(store.artifacts, given, folder).catch((error) => blameInputs(store.artifacts, job, error));
      const entryPoint = declaration.custom?.image ? undefined : catalogue.entryPoint(declaration.name);
      const run = entryPoint && `Run the step with: node ${docker ? `/app/${entryPoint}` : assetPath(entryPoint)}`;
      if (command.length === 0)
        console.error(`The inputs of ${spec.key} are in ./in, and it writes to ./out. ${run ?? ""}`);
      return docker ? inContainer(docker, spec, folder, command) : onHost(spec, folder, command);
    });
  } finally {
    await sandboxes.close();
  }
}

async function findJob({ builds }: Store, id: string, name: string): Promise<{ job: StepJob; ranIn: string | null }> {
  const steps = selectSteps(await builds.get(id), name);
  const step = steps.find(({ status }) => status === "failed") ?? steps[0];
  const job = step && (await builds.job(id, step.key));
  if (job) return { job, ranIn: step.runner };
  throw new UsageError(`${step?.key} did not start in build ${id}, so it has no inputs.`);
}

/** The step's own settings, except that it begins at once, and without its secrets. */
function shellEnvironment(spec: ProcessSpec, folder: string): Record<string, string> {
  return { ...stepEnvironment(spec), NISABA_AWAIT_GO: "0", NISABA_STEP_DIR: folder, PS1: `${spec.key}$ ` };
}

function onHost(spec: ProcessSpec, folder: string, command: string[]): number {
  const [program = process.env.SHELL ?? "sh", ...args] = command;
  const env = { ...process.env, ...shellEnvironment(spec, folder) };
  const { status, error } = spawnSync(program, args, { cwd: folder, env, stdio: "inherit" });
  if (error) throw new UsageError(`${program} cannot be run: ${error.message}`);
  return status ?? 1;
}

async function inContainer(
  launcher: DockerLauncher,
  spec: ProcessSpec,
  folder: string,
  command: string[],
): Promise<number> {
  const { stdin, stdout, stderr } = process;
  const Tty = Boolean(stdin.isTTY && stdout.isTTY);
  const Env = Object.entries({ HOME: "/tmp", ...shellEnvironment(spec, "/step") }).map((pair) => pair.join("="));
  const Entrypoint = command.length > 0 ? command : ["sh"];
  const { container, remove } = await launcher.create(spec, folder, {
    Entrypoint,
    Cmd: [],
    Env,
    Tty,
    WorkingDir: "/step",
  });
  try {
    const stream = await attach(container);
    if (Tty) stream.pipe(stdout);
    else launcher.docker.modem.demuxStream(stream, stdout, stderr);
    await container.start();
    if (Tty) stdin.setRawMode(true);
    if (Tty) await container.resize({ h: stdout.rows, w: stdout.columns }).catch(() => undefined);
    stdin.pipe(stream);
    const [{ StatusCode }] = await Promise.all([
      container.wait(),
      finished(stream, { writable: false }).catch(() => undefined),
    ]);
    return StatusCode;
  } finally {
    if (Tty) stdin.setRawMode(false);
    stdin.destroy();
    await remove();
  }
}
