import type { Diagnostic } from "../../schemas/diagnostic.ts";
import type { StepReport } from "../../schemas/step.ts";
import { REPORT_FILE } from "../hand-off/collect.ts";
import type { Runner, RunnerTools, StepEnding, StepRun } from "../runners/runner.ts";
import { StepFailure } from "./failure.ts";
import type { StepLog } from "./log.ts";

const KILLED = 137;
const MAX_DIAGNOSTICS = 20_000;

type Report = StepReport & { diagnostics: Diagnostic[] };

/** Runs a step to its end. The errors in its report are the book's, and then it may have no output. Other failures throw. */
export async function execute(
  runner: Runner,
  run: Omit<StepRun, "log">,
  tools: RunnerTools,
  log: StepLog,
): Promise<{ report: Report; output: StepEnding["output"] }> {
  const { memoryMb } = run.spec;
  const { status, outOfMemory, output, ...ending } = await runner.run(
    { ...run, log: (chunk) => log.write(chunk) },
    tools,
  );
  const report = readReport(ending.report, log);
  if (status === 0 || (status === 1 && report.diagnostics.some(({ severity }) => severity === "error")))
    return { report, output };
  const printed = log.whole().slice(-20_000);
  if (outOfMemory || printed.includes("JavaScript heap out of memory")) {
    throw new StepFailure("Machinery", `The step ran out of memory at its limit of ${memoryMb} MB.`, {
      outOfMemory: "surely",
    });
  }
  // An engine on cgroup v2 does not always say that it was the memory limit.
  if (status === KILLED) {
    throw new StepFailure("Machinery", `The step was killed, perhaps at its memory limit of ${memoryMb} MB.`, {
      outOfMemory: "perhaps",
    });
  }
  if (report.failure) throw new StepFailure(report.failure.permanent ? "Refused" : "Machinery", report.failure.message);
  throw new StepFailure("Machinery", `The step exited with status ${status}.${lastWords(printed)}`);
}

/** When Node crashes, its last line is only its version, and the cause is above the stack trace. */
function lastWords(printed: string): string {
  const lines = printed.trim().split("\n");
  const cause = lines.at(-1)?.startsWith("Node.js v") && lines.findLast((line) => /^\w*Error\b/.test(line));
  if (cause) return ` ${cause.slice(0, 300)}`;
  return lines.at(-1) ? ` Its last line: ${lines.at(-1)?.slice(0, 300)}` : "";
}

/** The step may be anyone's code, so its report is taken apart field by field. */
function readReport(json: string | undefined, log: StepLog): Report {
  if (json === undefined) return { diagnostics: [] };
  const text = (value: unknown): string | undefined =>
    typeof value === "string" ? log.redact(value).slice(0, 4000) : undefined;
  const number = (value: unknown): number | undefined => (typeof value === "number" ? value : undefined);
  try {
    const { diagnostics = [], failure, peakMemoryMb, workSeconds, reused }: StepReport = JSON.parse(json);
    const errorsFirst = diagnostics.toSorted((a, b) => Number(b.severity === "error") - Number(a.severity === "error"));
    return {
      diagnostics: errorsFirst.slice(0, MAX_DIAGNOSTICS).map((one) => ({
        code: text(one.code) ?? "step-problem",
        severity: one.severity === "error" ? "error" : "warning",
        message: text(one.message) ?? "",
        file: text(one.file),
        line: number(one.line),
        column: number(one.column),
        hint: text(one.hint),
        frame: text(one.frame),
      })),
      failure: failure && {
        message: text(failure.message) ?? "The step failed.",
        permanent: failure.permanent === true,
      },
      peakMemoryMb: number(peakMemoryMb),
      workSeconds: number(workSeconds),
      reused: reused && {
        count: Math.round(number(reused.count) ?? 0),
        of: Math.round(number(reused.of) ?? 0),
        kind: text(reused.kind) ?? "parts",
        why: text(reused.why),
      },
    };
  } catch (error) {
    throw new StepFailure("InvalidHandOff", `The step's ${REPORT_FILE} cannot be read: ${log.redact(String(error))}`);
  }
}
