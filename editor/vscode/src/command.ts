import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { workspace } from "vscode";

const ON_WINDOWS = process.platform === "win32";

const NOT_FOUND_HINT = 'Install Nisaba, or give its place in the setting "nisaba.path".';

/** Starts `nisaba`. A folder is given as `cwd`, so that no shell sees its name. */
export function startNisaba(args: string[], cwd?: string): Promise<ChildProcessWithoutNullStreams> {
  const path = workspace.getConfiguration("nisaba").get<string>("path") || "nisaba";
  // npm installs a command on Windows as a batch file, which only a shell can run. That shell would look in `cwd` first.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: "1", NoDefaultCurrentDirectoryInExePath: "1" };
  const child = path.endsWith(".js")
    ? spawn(process.execPath, [path, ...args], { cwd, env })
    : spawn(ON_WINDOWS && path.includes(" ") ? `"${path}"` : path, args, { cwd, env, shell: ON_WINDOWS });
  return new Promise((resolve, reject) => {
    child.once("spawn", () => resolve(child));
    child.once("error", () => reject(new Error(`"${path}" could not be started. ${NOT_FOUND_HINT}`)));
  });
}

export function stop(child: ChildProcessWithoutNullStreams): void {
  if (child.exitCode !== null) return;
  if (ON_WINDOWS) spawn("taskkill", ["/pid", String(child.pid), "/t", "/f"]);
  else child.kill();
}
