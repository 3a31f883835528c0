import type { BuildRecord } from "./build.ts";

/** Temporal serves the lowest number first, and gives 3 to whatever has none, such as a notice. */
const BY_TRIGGER: Record<string, number> = { schedule: 4, rebuild: 5 };
const OF_A_PERSON = 2;

/** A build's place in Temporal's queues, which its steps inherit. Within one priority, repositories take turns. */
export function priorityOf({ trigger, request: { source } }: BuildRecord): {
  priorityKey: number;
  fairnessKey: string;
} {
  const repository = source.kind === "git" ? source.url.replace(/(\.git)?\/*$/, "") : source.name;
  // A key may have 64 bytes, and addresses differ at their end.
  const fairnessKey = repository.replace(/[^ -~]/gu, (letter) => `%${letter.codePointAt(0)?.toString(16)}`).slice(-64);
  return { priorityKey: BY_TRIGGER[trigger] ?? OF_A_PERSON, fairnessKey };
}
