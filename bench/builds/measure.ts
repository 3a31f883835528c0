import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import type { BuildRecord } from "../../schemas/build.ts";
import { assetPath } from "../../support/assets.ts";

export type Environment = Record<string, string | undefined>;

export interface Run {
  seconds: number;
  build?: BuildRecord;
  /** What the git server sent. */
  gitBytes?: number;
}

export interface Bench {
  book: string;
  runs: number;
  env: Environment;
  /** This `nisaba`, and the one that it is measured beside, if any. */
  programs: string[];
  /** Beside the web archive. */
  formats: string[];
  /** Takes a run for each program. */
  report(name: string, runs: Run[], more?: { steps?: boolean; against?: "web" | "print bake" }): void;
}

export const NISABA: string = assetPath("bin/nisaba.js");

/** Times a whole command, from the start of Node to its exit. A command that fails ends the benchmark. */
export async function timeCommand(args: string[], env: Environment = {}, program = NISABA): Promise<Run> {
  const began = performance.now();
  const child = spawn(process.execPath, [program, ...args], {
    env: { ...process.env, ...env },
    stdio: ["ignore", "pipe", "pipe"],
  });
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "exit")]);
  const seconds = (performance.now() - began) / 1000;
  if (status !== 0) throw new Error(`nisaba ${args.join(" ")} exited with ${status}:\n${stderr.slice(-3000)}`);
  return { seconds, build: args.includes("--json") ? JSON.parse(stdout) : undefined };
}

/** Of each program, the run whose time is the median. They take turns, since a shared machine's speed drifts. */
export async function medians<Program>(
  runs: number,
  programs: readonly Program[],
  run: (program: Program, turn: number) => Promise<Run>,
): Promise<Run[]> {
  const results: Run[][] = programs.map(() => []);
  for (let turn = 0; turn < runs; turn++)
    for (const [at, program] of programs.entries()) results[at]?.push(await run(program, turn));
  return results.map((all) => all.sort((a, b) => a.seconds - b.seconds)[runs >> 1] as Run);
}

export function peakMb({ build }: Run): number {
  return Math.max(0, ...(build?.steps.map(({ peakMemoryMb = 0 }) => peakMemoryMb) ?? []));
}

/** Each step's own work, its hand-off check, and the rest: activity, container, staging and storing. */
export function stepRows({ build }: Run): string[][] {
  const steps = build?.steps ?? [];
  const rows = steps.map(
    ({
      name,
      book,
      needs,
      seconds,
      workSeconds = 0,
      checkSeconds = 0,
      peakMemoryMb,
      startedAt = "",
      cached,
      reused,
    }) => {
      const inputs = steps
        .filter((step) => needs.includes(step.key))
        .map(({ finishedAt = "" }) => Date.parse(finishedAt));
      const handOver = (Date.parse(startedAt) - Math.max(Date.parse(build?.createdAt ?? ""), ...inputs)) / 1000;
      const start = (Date.parse(startedAt) - Date.parse(build?.createdAt ?? "")) / 1000;
      const figures = [start, seconds, workSeconds, checkSeconds, seconds - workSeconds - checkSeconds, handOver];
      return [
        name,
        book ?? "",
        ...figures.map((figure) => figure.toFixed(2)),
        cached ? "cached" : `${peakMemoryMb ?? ""}`,
        reused ? `${reused.count} of ${reused.of} ${reused.kind}` : "",
      ];
    },
  );
  return [
    ["STEP", "BOOK", "START", "SECONDS", "OWN WORK", "CHECK", "CONTAINER+STORE", "TEMPORAL", "PEAK MB", "REUSED"],
    ...rows,
  ];
}
