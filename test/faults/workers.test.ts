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
