import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join, relative } from "node:path";
import type Docker from "dockerode";
import { archive, type Entry } from "../../../activities/images/archive.ts";
import { filesBelow } from "../../../activities/images/catalogue.ts";
import { sha256 } from "../../../store/disk.ts";
import { assetPath } from "../../../support/assets.ts";

/** What nothing reads at run time, and would double the image. */
const UNUSED = /\.(d\.ts|map|md)$|core-bridge\/(sdk-core|releases\/(?!.*linux-gnu))/;

async function follow(docker: Docker, progress: NodeJS.ReadableStream): Promise<void> {
  const events = await new Promise<{ error?: string }[]>((resolve, reject) =>
    docker.modem.followProgress(progress, (error, all) => (error ? reject(error) : resolve(all))),
  );
  const failure = events.find(({ error }) => error);
  if (failure) throw new Error(failure.error);
}

export async function buildImage(docker: Docker, t: string, lines: string[], files: Entry[] = []): Promise<string> {
  const context = archive([{ name: "Dockerfile", text: lines.join("\n") }, ...files]);
  await follow(docker, await docker.buildImage(context, { t, forcerm: true }));
  return t;
}

export async function pushImage(docker: Docker, name: string, logins: string): Promise<void> {
  const [[serveraddress, { auth }]] = Object.entries(JSON.parse(logins).auths) as [[string, { auth: string }]];
  const [username = "", password = ""] = atob(auth).split(":");
  await follow(docker, await docker.getImage(name).push({ authconfig: { serveraddress, username, password } }));
  await docker.getImage(name).remove({ noprune: true });
}

function inApp(paths: string[], isWanted = (_file: string) => true): Entry[] {
  const files = paths.flatMap((path) => filesBelow(assetPath(), path)).filter(isWanted);
  return files.map((file) => ({ name: join("app", file), file: assetPath(file) }));
}

/** Stands for deploy/Dockerfile, whose base image needs the internet: this checkout, on an image with Node and git. */
export async function nisabaImage(docker: Docker, base: string, name: string): Promise<string> {
  const withPackages = `nisaba-test/packages:${sha256(readFileSync(assetPath("npm-shrinkwrap.json"))).slice(0, 12)}`;
  const known = await docker.listImages({ filters: { reference: [withPackages] } });
  if (known.length === 0) {
    const listed = execFileSync("npm", ["ls", "--omit=dev", "--all", "--parseable"], { cwd: assetPath() });
    const folders = listed.toString().trim().split("\n").slice(1);
    const files = inApp(
      folders.map((folder) => relative(assetPath(), folder)),
      (file) => !UNUSED.test(file),
    );
    await buildImage(docker, withPackages, [`FROM ${base}`, "COPY app /app"], files);
  }
  const own = inApp(["package.json", "bin", "dist", "content", "schemas", "server"], (file) => !file.endsWith(".ts"));
  const start = ["ENV NISABA_HOME=/var/lib/nisaba", 'ENTRYPOINT ["node", "/app/bin/nisaba.js"]'];
  return buildImage(docker, name, [`FROM ${withPackages}`, "COPY app /app", ...start], own);
}
