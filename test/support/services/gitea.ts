import { execFile } from "node:child_process";
import { chownSync, copyFileSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import type { TestContext } from "vitest";
import { GIT_ENVIRONMENT } from "../git.ts";
import { findProgram, need } from "../needs.ts";
import { call } from "../service.ts";
import { Daemon, freePort } from "./daemon.ts";
import { condaProgram } from "./programs.ts";

const run = promisify(execFile);
const [USER, PASSWORD, NOBODY] = ["press", "a-long-password", 65534];

function settings(port: number) {
  const off = ["cron.update_checker", "federation", "actions", "mirror"].map((part) => `[${part}]\nENABLED = false`);
  return `[server]
HTTP_ADDR = 127.0.0.1
HTTP_PORT = ${port}
ROOT_URL = http://127.0.0.1:${port}/
OFFLINE_MODE = true
DISABLE_SSH = true
LFS_START_SERVER = true
[database]
DB_TYPE = sqlite3
[security]
INSTALL_LOCK = true
[webhook]
ALLOWED_HOST_LIST = loopback
[picture]
DISABLE_GRAVATAR = true
ENABLE_FEDERATED_AVATAR = false
${off.join("\n")}
`;
}

/** A real Gitea on loopback, with the administrator `press`. */
export async function startGitea(context: TestContext) {
  need(context, "micromamba, to get Gitea", findProgram("micromamba"));
  // Gitea refuses root, and another user reaches neither root's cache nor the tests' folder.
  const folder = mkdtempSync(join(tmpdir(), "nisaba-gitea-"));
  const [port, gitea, config] = [await freePort(), join(folder, "gitea"), join(folder, "app.ini")];
  copyFileSync(await condaProgram("gitea", "1.25", "gitea"), gitea);
  writeFileSync(config, settings(port));
  const isRoot = process.getuid?.() === 0;
  if (isRoot) for (const path of [folder, config]) chownSync(path, NOBODY, NOBODY);
  const asUser = isRoot ? ["setpriv", `--reuid=${NOBODY}`, `--regid=${NOBODY}`, "--clear-groups"] : [];
  const [program, ...args] = [...asUser, gitea, "--config", config];
  const env = { HOME: folder, GITEA_WORK_DIR: folder, ...(isRoot && { USER: "nobody" }) };
  const origin = `http://127.0.0.1:${port}`;
  const daemon = new Daemon({
    program,
    args: [...args, "web"],
    folder,
    env,
    isUp: () => call(`${origin}/api/healthz`),
  });
  context.onTestFinished(async () => {
    await daemon.stop();
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  });
  await daemon.start();
  const user = ["--username", USER, "--password", PASSWORD, "--email", "press@example.invalid", "--admin"];
  await run(program, [...args, "admin", "user", "create", ...user], { cwd: folder, env: { ...process.env, ...env } });

  const headers = { authorization: `Basic ${btoa(`${USER}:${PASSWORD}`)}`, "content-type": "application/json" };
  async function api(path: string, json?: object, method?: string) {
    const reply = await call(`${origin}/api/v1${path}`, { headers, json, method });
    if (reply.status >= 300) throw new Error(`Gitea answered ${reply.status} to ${path}: ${reply.text}`);
    return reply.json;
  }
  const { sha1: token } = await api(`/users/${USER}/tokens`, {
    name: "nisaba",
    scopes: ["write:repository", "write:issue"],
  });
  return {
    origin,
    user: USER,
    password: PASSWORD,
    token,
    api,
    /** Makes a private repository, and returns its URL. */
    create: async (name: string): Promise<string> =>
      (await api("/user/repos", { name, private: true, default_branch: "main" })).clone_url,
    push: (work: string, url: string, ref = "main") =>
      run("git", ["push", url.replace("//", `//${USER}:${token}@`), ref], {
        cwd: work,
        env: { ...process.env, ...GIT_ENVIRONMENT },
      }),
  };
}
