import { lstatSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Diagnostic } from "../../schemas/diagnostic.ts";
import type { StepReport } from "../../schemas/step.ts";
import { REPORT_FILE } from "../hand-off/collect.ts";
import type { Exit } from "../runners/runner.ts";
import type { Sandbox } from "../runners/sandboxes.ts";
import { StepFailure } from "./failure.ts";
import type { StepLog } from "./log.ts";
import { watchOutput } from "./output-watch.ts";

const KILLED = 137;
/** Enough to pull a base image and build on it. */
const READY_SECONDS = 900;
const LARGEST_REPORT_BYTES = 100_000_000;
const MAX_DIAGNOSTICS = 20_000;

export interface Execution {
  sandbox: Sandbox;
  secrets: Record<string, string>;
  log: StepLog;
  memoryMb: number;
  outputMb: number;
  timeoutSeconds: number;
  signal: AbortSignal;
}

/** Runs a step to its end. It returns the step's report, whose errors are the book's. Any other failure throws. */
export async function execute(execution: Execution): Promise<StepReport & { diagnostics: Diagnostic[] }> {
  const { sandbox, log, memoryMb } = execution;
  const { status, outOfMemory } = await exitOf(execution);
  const report = readReport(join(sandbox.folder, "out", REPORT_FILE), log);
  if (status === 0 || (status === 1 && report.diagnostics.some(({ severity }) => severity === "error"))) return report;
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

async function exitOf({ sandbox, secrets, log, outputMb, timeoutSeconds, signal }: Execution): Promise<Exit> {
  const ended = new AbortController();
  let timer: NodeJS.Timeout | undefined;
  try {
    return await new Promise<Exit>((resolve, reject) => {
      signal.throwIfAborted();
      signal.addEventListener("abort", () => reject(signal.reason), { once: true });
      const late = new StepFailure("Machinery", `The step did not end within its limit of ${timeoutSeconds} s.`);
      const stuck = new StepFailure("Machinery", `The step's container was not ready after ${READY_SECONDS} s.`);
      timer = setTimeout(() => reject(stuck), READY_SECONDS * 1000);
      sandbox.process
        .then((process) => {
          signal.throwIfAborted();
          clearTimeout(timer);
          timer = setTimeout(() => reject(late), timeoutSeconds * 1000);
          watchOutput(join(sandbox.folder, "out"), outputMb, ended.signal).catch(reject);
          return process.run(`${JSON.stringify(secrets)}\n`, (chunk) => log.write(chunk));
        })
        .then(resolve, reject);
    });
  } finally {
    ended.abort();
    clearTimeout(timer);
  }
}

/** The step may be anyone's code, so its report is taken apart field by field. */
function readReport(path: string, log: StepLog): StepReport & { diagnostics: Diagnostic[] } {
  const found = lstatSync(path, { throwIfNoEntry: false });
  if (!found) return { diagnostics: [] };
  const text = (value: unknown): string | undefined =>
    typeof value === "string" ? log.redact(value).slice(0, 4000) : undefined;
  const number = (value: unknown): number | undefined => (typeof value === "number" ? value : undefined);
  try {
    if (!found.isFile() || found.size > LARGEST_REPORT_BYTES) throw new Error("It is too large, or not a plain file.");
    const { diagnostics = [], failure, peakMemoryMb, workSeconds }: StepReport = JSON.parse(readFileSync(path, "utf8"));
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
    };
  } catch (error) {
    throw new StepFailure("InvalidHandOff", `The step's ${REPORT_FILE} cannot be read: ${log.redact(String(error))}`);
  }
}
