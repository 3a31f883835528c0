import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { fromCondaForge } from "../../../service/temporal/conda-forge.ts";

/** A program from conda-forge, which is downloaded once into the user's cache. */
export async function condaProgram(name: string, version: string, program: string) {
  const path = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), `nisaba/${name}-${version}`, program);
  if (existsSync(path)) return path;
  mkdirSync(dirname(path), { recursive: true });
  const folder = mkdtempSync(`${path}-`);
  try {
    await fromCondaForge(`${name}=${version}`, program, folder);
    renameSync(join(folder, program), path);
  } finally {
    rmSync(folder, { recursive: true });
  }
  return path;
}
