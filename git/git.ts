import { type SimpleGit, simpleGit } from "simple-git";

const PASSED_ON = /^(PATH|HOME|TMPDIR|SSH_AUTH_SOCK|SSL_CERT_FILE|GIT_SSL_CAINFO|https?_proxy|no_proxy)$/i;
/** simple-git measures silence, so commands that may take long are asked for their progress. */
const SILENCE_MS = 300_000;

/** git in a folder, with no prompts and none of the caller's environment. Settings go by environment, out of sight. */
export function gitIn(folder: string, settings: [string, string][] = [], more: Record<string, string> = {}): SimpleGit {
  const env: Record<string, string | undefined> = {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => PASSED_ON.test(name))),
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
