import { spawnSync } from "node:child_process";
import { type SimpleGit, simpleGit } from "simple-git";
import { codeOf } from "../support/errors.ts";
import { proxyEnvironment } from "../support/proxy.ts";

const PASSED_ON = /^(PATH|HOME|XDG_CONFIG_HOME|TMPDIR|SSH_AUTH_SOCK|GIT_EXEC_PATH|SSL_CERT_FILE|GIT_SSL_CAINFO)$/;
/** simple-git measures silence, so commands that may take long are asked for their progress. */
const SILENCE_MS = 300_000;

/** git in a folder, with no prompts and none of the caller's environment. Settings go by environment, out of sight. */
export function gitIn(folder: string, settings: [string, string][] = [], more: Record<string, string> = {}): SimpleGit {
  const env: Record<string, string | undefined> = {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => PASSED_ON.test(name))),
    ...proxyEnvironment(),
    LC_ALL: "C",
    GIT_TERMINAL_PROMPT: "0",
    GIT_OPTIONAL_LOCKS: "0",
    GIT_CONFIG_COUNT: String(settings.length),
    ...more,
  };
  for (const [at, [key, value]] of settings.entries()) {
    env[`GIT_CONFIG_KEY_${at}`] = key;
    env[`GIT_CONFIG_VALUE_${at}`] = value;
  }
  return simpleGit({
    baseDir: folder,
    allowEnvironment: Object.keys(env),
    allowConfig: settings.map(([key]) => key),
    timeout: { block: SILENCE_MS },
    // By default it waits 50 ms after each command, and takes a failure that printed nothing for a success.
    completion: { onClose: true, onExit: false },
    errors: (error, { exitCode }) =>
      error ?? (exitCode === 0 ? undefined : Buffer.from(`git exited with ${exitCode}.`)),
  }).env(env);
}

/** Runs git and its helper for HTTP. A machine without git can still build folders, so that is no failure. */
export function tryGit(folder: string): void {
  const helper = spawnSync("git", ["remote-http", "trial", "http://trial.invalid"], { cwd: folder, input: "\n" });
  if (codeOf(helper.error) === "ENOENT" && !process.env.GIT_EXEC_PATH) return;
  if (helper.status !== 0) throw new Error(`git cannot run here: ${helper.error?.message ?? helper.stderr}`);
}
