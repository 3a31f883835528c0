import { spawn } from "node:child_process";
import { mkdirSync } from "node:fs";
import { constants } from "node:os";
import { join } from "node:path";
import type { CustomStep } from "../../schemas/step.ts";
import { assetPath } from "../../support/assets.ts";
import { UsageError } from "../../support/errors.ts";
import { type Catalogue, NODE_FLAGS } from "../images/catalogue.ts";
import { type Launcher, networkEnvironment, type StepProcess, stepEnvironment } from "./launcher.ts";
import type { Exit, ProcessSpec } from "./runner.ts";

const INHERITED = ["PATH", "GIT_EXEC_PATH"];

/** Runs a step's entry point as a child process. It limits the heap, and isolates nothing. */
export class ProcessLauncher implements Launcher {
  readonly name = "process";

  constructor(private readonly catalogue: Catalogue) {}

  async identity({ name, custom }: { name: string; custom?: CustomStep }): Promise<string> {
    if (custom?.image)
      throw new UsageError(
        `The step ${name} has the image ${custom.image}, which needs --runner docker or kubernetes.`,
      );
    return `process ${this.catalogue.contentHash(name)}`;
  }

  async prepare(spec: ProcessSpec, folder: string): Promise<StepProcess> {
    const temporary = join(folder, "tmp");
    mkdirSync(temporary);
    const inherited = spec.userHome ? [...INHERITED, "HOME", "SSH_AUTH_SOCK"] : INHERITED;
    const env = {
      HOME: temporary,
      TMPDIR: temporary,
      NISABA_STEP_DIR: folder,
      ...Object.fromEntries(inherited.map((name) => [name, process.env[name]])),
      ...stepEnvironment(spec),
      ...networkEnvironment(spec, folder, folder),
    };
    // In a group of its own, Ctrl-C does not reach it before the build is cancelled, and its children end with it.
    const child = spawn(process.execPath, [...NODE_FLAGS, assetPath(this.catalogue.entryPoint(spec.name))], {
      cwd: folder,
      env,
      detached: true,
    });
    child.stdin.on("error", () => undefined);
    let running = true;
    const killGroup = (): void => {
      try {
        if (running && child.pid) process.kill(-child.pid, "SIGKILL");
      } catch {
        // Nothing of it is left.
      }
    };
    let log: (chunk: Buffer) => void;
    const early: Buffer[] = [];
    for (const stream of [child.stdout, child.stderr])
      stream.on("data", (chunk) => (log ? log(chunk) : early.push(chunk)));
    child.on("exit", killGroup);
    const exit = new Promise<Exit>((resolve) => {
      child.on("error", (error) => early.push(Buffer.from(error.message)));
      child.on("close", (code, signal) => {
        running = false;
        resolve({ status: code ?? 128 + (signal ? constants.signals[signal] : 0), outOfMemory: false });
      });
    });
    return {
      run(line, onLog) {
        log = onLog;
        for (const chunk of early) log(chunk);
        child.stdin.write(line);
        return exit;
      },
      async remove() {
        killGroup();
        await exit;
      },
    };
  }

  async ping(): Promise<void> {}

  /** A process ends by itself when its worker's end of the pipe closes. */
  async reap(): Promise<void> {}
}
