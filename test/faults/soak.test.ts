import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { expect, type TestContext, test } from "vitest";
import { collectGarbage } from "../../store/gc.ts";
import { findProgram, need } from "../support/needs.ts";
import type { Daemon } from "../support/services/daemon.ts";
import { startDocker } from "../support/services/docker.ts";
import { startS3 } from "../support/services/s3.ts";
import { startTemporal } from "../support/services/temporal.ts";
import { until } from "../support/wait.ts";
import { type Cluster, openCluster, STEPS } from "./cluster.ts";
import type { Host } from "./host.ts";

// `npm run soak` sets these. The short form meets each of the restarts, which no other test makes, once.
const BUILDS = Number(process.env.SOAK_BUILDS ?? 6);
const SEED = Number(process.env.SOAK_SEED ?? 1);

/** Park and Miller's generator. */
function seeded(seed: number) {
  let state = (seed * 7919) % 2_147_483_647 || 1;
  return <Item>(items: readonly Item[]) => {
    state = (state * 48_271) % 2_147_483_647;
    return items[state % items.length];
  };
}

async function ownServices(context: TestContext) {
  need(context, "S3", process.env.NISABA_TEST_S3);
  need(context, "dockerd, as root", process.getuid?.() === 0 && findProgram("dockerd"));
  const [temporal, s3, docker] = await Promise.all([startTemporal(), startS3(), startDocker()]);
  context.onTestFinished(
    async () => void (await Promise.all([temporal.daemon.stop(), s3.daemon.stop(), docker.remove()])),
    120_000,
  );
  return { temporal, s3, docker };
}

function faultsOf(cluster: Cluster, { temporal, s3, docker }: Awaited<ReturnType<typeof ownServices>>) {
  const restart = (daemon: Daemon, signal: NodeJS.Signals) => () => daemon.stop(signal).then(() => daemon.start());
  const failS3 = (host: Host, fault: "503" | "stall" | "cut", times: number) => {
    let left = times;
    host.s3.rule = () => (left-- > 0 ? fault : undefined);
  };
  return {
    "restart Temporal": restart(temporal.daemon, "SIGKILL"),
    "restart the engine": restart(docker.daemon, "SIGTERM"),
    "restart S3": restart(s3.daemon, "SIGTERM"),
    "kill the worker": (host: Host) => host.stop("SIGKILL").then(() => host.start()),
    "kill its containers": (host: Host) => host.signalContainers("KILL"),
    "cut the worker off": (host: Host) =>
      Promise.resolve(host.cutOff()).then(() => setTimeout(5000).then(host.reconnect)),
    "answer 503": (host: Host) => failS3(host, "503", 8),
    "stall S3": (host: Host) => failS3(host, "stall", 2),
    "cut bodies short": (host: Host) => failS3(host, "cut", 3),
    "empty the local cache": ({ nisaba }: Host) => {
      const cache = join(nisaba.home, "cache/blobs");
      for (const name of readdirSync(cache)) rmSync(join(cache, name), { recursive: true, force: true, maxRetries: 3 });
    },
    "run gc": (_host: Host, _id: string, before: Date) =>
      collectGarbage(cluster.store, { before, keep: 0, dryRun: false }),
    cancel: (_host: Host, id: string) => cluster.cancel(id),
  };
}

test(`${BUILDS} builds under a mix of faults, seed ${SEED}`, {
  timeout: 300_000 + BUILDS * 60_000,
}, async (context) => {
  const services = await ownServices(context);
  const cluster = await openCluster(context, {
    temporal: services.temporal.address,
    s3: services.s3.endpoint,
    docker: services.docker.host,
  });
  const hosts = [await cluster.addHost(), await cluster.addHost()];
  const faults = faultsOf(cluster, services);
  const names = Object.keys(faults);
  const pick = seeded(SEED);

  // Each round is two builds at once, a third of them of one commit, and one fault in one step.
  for (let round = 0; round * 2 < BUILDS; round++) {
    const [fault, step, before] = [names[round] ?? pick(names), pick(STEPS.slice(1, -1)), new Date()];
    console.log(`Round ${round + 1}: ${fault}, in ${step}`);
    await until("the workers", () => hosts.every((host) => host.isUp()));
    const submitted = Promise.all([cluster.submit(round * 2), cluster.submit(round * 2 + pick([0, 1, 1]))]);
    let struck: Promise<unknown> | undefined;
    const strike = (host: Host) => (struck ??= submitted.then(([id]) => faults[fault](host, id, before)));
    await Promise.race(hosts.map((host) => host.inStep(step, () => strike(host))));
    const ids = await submitted;
    for (const id of ids) {
      const mayBeCancelled = fault === "cancel" && id === ids[0];
      if (!mayBeCancelled || (await cluster.ended(id)).status !== "cancelled") await cluster.expectUndisturbed(id);
    }
  }
  expect(hosts.map((host) => host.isRunning())).toEqual([true, true]);
  await cluster.expectTidy();
});
