import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { isError } from "../../content/diagnostics/index.ts";
import type { StepReport } from "../../schemas/step.ts";
import { messageOf, UsageError } from "../../support/errors.ts";
import { performStep, type Secrets, type Step } from "./step.ts";

const MACHINERY_FAILED = 3;

/** The entry point of every step's process, in a container or not. */
export async function start(step: Step): Promise<never> {
  const folder = process.env.NISABA_STEP_DIR ?? "/step";
  const write = (report: StepReport): void => writeFileSync(join(folder, "out/.report.json"), JSON.stringify(report));
  try {
    const secrets = await goSignal();
    const began = performance.now();
    const { diagnostics, reused } = await performStep(step, folder, secrets);
    write({
      diagnostics,
      reused,
      peakMemoryMb: peakMemoryMb(),
      workSeconds: (performance.now() - began) / 1000,
    });
    return exit(diagnostics.some(isError) ? 1 : 0);
  } catch (error) {
    console.error(error);
    write({ failure: { message: messageOf(error), permanent: error instanceof UsageError } });
    return exit(MACHINERY_FAILED);
  }
}

/**
 * A process may be started before its inputs exist. One line on standard input says that they do, and carries the
 * secrets, which so stay out of the container's settings. The end of that input means that the worker is gone.
 */
function goSignal(): Promise<Secrets> {
  if (process.env.NISABA_AWAIT_GO !== "1") return Promise.resolve({});
  return new Promise((resolve) => {
    let line = "";
    process.stdin.setEncoding("utf8");
    process.stdin.on("end", () => process.exit(MACHINERY_FAILED));
    process.stdin.on("data", (chunk) => {
      line += chunk;
      if (line.endsWith("\n")) resolve(JSON.parse(line));
    });
  });
}

/** On Linux the usual figure includes the memory of the process that started this one. */
function peakMemoryMb(): number {
  const status = existsSync("/proc/self/status") ? readFileSync("/proc/self/status", "utf8") : "";
  return Math.round(Number(/^VmHWM:\s*(\d+)/m.exec(status)?.[1] ?? process.resourceUsage().maxRSS) / 1024);
}

async function exit(status: number): Promise<never> {
  for (const stream of [process.stdout, process.stderr]) await new Promise((flushed) => stream.write("", flushed));
  process.exit(status);
}
