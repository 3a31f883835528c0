import { chownSync } from "node:fs";
import { join, relative } from "node:path";
import { type Duplex, Writable } from "node:stream";
import Docker from "dockerode";
import type { CustomStep } from "../../schemas/step.ts";
import { messageOf } from "../../support/errors.ts";
import { hasEnded, processName } from "../../support/processes.ts";
import type { Catalogue } from "../images/catalogue.ts";
import { type ImageSettings, Images } from "../images/images.ts";
import { describeEngine, type Engine, engineAddress, stepUser } from "./engine.ts";
import { type Launcher, networkEnvironment, type StepProcess, stepEnvironment } from "./launcher.ts";
import type { Exit, ProcessSpec } from "./runner.ts";

export interface DockerSettings extends ImageSettings {
  home: string;
  /** Where the engine sees `home`, if the worker is in a container itself. */
  engineHome?: string;
}

/** An engine that is merely busy answers well within this. */
const ANSWER_MS = 20_000;
const WORKER_LABEL = "nisaba.worker";
const ABANDONED_AFTER_SECONDS = 24 * 3600;

export class DockerLauncher implements Launcher {
  readonly name = "docker";
  readonly docker: Docker = new Docker(engineAddress());
  readonly #impatient = new Docker({ ...engineAddress(), timeout: ANSWER_MS });
  readonly images: Images;
  /** The folders of the containers that this worker still needs. */
  readonly #live = new Set<string>();
  #engine: Engine | undefined;

  constructor(
    catalogue: Catalogue,
    private readonly settings: DockerSettings,
  ) {
    this.images = new Images(this.docker, catalogue, settings);
  }

  /** The engine's name and version. Throws if none answers. */
  async connect(): Promise<string> {
    this.#engine = await describeEngine(this.#impatient);
    return this.#engine.description;
  }

