import { ApplicationFailure } from "@temporalio/activity";
import type { BuildRecord } from "../schemas/build.ts";
import type { BuildActivities, StepFailureType } from "../schemas/jobs.ts";
import { newPinOwner, type PinOwner } from "../store/artifacts.ts";
import { runStep } from "./step/run-step.ts";
import type { StepServices } from "./step/services.ts";

/** A build may end on another worker, which this one never hears of. */
const BUILDS_REMEMBERED = 50;

/** With a `nisabaVersion`, the worker runs only the steps of that version's builds. */
export function createActivities(services: StepServices, nisabaVersion?: string): BuildActivities {
  const pinOwners = new Map<string, PinOwner>();
  return {
    async runStep(job) {
      if (nisabaVersion && job.nisabaVersion && job.nisabaVersion !== nisabaVersion) {
        const message = `The worker has Nisaba ${nisabaVersion}, and the build is of ${job.nisabaVersion}.`;
        throw ApplicationFailure.nonRetryable(message, "OtherVersion" satisfies StepFailureType);
      }
      const pinOwner = pinOwners.get(job.build) ?? newPinOwner(job.build);
      const [oldest = ""] = pinOwners.set(job.build, pinOwner).keys();
      if (pinOwners.size > BUILDS_REMEMBERED) pinOwners.delete(oldest);
      if (services.forbidRecipes && job.task.params.allowRecipes) job.task.params.allowRecipes = false;
      return { ...(await runStep(services, job, pinOwner)), nisabaVersion };
    },

    async saveBuild(record) {
      if (record.status !== "running") {
        pinOwners.delete(record.id);
        await services.runner.release(record.id);
        if (services.readyMinutes && isEditing(record))
          services.runner.expectAnother?.(record.id, services.readyMinutes * 60_000);
      }
      await services.store.builds.save(record);
    },
  };
}

/** A push that changed little is usually followed by another. */
function isEditing({ status, trigger, steps }: BuildRecord): boolean {
  const isPushed = ["github", "gitlab", "gitea"].includes(trigger);
  return status === "completed" && isPushed && steps.some(({ book, reused }) => book && reused?.count);
}
