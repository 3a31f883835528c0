// How long a forge waits for its answer when 200 pushes, each to a branch of its own, arrive at once at a lone
// `nisaba serve`, which begins to build them meanwhile. Run with: npm run build && npx tsx bench/hooks.ts
import { execFileSync, spawn } from "node:child_process";
import { createHmac } from "node:crypto";
import { once } from "node:events";
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { assetPath } from "../support/assets.ts";

const DELIVERIES = 200;
const SECRET = "benchmark";

const folder = mkdtempSync(join(tmpdir(), "nisaba-hooks-"));
const book = join(folder, "book");
cpSync(assetPath("examples/how-far"), book, { recursive: true });
const git = (...args: string[]): string =>
  execFileSync("git", ["-c", "user.name=Benchmark", "-c", "user.email=benchmark@example.invalid", ...args], {
    cwd: book,
    encoding: "utf8",
  });
git("init", "--quiet");
git("add", "--all");
git("commit", "--quiet", "--message", "A book");
const after = git("rev-parse", "HEAD").trim();
writeFileSync(
  join(folder, "nisaba.yaml"),
  JSON.stringify({ repositories: [{ url: book, secret: SECRET }], worker: { drainSeconds: 0 } }),
);

const args = [assetPath("bin/nisaba.js"), "serve", "--runner", "process", "--port", "0"];
const env = { ...process.env, NISABA_HOME: join(folder, "home") };
const server = spawn(process.execPath, args, { cwd: folder, env, stdio: ["ignore", "pipe", "inherit"] });
let url = "";
for await (const line of createInterface(server.stdout)) {
  url ||= JSON.parse(line).url ?? "";
  if (line.includes("worker started")) break;
}
server.stdout.resume();

async function deliver(number: number): Promise<{ status: number; seconds: number }> {
  const body = JSON.stringify({ ref: `refs/heads/branch-${number}`, after });
  const headers = {
    "x-gitea-event": "push",
    "x-gitea-signature": createHmac("sha256", SECRET).update(body).digest("hex"),
  };
  const began = performance.now();
  const reply = await fetch(`${url}/hooks/gitea`, { method: "POST", body, headers });
  await reply.text();
  return { status: reply.status, seconds: (performance.now() - began) / 1000 };
}

const replies = await Promise.all(Array.from({ length: DELIVERIES }, (_, number) => deliver(number)));
const seconds = replies.map((reply) => reply.seconds).sort((a, b) => a - b);
const accepted = replies.filter(({ status }) => status === 202).length;
console.log(
  `${accepted} of ${DELIVERIES} accepted. Median ${seconds[DELIVERIES / 2]?.toFixed(2)} s, slowest ${seconds.at(-1)?.toFixed(2)} s.`,
);
server.kill();
await once(server, "exit");
rmSync(folder, { recursive: true, force: true });
