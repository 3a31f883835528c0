import { expect, test } from "vitest";
import { until } from "../support/wait.ts";
import { openCluster } from "./cluster.ts";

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
