import { setTimeout } from "node:timers/promises";
import { ApplicationFailure } from "@temporalio/common";
import type { BuildControl } from "../builds/control.ts";
import { Rollout } from "../builds/rollout.ts";
import type { UpgradeActivities } from "../schemas/jobs.ts";
import { messageOf } from "../support/errors.ts";
import { type Connections, type ServiceProcess, stepQueueOf } from "./process.ts";
import { declaredSteps } from "./steps.ts";

const LOOK_EVERY_MS = 10_000;
const EAGER_MS = 500;

export function createUpgradeActivities(
  { catalogue, steps }: ServiceProcess,
  control: BuildControl,
): UpgradeActivities {
  return {
    async renewBuild(job) {
      try {
        // The config that counts is that of the server which accepted the build.
        return control.renew(job, job.stepChanges ? declaredSteps(catalogue, { steps: job.stepChanges }) : steps);
      } catch (error) {
        throw ApplicationFailure.nonRetryable(messageOf(error), "Refused");
      }
    },
  };
}

export async function rolloutFor(
  { settings, version, logger }: ServiceProcess,
  { client }: Connections,
): Promise<Rollout | undefined> {
  if (!settings.versioning) return undefined;
  const rollout = new Rollout({ client, taskQueue: settings.taskQueue, stepQueue: stepQueueOf(settings), version });
  if (await rollout.isOffered()) return rollout;
  logger.warn("Temporal has no worker versioning, so a build that an upgrade interrupts will begin again");
  return undefined;
}

/** Plays this worker's part in a rollout until it is told to stop, and then for as long as its version's builds need it. */
export async function followRollout(
  { draining, logger, health }: ServiceProcess,
  rollout: Rollout,
  drainSeconds: number,
): Promise<void> {
  const version = rollout.deployment.buildId;
  for (let pause = EAGER_MS; await setTimeout(pause, true, { signal: draining }).catch(() => false); ) {
    try {
      const { becameCurrent, tookOver } = health.problem ? {} : await rollout.look();
      if (becameCurrent) logger.info({ version }, "new builds now go to this version");
      if (tookOver?.length) logger.warn({ builds: tookOver }, "builds of a version without workers were taken over");
      pause = rollout.hasBeenCurrent ? LOOK_EVERY_MS : EAGER_MS;
    } catch (error) {
      logger.warn({ reason: messageOf(error) }, "Temporal's worker versions cannot be managed");
      pause = Math.min(pause * 2, LOOK_EVERY_MS);
    }
  }
  const deadline = Date.now() + drainSeconds * 1000;
  for (let said = false; Date.now() < deadline && (await rollout.isStillNeeded().catch(() => false)); said = true) {
    if (!said) logger.info({ version }, "finishing the builds of this version first");
    await setTimeout(1000);
  }
}
