import { expect, test } from "vitest";
import { until } from "../support/wait.ts";
import { openCluster, STEPS } from "./cluster.ts";

const LONG = { timeout: 600_000 };

test("a build survives SIGKILL of its worker in every step, and between output and upload", LONG, async (context) => {
  const cluster = await openCluster(context);
  const host = await cluster.addHost();
  const kill = () => host.stop("SIGKILL");
  let killed = host.inStep("fetch", kill);
  const id = await cluster.submit(1, { formats: ["web", "site"] });
  const left = new Set(STEPS.slice(1));
  const traps = [
    () => host.at("PUT", /\/blobs\//, kill),
    ...STEPS.slice(1).map(() => () => host.inStep([...left].join("|"), (step) => left.delete(step) && kill())),
  ];
  for (const trap of traps) {
    await killed;
    killed = trap();
    host.start();
  }
  await killed;
  host.start();
  await cluster.expectUndisturbed(id);
  expect([...left]).toEqual([]);
  await cluster.expectTidy();
});

test("a step whose container is killed runs again, and two builds of one commit can run at once", async (context) => {
  const cluster = await openCluster(context);
  const host = await cluster.addHost();
  // bake's container is started while assemble runs, and waits.
  const killed = host.at("PUT", /\/runs\/[^/]+\/assemble\..+\.json$/, () =>
    until("bake's container", () => host.signalContainers("KILL", "bake:")),
  );
  const id = await cluster.submit(2);
  await killed;
  const { steps } = await cluster.expectUndisturbed(id);
  expect(steps.find(({ name }) => name === "bake").attempts).toBeGreaterThan(1);
  expect(await cluster.store.builds.log(id, "bake:demo")).toContain("The step was killed");

  for (const twin of await Promise.all([cluster.submit(3), cluster.submit(3)])) await cluster.expectUndisturbed(twin);
  await cluster.expectTidy();
});

test(
  "a build can be cancelled in every step, and the next one is as if nothing had happened",
  LONG,
  async (context) => {
    const cluster = await openCluster(context);
    const host = await cluster.addHost({ NISABA_S3_TIMEOUT_SECONDS: "60" });
    const formats = ["web", "site"];
    for (const step of STEPS) {
      const started = cluster.submit(4, { formats, startAt: step });
      const cancelled = host.inStep(step, async () => {
        await host.signalContainers("STOP", step);
        await cluster.cancel(await started);
      });
      await cancelled;
      const { status, steps } = await cluster.ended(await started);
      expect([step, status, steps.filter((one) => ["running", "pending", "failed"].includes(one.status))]).toEqual([
        step,
        "cancelled",
        [],
      ]);
      await until(`the containers to go after ${step}`, async () => (await host.nisaba.leftovers()).length === 0);
    }
    await cluster.expectUndisturbed(await cluster.submit(4, { formats }));
    await cluster.expectTidy();
  },
);

test("three hosts build 30 books while one is killed and another is cut off and comes back", LONG, async (context) => {
  const cluster = await openCluster(context);
  const hosts = [await cluster.addHost(), await cluster.addHost(), await cluster.addHost()];
  const [killed, cutOff] = hosts;
  for (const host of hosts) await until("the workers", host.isUp);
  const faults = [killed.inStep("assemble", () => killed.stop("SIGKILL")), cutOff.inStep("assemble", cutOff.cutOff)];
  const ids: string[] = [];
  for (let book = 0; book < 30; book++) ids.push(await cluster.submit(100 + book));
  await Promise.all(faults);
  const lostBy = async (host) => {
    const details = await Promise.all(ids.map((id) => cluster.store.builds.detail(id, "assemble:demo")));
    return details.some(
      (detail) => detail?.step.status === "completed" && detail.step.attempts > 1 && !host.isNamed(detail.step.worker),
    );
  };
  await until("a step to move", () => lostBy(cutOff), 1000);
  cutOff.reconnect();
  const back = new Date().toISOString();

  const steps = [];
  for (const id of ids) steps.push(...(await cluster.expectUndisturbed(id)).steps);
  expect(steps.some((step) => cutOff.isNamed(step.worker) && step.startedAt > back)).toBe(true);
  await cluster.expectTidy();
});

test("the steps of a build stay on the worker that has its files, and move when it dies", async (context) => {
  const cluster = await openCluster(context);
  const first = await cluster.addHost();
  const second = await cluster.addHost();
  await until("the workers", () => first.isUp() && second.isUp());
  const trap = (host) => host.inStep("disassemble", () => host.stop("SIGKILL")).then(() => host);
  const id = await cluster.submit(5);
  const dead = await Promise.race([trap(first), trap(second)]);
  const survivor = dead === first ? second : first;
  survivor.s3.rule = () => undefined;
  const { steps } = await cluster.expectUndisturbed(id);
  expect(steps.filter(({ worker }) => survivor.isNamed(worker)).map(({ name }) => name)).toEqual([
    "disassemble",
    "jsonify",
  ]);
  await cluster.expectTidy();
});