  async ping(): Promise<void> {
    await this.#impatient.ping().catch((cause) => {
      throw new Error(`The container engine does not answer: ${messageOf(cause)}`, { cause });
    });
  }

  async identity({ name, custom }: { name: string; custom?: CustomStep }): Promise<string> {
    return custom?.image ? `${custom.image} ${await this.images.idOf(custom.image)}` : this.images.tag(name);
  }

  async prepare(spec: ProcessSpec, folder: string): Promise<StepProcess> {
    const { container, remove } = await this.create(spec, folder);
    try {
      const stream = await attach(container);
      // Another image knows nothing of the word to begin, so it is started only when its inputs are there.
      // With SELinux, the inputs get their label at the start, so they too must be there by then.
      const startedEarly = !spec.custom?.image && !this.#engine?.selinux;
      if (startedEarly) await container.start();
      const run = async (line: string, log: (chunk: Buffer) => void): Promise<Exit> => {
        const drained = this.#copyOutput(stream, log);
        if (!startedEarly) await container.start();
        stream.write(line);
        const { StatusCode: status } = await container.wait();
        await drained;
        return { status, outOfMemory: status !== 0 && (await container.inspect()).State.OOMKilled };
      };
      return { run, remove: () => remove().finally(() => stream.destroy()) };
    } catch (error) {
      await remove();
      throw error;
    }
  }

  /** Creates a step's container, with all its limits. `changes` is for a shell in place of the step. */
  async create(
    spec: ProcessSpec,
    folder: string,
    changes: Docker.ContainerCreateOptions = {},
  ): Promise<{ container: Docker.Container; remove(): Promise<void> }> {
    const options = { ...(await this.#options(spec, folder)), ...changes };
    this.#live.add(folder);
    const container = await this.docker.createContainer(options).catch((error) => {
      this.#live.delete(folder);
      throw error;
    });
    const remove = (): Promise<void> => {
      this.#live.delete(folder);
      // If the engine is down, `reap` finds the container later.
      return container.remove({ force: true, v: true }).catch(() => undefined);
    };
    return { container, remove };
  }

  async reap(): Promise<void> {
    const containers = await this.docker.listContainers({ all: true, filters: { label: [WORKER_LABEL] } });
    for (const { Id, Labels, State, Created } of containers) {
      const worker = Labels[WORKER_LABEL] ?? "";
      const forgotten = worker === processName() && !this.#live.has(Labels["nisaba.folder"] ?? "");
      const old = State !== "running" && Date.now() / 1000 - Created > ABANDONED_AFTER_SECONDS;
      if (!forgotten && !old && !hasEnded(worker)) continue;
      // Another worker may be removing it too.
      await this.docker
        .getContainer(Id)
        .remove({ force: true, v: true })
        .catch(() => undefined);
    }
  }

  async #options(spec: ProcessSpec, folder: string): Promise<Docker.ContainerCreateOptions> {
    const { home, engineHome = home } = this.settings;
    this.#engine ??= await describeEngine(this.#impatient);
    const source = join(engineHome, relative(home, folder));
    const network = spec.network ? await this.images.network() : "none";
    const worker = { uid: process.getuid?.() ?? 0, gid: process.getgid?.() ?? 0 };
    const { user, usernsMode, owner } = stepUser(this.#engine, worker, network);
    if (owner) chownSync(join(folder, "out"), owner.uid, owner.gid);
    const env = {
      HOME: "/tmp",
      NISABA_STEP_DIR: "/step",
      ...stepEnvironment(spec),
      ...networkEnvironment(spec, folder, "/step"),
    };
    const memory = spec.memoryMb * 1024 * 1024;
    return {
      Image: spec.custom?.image ?? (await this.images.ensure(spec.name)),
      Cmd: spec.custom?.command,
      User: user,
      Env: Object.entries(env).map((pair) => pair.join("=")),
      Labels: {
        [WORKER_LABEL]: processName(),
        "nisaba.build": spec.build,
        "nisaba.step": spec.key,
        "nisaba.folder": folder,
      },
      AttachStdin: true,
      OpenStdin: true,
      StdinOnce: true,
      // Beside the mode "none" this saves setting up a network stack, which is most of the time of a start.
      NetworkDisabled: !spec.network,
      HostConfig: {
        ...mounts(source, this.#engine),
        Tmpfs: { "/tmp": "rw,nosuid,nodev,mode=1777" },
        ReadonlyRootfs: true,
        CapDrop: ["ALL"],
        SecurityOpt: ["no-new-privileges"],
        Memory: memory,
        MemorySwap: memory,
        PidsLimit: 512,
        NetworkMode: network,
        // The worker keeps the log, within a limit. The engine's copy would have none.
        LogConfig: { Type: "none", Config: {} },
        UsernsMode: usernsMode,
      },
    };
  }

  #copyOutput(stream: Duplex, log: (chunk: Buffer) => void): Promise<void> {
    const sink = new Writable({
      write(chunk, _encoding, written) {
        log(chunk);
        written();
      },
    });
    this.docker.modem.demuxStream(stream, sink, sink);
    return new Promise((resolve) => (stream.readable ? stream.once("end", resolve).once("close", resolve) : resolve()));
  }
}

/** Only the older form, `Binds`, can label a folder for SELinux. */
function mounts(source: string, { selinux }: Engine): Pick<Docker.HostConfig, "Binds" | "Mounts"> {
  if (selinux) return { Binds: [`${source}/in:/step/in:ro,z`, `${source}/out:/step/out:rw,z`] };
  return {
    Mounts: ["in", "out"].map((name) => ({
      Type: "bind",
      Source: join(source, name),
      Target: `/step/${name}`,
      ReadOnly: name === "in",
    })),
  };
}

/** dockerode's own `attach` sends its options as a body too, which would end up in the container's input. */
export function attach(container: Docker.Container): Promise<Duplex> {
  const refused = new AbortController();
  const request = {
    abortSignal: refused.signal,
    path: `/containers/${container.id}/attach?`,
    options: { stream: true, stdin: true, stdout: true, stderr: true },
    method: "POST",
    file: Buffer.alloc(0),
    isStream: true,
    hijack: true,
    openStdin: true,
    statusCodes: { 200: true, 404: "no such container", 500: "server error" },
  };
  return new Promise((resolve, reject) => {
    container.modem.dial(request, (error: Error | null, stream: Duplex) => {
      if (!error) return resolve(stream.on("error", () => stream.destroy()));
      reject(error);
      // Podman leaves the connection open after a refusal.
      refused.abort();
    });
  });
}
