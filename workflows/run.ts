import { isCancellation } from "@temporalio/workflow";
import { UPLOAD } from "../schemas/ancillary-upload.ts";
import type { StepRecord } from "../schemas/build.ts";
import type { BuildJob, StepJob, StepResult } from "../schemas/jobs.ts";
import { METADATA_INPUT, PUBLISH } from "../schemas/publish.ts";
import { SOURCE_STEP } from "../schemas/step.ts";
import { type PlannedStep, withDependants } from "./graph.ts";
import { failureOf, lostTrees, StepActivity } from "./step-activity.ts";

/** How often a step's inputs are made again after the store lost them, before the store counts as broken. */
const MAX_REPAIRS = 3;

/** The steps of one build. Each starts as soon as its inputs exist, and a failure stops only what depends on it. */
export class Run {
  readonly #activity: StepActivity;
  readonly #records = new Map<string, StepRecord>();
  readonly #results = new Map<string, Promise<StepResult | undefined>>();
  readonly #started = new Set<string>();
  #plan: PlannedStep[] = [];

  constructor(
    private readonly job: BuildJob,
    isRenewed = false,
  ) {
    this.#activity = new StepActivity(job, isRenewed);
  }

  /** Whether the workers have been replaced by another version, with which the build must begin again. */
  get isOutdated(): boolean {
    return this.#activity.isOutdated;
  }

  records(): StepRecord[] {
    return [...this.#records.values()];
  }

  plan(steps: PlannedStep[]): void {
    this.#plan = steps;
    for (const step of steps) if (!this.#records.has(step.key)) this.#records.set(step.key, pending(step));
  }

  /** Gives nothing for a step that failed, was cancelled, or lacks an input. */
  result(step: PlannedStep): Promise<StepResult | undefined> {
    return this.#results.get(step.key) ?? this.#start(step, this.#whyItMustRun(step));
  }

  #start(step: PlannedStep, mustRun: string | undefined): Promise<StepResult | undefined> {
    const result = this.#execute(step, mustRun, MAX_REPAIRS).catch((error: unknown) => {
      this.#end(
        step,
        isCancellation(error)
          ? { status: "cancelled" }
          : { status: "failed", failure: failureOf(error, step.declaration.name) },
      );
      return undefined;
    });
    this.#results.set(step.key, result);
    return result;
  }

  async #execute(step: PlannedStep, mustRun: string | undefined, repairs: number): Promise<StepResult | undefined> {
    const waits = step.inputs.map(({ from }) => this.result(from));
    const trees = (await Promise.all(waits)).map((result) => result?.record.output);
    const nothingToPublish =
      step.declaration.name === PUBLISH && step.inputs.every(({ name }, at) => !trees[at] || name === METADATA_INPUT);
    if (nothingToPublish || this.#isWithheld(step) || step.inputs.some(({ optional }, at) => !trees[at] && !optional)) {
      this.#end(step, { status: "skipped" });
      return undefined;
    }
    this.#started.add(step.key);
    try {
      const result = await this.#activity.run({ ...this.#jobFor(step, trees), mustRun });
      this.#records.set(step.key, result.record);
      return result;
    } catch (error) {
      const lost = lostTrees(error);
      if (lost.length === 0 || repairs === 0) throw error;
      for (const [at, { from }] of step.inputs.entries()) {
        // Another step may have asked for the same repair already.
        if (!lost.includes(trees[at] ?? "") || this.#results.get(from.key) !== waits[at]) continue;
        this.#start(from, "Its output was missing from the store, or damaged.");
      }
      return this.#execute(step, mustRun, repairs - 1);
    }
  }

  /** A book with errors that were passed over stays unpublished, unless the config allows it. */
  #isWithheld({ declaration, book }: PlannedStep): boolean {
    const { params } = this.job;
    const isBroken = (record: StepRecord): boolean =>
      Boolean(record.passedOver) && [null, book?.slug].includes(record.book);
    return isPublishing(declaration) && params.withholdBroken === true && this.records().some(isBroken);
  }

  #end(step: PlannedStep, ending: Pick<StepRecord, "status" | "failure">): void {
    this.#records.set(step.key, { ...pending(step), ...ending });
  }

  #whyItMustRun({ declaration }: PlannedStep): string | undefined {
    const { noCache, startAt } = this.job.record.request;
    if (noCache) return "The cache was turned off.";
    if (startAt && withDependants(this.job.steps, [startAt]).has(declaration.name))
      return `The build starts at ${startAt}.`;
    return undefined;
  }

  #jobFor(step: PlannedStep, trees: (string | undefined)[]): StepJob {
    const { declaration, book } = step;
    const { record, params, reuse } = this.job;
    const inputs: StepJob["inputs"] = Object.fromEntries(Object.keys(declaration.inputs).map((name) => [name, []]));
    for (const [at, { name, from }] of step.inputs.entries()) {
      const tree = trees[at];
      if (tree) inputs[name]?.push({ tree, book: from.book?.slug ?? null });
    }
    const own = Object.fromEntries((declaration.params ?? []).map((name) => [name, params[name]]));
    return {
      build: record.id,
      record: pending(step),
      declaration,
      task: {
        step: declaration.name,
        book: book && { slug: book.slug, style: book.style },
        params: { ...own, ...declaration.custom?.params },
      },
      source: record.request.source,
      inputs,
      publication: isPublishing(declaration) ? record.request.publish : undefined,
      repository: this.#records.get(SOURCE_STEP)?.output,
      keepOutput: record.command?.keepSteps,
      reuseFrom: reuse?.includes(step.key) ? record.retryOf : undefined,
      next: this.#next(step).map(({ key, declaration: { name, memoryMb, timeoutSeconds, network }, isLater }) => ({
        key,
        name,
        memoryMb,
        timeoutSeconds,
        network,
        isLater,
      })),
    };
  }

  /** The steps that wait only for this one and others that have begun, and those that then follow. */
  #next(step: PlannedStep): (Pick<PlannedStep, "key" | "declaration"> & { isLater?: boolean })[] {
    const after = (keys: string[]): PlannedStep[] =>
      this.#plan
        .filter(({ inputs }) => inputs.some(({ from }) => keys.includes(from.key)))
        .filter(({ inputs }) => inputs.every(({ from }) => this.#started.has(from.key) || keys.includes(from.key)));
    const ready = after([step.key]);
    const later = after(ready.map(({ key }) => key)).map((one) => ({ ...one, isLater: true }));
    // While fetch runs there is no plan yet, but every build goes on with the first step that always runs.
    const likely =
      step.key === SOURCE_STEP
        ? this.job.steps.filter(({ name, onlyIf }) => name !== step.key && !onlyIf).slice(0, 1)
        : [];
    const next = [...ready, ...later, ...likely.map((declaration) => ({ key: declaration.name, declaration }))];
    return next.filter(({ declaration }) => !isPublishing(declaration) && !declaration.custom?.image);
  }
}

/** These steps run in the worker itself, and change what readers see. */
function isPublishing({ name }: PlannedStep["declaration"]): boolean {
  return name === PUBLISH || name === UPLOAD;
}

function pending({ key, declaration, book, inputs }: PlannedStep): StepRecord {
  const needs = [...new Set(inputs.map(({ from }) => from.key))];
  const name = declaration.name;
  return {
    key,
    name,
    book: book?.slug ?? null,
    needs,
    status: "pending",
    cached: false,
    attempts: 0,
    seconds: 0,
    runner: null,
  };
}
