import { setTimeout } from "node:timers/promises";
import type { LogQuery } from "../schemas/api.ts";
import type { BuildRecord, StepRecord } from "../schemas/build.ts";
import { SOURCE_STEP } from "../schemas/step.ts";
import type { Builds } from "../store/builds.ts";
import { selectSteps } from "./select-steps.ts";

const POLL_MS = 500;

export function stepsToShow(record: BuildRecord, step: string | undefined): StepRecord[] {
  // Until fetch has ended, the other steps are not planned.
  const unplanned = record.status === "running" && record.steps.length === 1 && !step?.endsWith(SOURCE_STEP);
  return step ? (unplanned ? [] : selectSteps(record, step)) : record.steps;
}

/** The logs in whole lines, each with its step's key in front unless one step was asked for. */
export async function* readLogs(
  builds: Builds,
  id: string,
  { step, follow }: LogQuery,
  signal?: AbortSignal,
): AsyncIterable<string> {
  const given = new Map<string, number>();
  const ended = new Set<string>();
  while (!signal?.aborted) {
    const record = await builds.get(id);
    const steps = stepsToShow(record, step);
    const over = step && steps.length > 0 && steps.every(({ status }) => status !== "running" && status !== "pending");
    const last = !follow || record.status !== "running" || over;
    for (const { key, status } of steps) {
      if (status === "pending" || (ended.has(key) && status !== "running" && !last)) continue;
      if (status !== "running") ended.add(key);
      const log = await builds.log(id, key);
      const end = last || status !== "running" ? log.length : log.lastIndexOf("\n") + 1;
      const lines =
        log
          .slice(given.get(key) ?? 0, end)
          .replace(/\r\n?/g, "\n")
          .match(/[^\n]*\n|[^\n]+/g) ?? [];
      const prefix = step && steps.length === 1 ? "" : `[${key}] `;
      given.set(key, Math.max(end, given.get(key) ?? 0));
      if (lines.length > 0) yield lines.map((line) => `${prefix}${line.trimEnd()}\n`).join("");
    }
    if (last) return;
    await setTimeout(POLL_MS);
  }
}
