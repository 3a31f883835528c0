import type { Diagnostic } from "../../schemas/diagnostic.ts";
import type { StepJob } from "../../schemas/jobs.ts";
import { sha256 } from "../../store/disk.ts";
import type { Store } from "../../store/index.ts";
import { getJson } from "../../store/objects.ts";
import { changedPaths } from "../../store/tree.ts";
import { type Inputs, selectInputs } from "./inputs.ts";

/** Everything that a step's result depends on. */
export interface KeyParts {
  image: string;
  checks: string;
  params: Record<string, unknown>;
  /** The digest of each input's files. */
  inputs: Record<string, string>;
}

export interface CacheEntry {
  output: string;
  /** Warnings, which a build shows whether the step ran or not. */
  diagnostics: Diagnostic[];
}

interface LastRun {
  parts: KeyParts;
  sources: StepJob["inputs"];
}

/** One step's place in the cache. */
export class StepCache {
  readonly #entryKey: string;
  readonly #lastRunKey: string;

  constructor(
    private readonly store: Store,
    private readonly job: StepJob,
    private readonly parts: KeyParts,
  ) {
    const source = job.source.kind === "git" ? job.source.url : job.source.name;
    this.#entryKey = `cache/${sha256(JSON.stringify([job.record.key, job.declaration.outputs, parts]))}.json`;
    this.#lastRunKey = `last-runs/${sha256(`${source} ${job.record.key}`)}.json`;
  }

  read(): Promise<CacheEntry | undefined> {
    return getJson(this.store.objects, this.#entryKey);
  }

  /** Only for an output whose hand-off has passed, and whose files are in the store. */
  async write(entry: CacheEntry): Promise<void> {
    const { objects } = this.store;
    const lastRun: LastRun = { parts: this.parts, sources: this.job.inputs };
    await Promise.all([
      objects.put(this.#entryKey, JSON.stringify(entry)),
      objects.put(this.#lastRunKey, JSON.stringify(lastRun)),
    ]);
  }

  /** What has changed since the step last ran for this repository. */
  async explainMiss(inputs: Inputs): Promise<string> {
    const last = await getJson<LastRun>(this.store.objects, this.#lastRunKey);
    if (!last) return "It had not run for this repository.";
    const reasons: string[] = [];
    if (last.parts.image !== this.parts.image) reasons.push("Its image or runner changed.");
    else if (last.parts.checks !== this.parts.checks) reasons.push("The hand-off checks changed.");
    for (const name of differing(last.parts.params, this.parts.params)) reasons.push(`The parameter ${name} changed.`);
    const before = await selectInputs(this.store.artifacts, { ...this.job, inputs: last.sources }).catch(
      () => undefined,
    );
    for (const name of differing(last.parts.inputs, this.parts.inputs)) {
      const paths = before ? changedPaths(before[name] ?? new Map(), inputs[name] ?? new Map()) : [];
      const more = paths.length > 3 ? ` and ${paths.length - 3} more` : "";
      reasons.push(`The input ${name} changed${paths.length > 0 ? `: ${paths.slice(0, 3).join(", ")}${more}` : ""}.`);
    }
    return reasons.join(" ") || "Its earlier result is no longer in the store.";
  }
}

function differing(before: Record<string, unknown>, after: Record<string, unknown>): string[] {
  return Object.keys({ ...before, ...after }).filter(
    (name) => JSON.stringify(before[name]) !== JSON.stringify(after[name]),
  );
}
