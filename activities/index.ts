import type { BuildActivities } from "../schemas/jobs.ts";
import { type Holder, newHolder } from "../store/artifacts.ts";
import { runStep } from "./step/run-step.ts";
import type { StepServices } from "./step/services.ts";

/** A build may end on another worker, which this one never hears of. */
const BUILDS_REMEMBERED = 50;

export function createActivities(services: StepServices): BuildActivities {
  const holders = new Map<string, Holder>();
  return {
    runStep(job) {
      const holder = holders.get(job.build) ?? newHolder(job.build);
      const [oldest = ""] = holders.set(job.build, holder).keys();
      if (holders.size > BUILDS_REMEMBERED) holders.delete(oldest);
      if (services.forbidRecipes && job.task.params.allowRecipes) job.task.params.allowRecipes = false;
      return runStep(services, job, holder);
    },

    async saveBuild(record) {
      if (record.status !== "running") {
        holders.delete(record.id);
        await services.sandboxes.release(record.id);
      }
      await services.store.builds.save(record);
    },
  };
}
