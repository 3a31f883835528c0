import { execFile } from "node:child_process";
import { readdirSync } from "node:fs";
import { promisify } from "node:util";
import type { TestContext } from "vitest";
import { assetPath } from "../../support/assets.ts";
import { Installation } from "./installation.ts";

export const run = promisify(execFile);
export const SLOW = { timeout: 900_000 };
// Under `npm test`, npm's own variables would tell the inner npm about this checkout.
const CLEAN = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_(local_)?prefix)/.test(name)),
);
export const npm = (cwd: string, ...args: string[]) =>
  run("npm", [...args, "--no-audit", "--no-fund", "--prefer-offline"], { cwd, env: CLEAN });

export async function buildWith(context: TestContext, command: string, formats: string) {
  const nisaba = new Installation(context);
  const args = ["build", assetPath("examples/how-far"), "--format", formats];
  await run(command, args, {
    cwd: nisaba.folder,
    env: { ...CLEAN, ...nisaba.env },
    timeout: 300_000,
    killSignal: "SIGKILL",
  });
  return readdirSync(nisaba.out)
    .filter((name) => !name.startsWith("."))
    .sort();
}
