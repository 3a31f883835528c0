import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { page } from "../support/books.ts";
import { bookRepository, para } from "../support/bundle.ts";
import { writeFiles } from "../support/folders.ts";
import { hashesIn, Installation } from "../support/installation.ts";
import { call, startService } from "../support/service.ts";
import { addedShellStep, ensureShellImage } from "../support/shell-image.ts";
import { until } from "../support/wait.ts";

const pidsOf = ({ steps }) => [...new Set(steps.map(({ worker }) => Number(worker.split(":").at(-1))))];

async function startWorker(nisaba: Installation) {
  const service = await startService(nisaba, ["worker"]);
  await until("the worker", () => service.logs().some(({ msg }) => msg.startsWith("worker started")));
  return service;
}

test("a running worker builds a command's folder, with the same bytes, unless their settings differ", async (context) => {
  const nisaba = new Installation(context, { docker: true });
  const { child } = await startWorker(nisaba);
  expect(statSync(join(nisaba.home, "workers")).mode & 0o777).toBe(0o700);
  const folder = bookRepository();
  const build = ["build", folder, "--format", "web"];
  const handedOver = await nisaba.json(...build);
  expect([handedOver.json.status, pidsOf(handedOver.json)]).toEqual(["completed", [child.pid]]);
  expect(handedOver.stderr).toMatch(/of the running worker [\s\S]*^bake demo: completed in/m);

  const own = await nisaba.json(...build, "--own-worker", "--no-cache", "--out", "own");
  expect(pidsOf(own.json)).not.toContain(child.pid);
  expect(hashesIn(join(nisaba.folder, "own"))).toEqual(hashesIn(nisaba.out));
  const withToken = await nisaba.start([...build, "--json"], { NISABA_EXERCISES_TOKEN: "mine" }).done;
  expect(pidsOf(JSON.parse(withToken.stdout))).not.toContain(child.pid);

  // The worker remembers the page that is not changed, and must still find the link from it broken.
  writeFiles(folder, { "modules/m1/index.cnxml": page("m1", para("The figure is gone.")) });
  const broken = await nisaba.json(...build);
  expect([broken.status, pidsOf(broken.json)]).toEqual([1, [child.pid]]);
  expect(broken.json.diagnostics).toMatchObject([{ severity: "error", file: "modules/m2/index.cnxml" }]);
  await until("tidiness", async () => (await nisaba.leftovers()).length === 0);
});

test("a lone `serve` starts Temporal with its UI, and takes a command's build", async (context) => {
  const nisaba = new Installation(context, { docker: true, embedded: true });
  const service = await startService(nisaba);
  try {
    await until("the worker", () => service.logs().some(({ msg }) => msg.startsWith("worker started")));
    const { uiPort } = JSON.parse(readFileSync(join(nisaba.home, "temporal/server.json"), "utf8"));
    expect((await call(`http://127.0.0.1:${uiPort}/`)).status).toBe(200);
    const { json } = await nisaba.json("build", bookRepository(), "--stop-at", "assemble");
    expect([json.status, pidsOf(json)]).toEqual(["completed", [service.child.pid]]);
  } finally {
    await service.stop("SIGTERM");
  }
});

test("a build on a running worker ends with its command, and goes on without that worker", async (context) => {
  const config = { steps: { waits: addedShellStep("echo waiting; read first; read never") } };
  const nisaba = new Installation(context, { docker: true, config });
  await ensureShellImage(nisaba.env.DOCKER_HOST);
  const folder = bookRepository();
  const waitsIn = ({ output }, builds: number) =>
    until("the step", () => [...output.stdout.matchAll(/^Build (\S+) of[\s\S]*?^waits: running/gm)][builds - 1]?.[1]);
  const startBuild = async () => {
    const build = nisaba.start(["build", folder, "--format", "waits"]);
    const id = await waitsIn(build, 1);
    expect(build.output.stdout).toContain("of the running worker");
    return { ...build, id };
  };
  const ending = async (id: string) => (await nisaba.json("show", id)).json;

  let service = await startWorker(nisaba);
  for (const [signal, exit, status] of [
    ["SIGINT", 130, "cancelled"],
    ["SIGKILL", null, "failed"],
  ] as const) {
    const build = await startBuild();
    build.child.kill(signal);
    expect([(await build.done).status, (await ending(build.id)).status]).toEqual([exit, status]);
    await until("tidiness", async () => (await nisaba.leftovers()).length === 0);
  }

  for (const signal of ["SIGTERM", "SIGKILL"] as const) {
    if (signal === "SIGKILL") service = await startWorker(nisaba);
    const build = await startBuild();
    await service.stop(signal);
    const second = await waitsIn(build, 2);
    expect(await ending(build.id)).toMatchObject({
      status: "failed",
      failure: { message: expect.stringMatching(/worker .* stopped/) },
    });
    build.child.kill("SIGINT");
    expect([(await build.done).status, (await ending(second)).status]).toEqual([130, "cancelled"]);
    expect(await nisaba.leftovers()).toEqual([]);
  }
  await nisaba.run("build", folder, "--stop-at", "fetch");
  expect(readdirSync(join(nisaba.home, "workers"))).toEqual([]);
});
