import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from "prom-client";
import type { Backlog } from "../builds/backlog.ts";
import type { StepDetail } from "../schemas/build.ts";
import { SharedWork } from "../support/concurrency.ts";

const SECONDS = [0.1, 0.5, 1, 2.5, 5, 10, 30, 60, 120, 300, 900, 3600];

type Load = { steps: number; memoryMb: number };

/** What `/metrics` shows. docs/service.md lists it. */
export class Metrics {
  readonly registry = new Registry();
  readonly requests = this.#histogram(
    "http_request_seconds",
    "Requests.",
    ["route", "status"],
    [0.01, 0.05, 0.25, 1, 5, 10],
  );
  readonly deliveries = this.#counter("hook_deliveries_total", "Web hook deliveries.", ["forge", "outcome"]);
  readonly accepted = this.#counter("builds_accepted_total", "Builds that this server accepted.", ["trigger"]);
  readonly builds = this.#histogram("build_seconds", "Builds that ended, from their acceptance.", ["status"], SECONDS);
  readonly active = new Gauge({
    name: "nisaba_builds_active",
    help: "Builds that wait or run.",
    registers: [this.registry],
  });
  readonly #steps = this.#histogram("step_seconds", "Attempts at steps on this worker.", ["step", "outcome"], SECONDS);

  constructor() {
    collectDefaultMetrics({ register: this.registry });
  }

  /** Called with each state of a step that this process saves. */
  step({ step, attempts }: StepDetail): void {
    const { seconds, failure } = attempts.at(-1) ?? {};
    if (seconds === undefined) return;
    this.#steps.observe(
      { step: step.name, outcome: failure ? "failed" : step.cached ? "cached" : step.status },
      seconds,
    );
  }

  watchWorker(budget: { used: Load; limit: Load }): void {
    for (const [name, help, read] of [
      ["steps", "Steps that run on this worker.", (load: Load) => load.steps],
      ["memory_bytes", "The sum of their memory limits.", (load: Load) => load.memoryMb * 2 ** 20],
    ] as const) {
      const collect = (): void => {
        for (const kind of ["used", "limit"] as const) gauge.set({ kind }, read(budget[kind]));
      };
      const gauge = new Gauge({
        name: `nisaba_worker_${name}`,
        help,
        labelNames: ["kind"],
        registers: [this.registry],
        collect,
      });
    }
  }

  /** A queue that Temporal says nothing of has no value, since a 0 would make an autoscaler remove workers. */
  watchQueues(queues: Record<string, () => Promise<Backlog | undefined>>): void {
    const asking = new SharedWork<Backlog | undefined>();
    for (const [name, help, figure] of [
      ["backlog", "Tasks that wait in Temporal for a worker.", "tasks"],
      ["backlog_age_seconds", "How long the oldest of them has waited.", "seconds"],
    ] as const) {
      const read = async ([queue, ask]: [string, () => Promise<Backlog | undefined>]): Promise<void> => {
        const backlog = await asking.run(queue, ask).catch(() => undefined);
        if (backlog) gauge.set({ queue }, backlog[figure]);
        else gauge.remove({ queue });
      };
      const collect = async (): Promise<void> => void (await Promise.all(Object.entries(queues).map(read)));
      const gauge: Gauge = new Gauge({
        name: `nisaba_queue_${name}`,
        help,
        labelNames: ["queue"],
        registers: [this.registry],
        collect,
      });
    }
  }

  #counter(name: string, help: string, labelNames: string[]): Counter {
    return new Counter({ name: `nisaba_${name}`, help, labelNames, registers: [this.registry] });
  }

  #histogram(name: string, help: string, labelNames: string[], buckets: number[]): Histogram {
    return new Histogram({ name: `nisaba_${name}`, help, labelNames, buckets, registers: [this.registry] });
  }
}
