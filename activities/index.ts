import type { BuildActivities } from "../schemas/jobs.ts";
import { runStep } from "./step/run-step.ts";
import type { StepServices } from "./step/services.ts";

/** A build may end on another worker, which this one never hears of. */
const BUILDS_REMEMBERED = 50;

export function createActivities(services: StepServices): BuildActivities {
  const knownBlobs = new Map<string, Set<string>>();
  return {
    runStep(job) {
      const known = knownBlobs.get(job.build) ?? new Set();
      const [oldest = ""] = knownBlobs.set(job.build, known).keys();
      if (knownBlobs.size > BUILDS_REMEMBERED) knownBlobs.delete(oldest);
      return runStep(services, job, known);
    },

    async saveBuild(record) {
      if (record.status !== "running") {
        knownBlobs.delete(record.id);
        await services.sandboxes.release(record.id);
      }
      await services.store.builds.save(record);
    },
  };
}
