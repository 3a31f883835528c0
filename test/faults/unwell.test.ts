import { execFileSync, spawnSync } from "node:child_process";
import { chmodSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openStore } from "../../store/index.ts";
import { blobKey } from "../../store/keys.ts";
import { bookRepository } from "../support/bundle.ts";
import { tempFolder } from "../support/folders.ts";
import { Installation } from "../support/installation.ts";
import { need } from "../support/needs.ts";
import { startService } from "../support/service.ts";
import { startDocker } from "../support/services/docker.ts";
import { until } from "../support/wait.ts";
import { openCluster } from "./cluster.ts";

test("a worker whose engine stops gives its steps to a healthy one, and takes more only when it is back", async (context) => {
  need(context, "root", process.getuid?.() === 0 && process.env.NISABA_TEST_DOCKER);
  const engine = await startDocker();
  context.onTestFinished(engine.remove);
  const cluster = await openCluster(context, { attempts: 1 });
  const broken = await cluster.addHost({ DOCKER_HOST: engine.host });
  const stopped = broken.inStep("fetch-metadata", () => engine.daemon.stop("SIGTERM"));
  const first = await cluster.submit(21, { stopAt: "assemble" });
  await stopped;
  const healthy = await cluster.addHost();
  const refusal = await until("503", async () => (await broken.readiness()).json.problems[0]);
  expect([refusal, (await broken.readiness()).status]).toEqual([
    expect.stringContaining("engine does not answer"),
    503,
  ]);

  const later = await Promise.all([22, 23, 24].map((variant) => cluster.submit(variant, { stopAt: "fetch-metadata" })));
  await cluster.expectUndisturbed(first);
  for (const id of later)
    for (const { worker } of (await cluster.expectUndisturbed(id)).steps) expect(healthy.isNamed(worker)).toBe(true);

  await healthy.stop("SIGTERM");
  await engine.daemon.start();
  await until("200", async () => (await broken.readiness()).status === 200, 300);
  await cluster.expectUndisturbed(await cluster.submit(25, { stopAt: "fetch-metadata" }));
});

test("a worker whose disk is full says so, and is ready again when there is room", async (context) => {
  const disk = tempFolder();
  const mounted = spawnSync("mount", ["-t", "tmpfs", "-o", "size=8m", "tmpfs", disk]).status === 0;
  need(context, "the right to mount a small disk", mounted);
  context.onTestFinished(() => void execFileSync("umount", ["--lazy", disk]));
  const worker = await startService(new Installation(context, { env: { NISABA_HOME: disk } }), ["worker"]);
  expect(() => writeFileSync(join(disk, "ballast"), Buffer.alloc(9_000_000))).toThrow(/ENOSPC/);
  expect(await until("the cause", async () => (await worker.ask("/readyz")).json.problems[0])).toMatch(/disk is full/);
  rmSync(join(disk, "ballast"));
  await until("200", async () => (await worker.ask("/readyz")).status === 200, 300);
});

test("a retry makes a damaged result of the earlier build again", async (context) => {
  const nisaba = new Installation(context);
  const { json: first } = await nisaba.json("build", bookRepository(), "--format", "web", "--stop-at", "assemble");
  const { artifacts } = await openStore({ store: nisaba.env.NISABA_STORE, home: tempFolder() }, "reading");
  const tree = await artifacts.tree(first.steps.find(({ name }) => name === "fetch-metadata").output);
  const [, { hash }] = [...tree].find(([path]) => path.endsWith("index.cnxml"));
  // Without the steps' outputs to copy out, only assemble will read the file.
  const store = await openStore({ store: nisaba.env.NISABA_STORE, home: tempFolder() }, "writing");
  await store.builds.save({ ...(await store.builds.get(first.id)), command: undefined });
  // The blob cache holds the same file, by hard link.
  const blob = join(nisaba.env.NISABA_STORE, blobKey(hash));
  chmodSync(blob, 0o644);
  writeFileSync(blob, "!", { flag: "r+" });
  const { json: retry } = await nisaba.json("retry", first.id, "--from", "assemble");
  expect([retry.status, retry.steps.map(({ output }) => output)]).toEqual([
    "completed",
    first.steps.map(({ output }) => output),
  ]);
});
