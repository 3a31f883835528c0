import type { StepRecord } from "../schemas/build.ts";

/** How much of earlier builds' work a finished step has reused, in words. */
export function reusedOf({ cached, reused }: StepRecord): string {
  if (cached) return "everything";
  return reused?.count ? `${reused.count} of ${reused.of} ${reused.kind}` : "nothing";
}
