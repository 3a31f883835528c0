import type { StepFailureType } from "../../schemas/jobs.ts";
import { messageOf, UsageError } from "../../support/errors.ts";

export class StepFailure extends Error {
  override name = "StepFailure";

  constructor(
    readonly type: StepFailureType,
    message: string,
    readonly more: { lostTrees?: string[]; outOfMemory?: "surely" | "perhaps" } = {},
  ) {
    super(message);
  }

  static from(error: unknown): StepFailure {
    if (error instanceof StepFailure) return error;
    return new StepFailure(error instanceof UsageError ? "Refused" : "Machinery", messageOf(error));
  }
}
