import { execFile } from "node:child_process";
import { createWriteStream, existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { promisify } from "node:util";
import { findProgram } from "../../activities/images/local-base.ts";
import { messageOf, UsageError } from "../../support/errors.ts";
import { request } from "../../support/http.ts";
import type { Settings } from "../settings.ts";
import { fromCondaForge } from "./conda-forge.ts";

const VERSION = "1.9.1";
const CONDA_FORGE_VERSION = "1.7.0";

/** In the order of trust. */
const SOURCES = [
  { origin: "Temporal's release", version: VERSION, mirrored: false, download: fromRelease },
  {
    origin: "conda-forge",
    version: CONDA_FORGE_VERSION,
    mirrored: true,
    download: (folder: string) => fromCondaForge(`temporalio-cli=${CONDA_FORGE_VERSION}`, "temporal", folder),
  },
];

const run = promisify(execFile);

export interface Executable {
  path: string;
  origin: string;
}

/** Finds Temporal's command, or downloads it once into the user's cache. */
export async function temporalExecutable(settings: Pick<Settings, "temporalCli" | "mirrorsOnly">): Promise<Executable> {
  const { temporalCli, mirrorsOnly } = settings;
  if (temporalCli && !existsSync(temporalCli)) throw new UsageError(`Temporal's command is not at ${temporalCli}.`);
  if (temporalCli) return { path: temporalCli, origin: "the settings" };
  const onPath = findProgram("temporal");
  if (onPath) return { path: onPath, origin: "PATH" };
  const cached = [VERSION, CONDA_FORGE_VERSION].map(cachePath).find(existsSync);
  if (cached) return { path: cached, origin: "the user's cache" };

  console.error("Getting Temporal, once.");
  const failures: string[] = [];
  for (const { origin, version, download } of SOURCES.filter(({ mirrored }) => mirrored || !mirrorsOnly)) {
    const path = cachePath(version);
    mkdirSync(dirname(path), { recursive: true });
    const folder = mkdtempSync(`${path}-`);
    try {
      await download(folder);
      renameSync(join(folder, "temporal"), path);
      return { path, origin };
    } catch (error) {
      failures.push(`From ${origin}: ${messageOf(error).trim().split("\n").at(-1)}`);
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  }
  const advice = "Install `temporal` or `micromamba` on PATH, or set NISABA_TEMPORAL_CLI or TEMPORAL_ADDRESS.";
  throw new Error(["Temporal's command could not be downloaded.", ...failures, advice].join("\n"));
}

function cachePath(version: string): string {
  const usual = join(homedir(), process.platform === "darwin" ? "Library/Caches" : ".cache");
  return join(process.env.XDG_CACHE_HOME || usual, `nisaba/temporal-${version}/temporal`);
}

async function fromRelease(folder: string): Promise<void> {
  const name = `temporal_cli_${VERSION}_${process.platform}_${process.arch === "x64" ? "amd64" : process.arch}.tar.gz`;
  const address = `https://github.com/temporalio/cli/releases/download/v${VERSION}/${name}`;
  const { statusCode, body } = await request(address, { silenceMs: 10_000, redirects: 5 });
  await pipeline(body, createWriteStream(join(folder, name)));
  if (statusCode !== 200) throw new Error(`The server answered ${statusCode}.`);
  await run("tar", ["-xzf", name, "temporal"], { cwd: folder });
}
