import { spawnSync } from "node:child_process";
import { existsSync, realpathSync } from "node:fs";
import { basename, delimiter, dirname, join, normalize } from "node:path";
import { rootCertificates } from "node:tls";
import type { Entry } from "./archive.ts";

/** Enough to look around in `nisaba debug`. */
const TOOLS = ["sh", "ls", "cat", "head", "tail", "grep", "find", "wc", "id", "env", "sleep"];
/** The C library opens these by name, and native packages may ask for them, so `ldd` does not list them. */
const UNLISTED = ["libnss_dns.so.2", "libnss_files.so.2", "libresolv.so.2", "librt.so.1", "libutil.so.1"];
const CERTIFICATES = "/etc/ssl/certs/ca-certificates.crt";

function output(program: string, ...args: string[]): string {
  return spawnSync(program, args, { encoding: "utf8" }).stdout ?? "";
}

export function findProgram(name: string): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return folders.map((folder) => join(folder, name)).find(existsSync);
}

/** A container mounts its own /tmp, which would hide a program that was installed there. */
export function inImage(path: string): string {
  return path.replace(/^\/tmp\//, "/opt/host/");
}

/** A root file system made of this machine's Node, for where no registry can be reached. */
export function localBase(withGit: boolean): Entry[] {
  if (process.platform !== "linux") {
    throw new Error("The Node image cannot be pulled, and only Linux can make one itself. Use --runner process.");
  }
  // A program may find its libraries by its own place, so Node and git stay where they are, and get a link.
  const programs = new Map([[process.execPath, process.execPath]]);
  for (const tool of TOOLS) {
    const path = findProgram(tool);
    if (path) programs.set(`/bin/${tool}`, path);
  }
  const extras = [...linkTo("node", process.execPath), ...(withGit ? addGit(programs) : [])];
  const libraries = new Set(output("ldd", ...programs.values()).match(/\/\S+(?= \(0x)/g));
  const home = dirname([...libraries].find((path) => basename(path).startsWith("libc.")) ?? "/lib/libc");
  for (const path of UNLISTED.map((name) => join(home, name)).filter(existsSync)) libraries.add(path);
  const entries: Entry[] = [
    ...[...programs].map(([name, file]) => ({ name, file: realpathSync(file) })),
    ...new Map(
      [...libraries].map((path) => [normalize(path), { name: normalize(path), file: realpathSync(path) }]),
    ).values(),
    ...extras,
    { name: "/etc/passwd", text: "root:x:0:0::/:/bin/sh\nnobody:x:65534:65534::/tmp:/bin/sh\n" },
    { name: "/etc/nsswitch.conf", text: "hosts: files dns\n" },
    { name: "/tmp", folder: true },
  ];
  return entries.map((entry) => ({
    ...entry,
    name: inImage(entry.name),
    ...("link" in entry && { link: inImage(entry.link) }),
  }));
}

function linkTo(name: string, link: string): Entry[] {
  return link === `/usr/local/bin/${name}` ? [] : [{ name: `/usr/local/bin/${name}`, link }];
}

/** The folder of git's own programs, which the image must name to it. */
export function gitHelpers(): string {
  const helpers = output("git", "--exec-path").trim();
  if (!helpers) throw new Error("git is not installed, and the fetch step's image is made from this machine's.");
  return normalize(helpers);
}

function addGit(programs: Map<string, string>): Entry[] {
  const helpers = gitHelpers();
  // What PATH names may be a script that wraps it.
  const git = realpathSync([join(helpers, "git")].find(existsSync) ?? findProgram("git") ?? "git");
  const http = join(helpers, "git-remote-http");
  if (!existsSync(http)) throw new Error(`This machine's git cannot fetch over HTTP, since it has no ${http}.`);
  programs.set(git, git).set(realpathSync(http), http);
  const wanted = { [`${helpers}/git`]: git, [http]: realpathSync(http), [`${http}s`]: realpathSync(http) };
  return [
    ...linkTo("git", git),
    ...Object.entries(wanted).flatMap(([name, link]) => (name === link ? [] : { name, link })),
    existsSync(CERTIFICATES)
      ? { name: CERTIFICATES, file: CERTIFICATES }
      : { name: CERTIFICATES, text: rootCertificates.join("\n") },
  ];
}
