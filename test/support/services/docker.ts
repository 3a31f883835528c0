import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import Docker from "dockerode";
import { findProgram } from "../needs.ts";
import { Daemon } from "./daemon.ts";

export function dockerAt(host: string) {
  return host.startsWith("unix://") ? new Docker({ socketPath: host.slice(7) }) : new Docker();
}

/** An engine of the tests' own, which leaves the machine's network alone. It needs root. */
export async function startDocker() {
  const program = findProgram("dockerd");
  if (!program) throw new Error("No engine answers, and dockerd is not installed.");
  if (process.getuid?.() !== 0) throw new Error("No engine answers, and starting one needs root.");
  // A socket's path may hold only about 100 bytes.
  const folder = mkdtempSync("/tmp/nisaba-dk-");
  const host = `unix://${folder}/docker.sock`;
  const args = [
    ...["--host", host, "--data-root", `${folder}/data`, "--exec-root", `${folder}/exec`, "--pidfile", `${folder}/pid`],
    ...["--bridge=none", "--iptables=false", "--ip-forward=false", "--ip-masq=false"],
  ];
  const daemon = await new Daemon({ program, args, folder, isUp: () => dockerAt(host).ping() }).start();
  const remove = async () => {
    await daemon.stop("SIGTERM");
    endShimsOf(folder);
    // The engine leaves the host's network namespace mounted in its folder, and after a restart a container's files too.
    const mounts = readFileSync("/proc/self/mounts", "utf8")
      .split("\n")
      .map((line) => line.split(" ")[1] ?? "");
    for (const path of mounts.filter((one) => one.startsWith(`${folder}/`)).reverse())
      spawnSync("umount", ["--lazy", path]);
    rmSync(folder, { recursive: true, force: true });
  };
  return { host, daemon, remove };
}

/** A restart of the engine can orphan a container's shim. Its arguments name this engine's own socket. */
function endShimsOf(folder: string) {
  for (const pid of readdirSync("/proc").filter(Number)) {
    try {
      const [program = "", ...args] = readFileSync(`/proc/${pid}/cmdline`, "utf8").split("\0");
      if (program.includes("containerd-shim") && args.some((arg) => arg.startsWith(`${folder}/`)))
        process.kill(Number(pid), "SIGKILL");
    } catch {
      // It has ended by itself.
    }
  }
}

/** The engine that answers at DOCKER_HOST or the usual socket, or else a new one. */
export async function findOrStartDocker() {
  const host = process.env.DOCKER_HOST ?? "unix:///var/run/docker.sock";
  const answers = await dockerAt(host)
    .ping()
    .catch(() => false);
  return answers ? { host, remove: async () => undefined } : startDocker();
}
