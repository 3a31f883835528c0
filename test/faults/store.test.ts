import { execFileSync, spawnSync } from "node:child_process";
import { chmodSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { collectGarbage } from "../../store/gc.ts";
import { blobKey } from "../../store/keys.ts";
import { bookRepository } from "../support/bundle.ts";
import { listFiles, tempFolder } from "../support/folders.ts";
import { hashesIn, Installation } from "../support/installation.ts";
import { need } from "../support/needs.ts";
import { until } from "../support/wait.ts";
import { openCluster } from "./cluster.ts";

function damage(file: string) {
  chmodSync(file, 0o644);
  writeFileSync(file, "!", { flag: "r+" });
}

test("a build survives S3 answering 503, stalling, and cutting a body short", async (context) => {
  const cluster = await openCluster(context);
  const host = await cluster.addHost();
  await until("the worker", host.isUp);
  // More 503s in a row than the client retries, so that a step is tried again as well.
  const faults = [
    ["GET", "/blobs/", "cut"],
    ["GET", "/blobs/", "stall"],
    ["PUT", "/blobs/", "stall"],
    ["PUT", "/trees/", "cut"],
    ...Array(5).fill(["PUT", "/cache/", "503"]),
    ...Array(5).fill(["PUT", "/builds/", "503"]),
  ];
  host.s3.rule = (method, path) => {
    const at = faults.findIndex(([wanted, part]) => wanted === method && path.includes(part));
    return at < 0 ? undefined : faults.splice(at, 1)[0][2];
  };
  const { steps } = await cluster.expectUndisturbed(await cluster.submit(10));
  expect([faults, steps.some(({ attempts }) => attempts > 1)]).toEqual([[], true]);
  await cluster.expectTidy();
});

test("what is missing or damaged in the store or a local cache is made again, also beside gc", async (context) => {
  const cluster = await openCluster(context);
  const { objects, artifacts } = cluster.store;
  const host = await cluster.addHost();
  const first = await cluster.expectUndisturbed(await cluster.submit(11));
  const blobOf = async (step: string) =>
    [...(await artifacts.tree(first.steps.find(({ name }) => name === step).output)).values()][0];
  const cache = join(host.nisaba.home, "cache/blobs");
  for (const file of listFiles(cache)) damage(join(cache, file));
  await objects.delete([blobKey((await blobOf("assemble-meta")).hash)]);
  // Damage that keeps the size is found only by the step that reads the blob.
  const { hash, size } = await blobOf("link");
  await objects.put(blobKey(hash), "x".repeat(size));
  const second = await cluster.expectUndisturbed(await cluster.submit(11, { startAt: "disassemble" }));
  const why = Object.fromEntries(second.steps.map(({ name, cacheMiss }) => [name, cacheMiss]));
  expect([why.assemble, why["assemble-meta"], why.link]).toEqual([
    undefined,
    expect.stringMatching(/no longer in the store/),
    expect.stringMatching(/damaged/),
  ]);

  // The third build takes its results from the first two, while gc removes those.
  const before = new Date();
  let running = true;
  const collecting = (async () => {
    while (running) await collectGarbage(cluster.store, { before, keep: 0, dryRun: false });
  })();
  const third = await cluster.submit(11);
  await cluster.ended(third);
  running = false;
  await collecting;
  await cluster.expectUndisturbed(third);
  expect(await cluster.store.builds.ids()).toEqual([third]);
  await cluster.expectTidy();
});

test("a build mends a damaged result that it would have delivered", async (context) => {
  const nisaba = new Installation(context);
  const build = ["build", bookRepository(), "--format", "web"];
  await nisaba.run(...build);
  const expected = hashesIn(nisaba.out);
  // On a folder store, the store and the cache share the file.
  const [, hash] = Object.entries(expected).find(([file]) => file.endsWith(".xhtml"));
  damage(join(nisaba.folder, "store", blobKey(hash)));
  rmSync(nisaba.out, { recursive: true });
  expect(await nisaba.run(...build)).toMatchObject({ status: 0 });
  expect(hashesIn(nisaba.out)).toEqual(expected);
});

test("a full disk is named, and the build goes on when there is room", async (context) => {
  const disk = tempFolder();
  need(
    context,
    "the right to mount a small disk",
    spawnSync("mount", ["-t", "tmpfs", "-o", "size=8m", "tmpfs", disk]).status === 0,
  );
  context.onTestFinished(() => void execFileSync("umount", ["--lazy", disk]));
  const cluster = await openCluster(context);
  const host = await cluster.addHost({ NISABA_HOME: disk });
  const ballast = join(disk, "ballast");
  await until("the worker", host.isUp);
  expect(() => writeFileSync(ballast, Buffer.alloc(9_000_000))).toThrow(/ENOSPC/);
  const id = await cluster.submit(12);
  const logs = async () =>
    Promise.all((await cluster.store.builds.get(id)).steps.map(({ key }) => cluster.store.builds.log(id, key)));
  await until("the reason", async () => (await logs()).join().includes("The disk is full"), 500);
  rmSync(ballast);
  await cluster.expectUndisturbed(id);
  await cluster.expectTidy();
});
