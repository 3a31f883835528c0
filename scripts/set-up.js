// Brings a checkout to where it runs. It uses only Node's own modules, because nothing may be installed yet.
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

const SOURCES = [
  "activities",
  "builds",
  "cli",
  "content",
  "editor/lsp",
  "git",
  "schemas",
  "scripts",
  "server",
  "service",
  "step-images",
  "store",
  "support",
  "workflows",
];

const changedAt = (path) => statSync(join(ROOT, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

// Their output goes to standard error, so that `npm start -s -- build --json` prints only JSON.
function run(program, args) {
  // Under `npm install --global`, a nested npm would take that flag over from the environment.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_config_(global|prefix|location)$/i.test(name)),
  );
  execFileSync(program, args, { cwd: ROOT, env, stdio: ["ignore", 2, 2] });
}

export function install({ ifStale }) {
  const stale = ifStale && changedAt("npm-shrinkwrap.json") > changedAt("node_modules/.package-lock.json");
  if (!stale && existsSync(join(ROOT, "node_modules/esbuild"))) return;
  console.error("Installing packages.");
  const command = existsSync(join(ROOT, "npm-shrinkwrap.json")) ? "ci" : "install";
  run("npm", [
    command,
    "--include=dev",
    "--ignore-scripts",
    "--no-audit",
    "--no-fund",
    "--no-dry-run",
    "--loglevel=error",
  ]);
}

export function compile({ ifStale }) {
  const files = SOURCES.flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true }).map((file) => join(folder, file)),
  );
  const built = changedAt("dist/types/built");
  if (ifStale && [...files, "package.json"].every((file) => changedAt(file) < built)) return;
  console.error("Compiling.");
  run(process.execPath, ["scripts/build.js", "--types"]);
}

export function setUp() {
  install({ ifStale: true });
  compile({ ifStale: true });
}
