import type { BuildRecord, StepRecord } from "../schemas/build.ts";
import { UsageError } from "../support/errors.ts";
import { stepName } from "./requests.ts";

/** The steps that `STEP` or `STEP:BOOK` names. */
export function selectSteps(record: BuildRecord, given: string): StepRecord[] {
  const [name = "", book] = given.split(":");
  const named = record.steps.filter((step) => step.name === stepName(name, record.steps));
  const chosen = named.filter((step) => !book || step.book === book);
  if (chosen.length > 0) return chosen;
  throw new UsageError(`Build ${record.id} has no step ${given}. It has: ${named.map(({ key }) => key).join(", ")}.`);
}
