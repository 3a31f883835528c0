import type { Attempt, StepDetail } from "../../schemas/build.ts";
import type { Diagnostic } from "../../schemas/diagnostic.ts";
import type { StepJob } from "../../schemas/jobs.ts";
import type { Builds } from "../../store/builds.ts";
import type { StepLog } from "./log.ts";

/** Some stores take only one write a second to a key. */
const FLUSH_MS = 1500;

/** Keeps the detail and the log of a step in the store up to date during one attempt. */
export class Journal {
  readonly attempt: Attempt;
  readonly #began = performance.now();
  #flushedAt = this.#began;
  #savedLog = "";
  #writes: Promise<unknown> = Promise.resolve();

  private constructor(
    private readonly builds: Builds,
    private readonly build: string,
    readonly detail: StepDetail,
    readonly log: StepLog,
    private readonly earlierLog: string,
    attempt: Attempt,
  ) {
    this.attempt = attempt;
  }

  /** An earlier attempt may have run on another worker, so the store is asked for it. */
  static async open(builds: Builds, job: StepJob, log: StepLog, worker: string, tries: number): Promise<Journal> {
    const earlier = await builds.detail(job.build, job.record.key);
    const earlierLog = earlier ? await builds.log(job.build, job.record.key) : "";
    const attempt = { startedAt: new Date().toISOString(), worker, memoryMb: job.declaration.memoryMb };
    const lost = { failure: "Its worker was lost." };
    const attempts = [
      ...(earlier?.attempts ?? []).map((one) => (one.seconds === undefined ? { ...one, ...lost } : one)),
      attempt,
    ];
    const { startedAt } = earlier?.step.startedAt ? earlier.step : attempt;
    // An attempt that could not reach the store left no trace there, but Temporal counted it.
    const step = {
      ...job.record,
      status: "running" as const,
      attempts: Math.max(tries, attempts.length),
      startedAt,
      worker,
    };
    if (step.attempts > 1) log.write(`--- attempt ${step.attempts} ---\n`);
    return new Journal(builds, job.build, { step, attempts, diagnostics: [], inputs: {} }, log, earlierLog, attempt);
  }

  report(diagnostics: readonly Diagnostic[]): void {
    const all = this.detail.diagnostics.concat(diagnostics);
    this.detail.diagnostics = all;
    this.detail.step.errors = all.filter(({ severity }) => severity === "error").length;
    this.detail.step.warnings = all.length - this.detail.step.errors;
    this.detail.step.passedOver = all.filter(({ passedOver }) => passedOver).length || undefined;
  }

  /** Shows that the step is running. Like `flushLog`, it is not waited for, and a later write makes up for a failure. */
  announce(): void {
    const detail = structuredClone(this.detail);
    this.#inTurn(() => this.builds.saveDetail(this.build, detail)).catch(() => undefined);
  }

  /** Saves the log now and then. A stored log is written whole, so the longer it is, the longer the pause. */
  flushLog(): void {
    const now = performance.now();
    if (now - this.#flushedAt < FLUSH_MS + this.#savedLog.length / 100) return;
    this.#flushedAt = now;
    this.#inTurn(() => this.#saveLog(this.log.soFar())).catch(() => undefined);
  }

  async close(ending: Partial<StepDetail["step"]>): Promise<void> {
    this.attempt.seconds = seconds(this.#began);
    const total = this.detail.attempts.reduce((sum, attempt) => sum + (attempt.seconds ?? 0), 0);
    Object.assign(this.detail.step, ending, { seconds: Number(total.toFixed(3)) });
    if (this.detail.step.status !== "running") this.detail.step.finishedAt = new Date().toISOString();
    await this.#inTurn(() =>
      this.#saveLog(this.log.whole()).then(() => this.builds.saveDetail(this.build, this.detail)),
    );
  }

  #inTurn(write: () => Promise<void>): Promise<void> {
    const written = this.#writes.then(write, write);
    this.#writes = written;
    return written;
  }

  async #saveLog(text: string): Promise<void> {
    if (text.length <= this.#savedLog.length) return;
    await this.builds.saveLog(this.build, this.detail.step.key, this.earlierLog + text);
    this.#savedLog = text;
  }
}

export function seconds(since: number): number {
  return Math.round(performance.now() - since) / 1000;
}
