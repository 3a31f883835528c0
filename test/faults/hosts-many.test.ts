import { expect, test } from "vitest";
import { until } from "../support/wait.ts";
import { openCluster } from "./cluster.ts";

const LONG = { timeout: 600_000 };
// 270 containers take minutes, so only `npm run soak` takes the books through every step.
const HOW_FAR = process.env.SOAK_BUILDS ? {} : { stopAt: "assemble" };

test("three hosts build 30 books while one is killed and another is cut off and comes back", LONG, async (context) => {
  const cluster = await openCluster(context);
  const hosts = [await cluster.addHost(), await cluster.addHost(), await cluster.addHost()];
  const [killed, cutOff] = hosts;
  for (const host of hosts) await until("the workers", host.isUp);
  const faults = [killed.inStep("assemble", () => killed.stop("SIGKILL")), cutOff.inStep("assemble", cutOff.cutOff)];
  const ids: string[] = [];
  for (let book = 0; book < 30; book++) ids.push(await cluster.submit(100 + book, HOW_FAR));
  await Promise.all(faults);
  const lostBy = async (host) => {
    const details = await Promise.all(ids.map((id) => cluster.store.builds.detail(id, "assemble:demo")));
    return details.some(
      (detail) => detail?.step.status === "completed" && detail.step.attempts > 1 && !host.isNamed(detail.step.worker),
    );
  };
  await until("a step to move", () => lostBy(cutOff), 1000);
  cutOff.reconnect();

  const steps = [];
  for (const id of ids) steps.push(...(await cluster.expectUndisturbed(id)).steps);
  expect(new Set(steps.map(({ worker }) => worker)).size).toBeGreaterThan(1);

  // With the third worker gone, only the one that came back can build the next book.
  await hosts[2].stop("SIGTERM");
  await cluster.expectUndisturbed(await cluster.submit(130, HOW_FAR));
  await cluster.expectTidy();
});
