import { chownSync } from "node:fs";
import { join, relative } from "node:path";
import { type Duplex, Writable } from "node:stream";
import Docker from "dockerode";
import type { CustomStep } from "../../schemas/step.ts";
import { hasEnded, processName } from "../../support/processes.ts";
import type { Catalogue } from "../images/catalogue.ts";
import { type ImageSettings, Images, statusOf } from "../images/images.ts";
import { type Exit, type ProcessSpec, type Runner, type StepProcess, stepEnvironment } from "./runner.ts";

export interface DockerSettings extends ImageSettings {
  /** The network of the steps that have one. The default is `bridge`, or `host` where the engine has no bridge. */
  network?: string;
  home: string;
  /** Where the engine sees `home`, if the worker is in a container itself. */
  engineHome?: string;
}

const NOBODY = 65534;
const WORKER_LABEL = "nisaba.worker";
const ABANDONED_AFTER_SECONDS = 24 * 3600;

export class DockerRunner implements Runner {
  readonly name = "docker";
  readonly docker: Docker = new Docker();
  readonly images: Images;
  /** The folders of the containers that this worker still needs. */
  readonly #live = new Set<string>();
  #podman = false;

  constructor(
    catalogue: Catalogue,
    private readonly settings: DockerSettings,
  ) {
    this.images = new Images(this.docker, catalogue, settings);
  }

  /** The engine's name and version. Throws if none answers. */
  async connect(): Promise<string> {
    const { Version, Components = [] } = await new Docker({ timeout: 30_000 }).version();
    this.#podman = Components.some(({ Name }) => /podman/i.test(Name));
    return `${this.#podman ? "Podman" : "Docker"} ${Version}`;
  }

  async identity({ name, custom }: { name: string; custom?: CustomStep }): Promise<string> {
    return custom?.image ? `${custom.image} ${await this.images.idOf(custom.image)}` : this.images.tag(name);
  }

  async prepare(spec: ProcessSpec, folder: string): Promise<StepProcess> {
    const { container, remove } = await this.create(spec, folder);
    try {
      const stream = await attach(container);
      // Another image knows nothing of the word to begin, so it is started only when its inputs are there.
      const startedEarly = !spec.custom?.image;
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
    const mount = (name: string, ReadOnly: boolean): Docker.MountSettings => ({
      Type: "bind",
      Source: join(engineHome, relative(home, folder), name),
      Target: `/step/${name}`,
      ReadOnly,
    });
    // The worker must be able to take and remove what the step writes.
    const [uid, gid] = process.getuid?.() ? [process.getuid(), process.getgid?.() ?? NOBODY] : [NOBODY, NOBODY];
    if (process.getuid?.() === 0) chownSync(join(folder, "out"), uid, gid);
    const memory = spec.memoryMb * 1024 * 1024;
    return {
      Image: spec.custom?.image ?? (await this.images.ensure(spec.name)),
      Cmd: spec.custom?.command,
      User: `${uid}:${gid}`,
      Env: Object.entries({ HOME: "/tmp", NISABA_STEP_DIR: "/step", ...stepEnvironment(spec) }).map((pair) =>
        pair.join("="),
      ),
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
        Mounts: [mount("in", true), mount("out", false)],
        Tmpfs: { "/tmp": "rw,nosuid,nodev,mode=1777" },
        ReadonlyRootfs: true,
        CapDrop: ["ALL"],
        SecurityOpt: ["no-new-privileges"],
        Memory: memory,
        MemorySwap: memory,
        PidsLimit: 512,
        NetworkMode: spec.network ? await this.#network() : "none",
        // The worker keeps the log, within a limit. The engine's copy would have none.
        LogConfig: { Type: "none", Config: {} },
        ...(this.#podman && uid !== NOBODY && { UsernsMode: "keep-id" }),
      },
    };
  }

  async #network(): Promise<string> {
    if (this.settings.network) return this.settings.network;
    try {
      await this.docker.getNetwork("bridge").inspect();
      return "bridge";
    } catch (error) {
      if (statusOf(error) === 404) return "host";
      throw error;
    }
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

/** dockerode's own `attach` sends its options as a body too, which would end up in the container's input. */
export function attach(container: Docker.Container): Promise<Duplex> {
  const request = {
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
      if (error) reject(error);
      else resolve(stream.on("error", () => stream.destroy()));
    });
  });
}
