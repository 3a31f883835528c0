import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import type Docker from "dockerode";
import { sha256 } from "../../store/disk.ts";
import { messageOf, UsageError } from "../../support/errors.ts";

/** What differs between engines, in what a step's container needs. */
export interface Engine {
  /** Such as "Podman 5.8.0, rootless". */
  description: string;
  podman: boolean;
  /** The engine runs as a user, who is root inside its containers. */
  rootless: boolean;
  /** With `userns-remap`: the host's ids for root inside a container. */
  remapped?: { uid: number; gid: number };
  selinux: boolean;
}

export function dockerConfigFolder(): string {
  return process.env.DOCKER_CONFIG || join(homedir(), ".docker");
}

export function readJsonFile<Shape>(file: string): Shape | undefined {
  try {
    return existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : undefined;
  } catch (error) {
    // A parser's message quotes the file, which may hold passwords.
    throw new UsageError(
      `${file} cannot be read: ${error instanceof SyntaxError ? "it is not JSON" : messageOf(error)}.`,
    );
  }
}

/** Where the `docker` command's current context leads. Without one, dockerode finds DOCKER_HOST or the usual socket. */
export function engineAddress(): Docker.DockerOptions {
  const folder = dockerConfigFolder();
  if (process.env.DOCKER_HOST) return {};
  const name =
    process.env.DOCKER_CONTEXT ||
    readJsonFile<{ currentContext?: string }>(join(folder, "config.json"))?.currentContext;
  if (!name || name === "default") return {};
  const meta = join(folder, "contexts/meta", sha256(name), "meta.json");
  const host = readJsonFile<{ Endpoints?: { docker?: { Host?: string } } }>(meta)?.Endpoints?.docker?.Host;
  if (host?.startsWith("unix://")) return { socketPath: host.slice("unix://".length) };
  if (!host?.startsWith("tcp://"))
    throw new UsageError(`The Docker context ${name} names no socket or TCP address, but ${host ?? "nothing"}.`);
  const { hostname, port } = new URL(host);
  const [ca, cert, key] = ["ca", "cert", "key"]
    .map((part) => join(folder, "contexts/tls", sha256(name), "docker", `${part}.pem`))
    .map((file) => (existsSync(file) ? readFileSync(file) : undefined));
  return { host: hostname, port: Number(port) || 2375, protocol: ca || cert ? "https" : "http", ca, cert, key };
}

export async function describeEngine(docker: Docker): Promise<Engine> {
  const [{ Version, Components = [] }, info] = await Promise.all([docker.version(), docker.info()]);
  const { SecurityOptions, DockerRootDir = "" }: { SecurityOptions?: string[]; DockerRootDir?: string } = info;
  const has = (name: string): boolean => (SecurityOptions ?? []).some((one) => one.split(",").includes(`name=${name}`));
  const podman = Components.some(({ Name }) => /podman/i.test(Name));
  // The API gives the ids only in the name of the engine's folder.
  const [, uid, gid] = (has("userns") && /(\d+)\.(\d+)$/.exec(DockerRootDir)) || [];
  const modes = ["rootless", "userns", "selinux"].filter(has);
  return {
    description: [
      `${podman ? "Podman" : "Docker"} ${Version}`,
      ...modes,
      ...(info.MemoryLimit === false ? ["without memory limits"] : []),
    ].join(", "),
    podman,
    rootless: has("rootless"),
    remapped: uid && gid ? { uid: Number(uid), gid: Number(gid) } : undefined,
    selinux: has("selinux"),
  };
}

const NOBODY = 65534;

export interface StepUser {
  /** `UID:GID` inside the container. */
  user: string;
  usernsMode?: string;
  /** To whom the output folder must be given first. */
  owner?: { uid: number; gid: number };
}

/** Who a step runs as: never the host's root, and always so that the worker can take and remove what it writes. */
export function stepUser(engine: Engine, worker: { uid: number; gid: number }, network: string): StepUser {
  const own = `${worker.uid}:${worker.gid}`;
  if (engine.rootless) return engine.podman && worker.uid ? { user: own, usernsMode: "keep-id" } : { user: "0:0" };
  // Only root can give a folder to a remapped user, and a remapped container cannot share the host's network.
  const offset = worker.uid === 0 && network !== "host" ? engine.remapped : undefined;
  const usernsMode = engine.remapped && !offset ? "host" : undefined;
  if (worker.uid !== 0) return { user: own, usernsMode };
  const owner = { uid: NOBODY + (offset?.uid ?? 0), gid: NOBODY + (offset?.gid ?? 0) };
  return { user: `${NOBODY}:${NOBODY}`, usernsMode, owner };
}
