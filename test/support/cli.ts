import { spawn } from "node:child_process";
import { assetPath } from "../../support/assets.ts";

export interface RunOptions {
  cwd?: string;
  env?: Record<string, string | undefined>;
}

/** Starts the compiled command. `output` grows while it runs, and `done` settles when it has ended. */
export function startNisaba(args: string[], { cwd, env }: RunOptions = {}) {
  const child = spawn(process.execPath, [assetPath("bin/nisaba.js"), ...args], {
    cwd,
    env: { ...process.env, ...env },
  });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  const done = new Promise<typeof output & { status: number | null }>((resolve) => {
    child.on("close", (status) => resolve({ ...output, status }));
  });
  return { child, output, done };
}

export function nisaba(args: string[], options?: RunOptions) {
  return startNisaba(args, options).done;
}
