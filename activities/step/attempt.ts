import type { Diagnostic } from "../../schemas/diagnostic.ts";
import type { StepJob, StepResult } from "../../schemas/jobs.ts";
import { SOURCE_STEP } from "../../schemas/step.ts";
import type { PinOwner } from "../../store/artifacts.ts";
import { encodeTree, type Tree, treeBytes, treeDigest } from "../../store/tree.ts";
import { isPassable, NOT_PUBLISHED, passOver } from "../../support/keep-going.ts";
import { needsHost } from "../../support/sources.ts";
import { listingsOf } from "../hand-off/tasks.ts";
import { describeViolation } from "../hand-off/violation.ts";
import { LocalRunner } from "../runners/local.ts";
import type { Runner, StepEnding, StepRun } from "../runners/runner.ts";
import { type CacheEntry, type KeyParts, StepCache } from "./cache.ts";
import { execute } from "./execute.ts";
import { StepFailure } from "./failure.ts";
import { withFrames } from "./frames.ts";
import { blameInputs, givenTo, type Inputs, selectInputs } from "./inputs.ts";
import { type Journal, seconds } from "./journal.ts";
import { StepMemory, withoutNotes } from "./memory.ts";
import { inspectFetched } from "./repository.ts";
import type { StepServices } from "./services.ts";

export interface AttemptContext {
  job: StepJob;
  journal: Journal;
  secrets: Record<string, string>;
  pinOwner: PinOwner;
  signal: AbortSignal;
}

/** One try at a step: take its result from the cache, or run it, check its hand-off, and store it. */
export class StepAttempt {
  #repository: StepResult["repository"];

  constructor(
    private readonly services: StepServices,
    private readonly context: AttemptContext,
  ) {}

  async perform(): Promise<{ output: string; cached: boolean; repository: StepResult["repository"] }> {
    const { store, runner, catalogue } = this.services;
    const { job, journal, pinOwner, secrets } = this.context;
    const { declaration, task, mustRun } = job;
    const [inputs] = await Promise.all([selectInputs(store.artifacts, job), store.builds.saveJob(job)]);
    for (const [name, tree] of Object.entries(inputs)) {
      journal.detail.inputs[name] = { digest: treeDigest(tree), files: tree.size, bytes: treeBytes(tree) };
    }
    const fetchesTree = declaration.name === SOURCE_STEP && job.source.kind === "tree" && !declaration.custom;
    const parts: KeyParts = {
      image: await runner.identity(declaration),
      checks: catalogue.checksHash,
      // A secret can change a result, as a token adds the answers to exercises. Its value stays out of the store.
      params: {
        ...task.params,
        style: task.book?.style,
        command: declaration.custom?.command,
        secrets: Object.keys(secrets),
        ...(fetchesTree && { source: job.source }),
      },
      inputs: Object.fromEntries(Object.entries(journal.detail.inputs).map(([name, { digest }]) => [name, digest])),
    };
    const cache = new StepCache(store, job, parts);
    const cacheable = declaration.cache !== false || fetchesTree;

    const entry = mustRun ? undefined : ((await this.#earlierResult()) ?? (cacheable ? await cache.read() : undefined));
    if (entry && (await this.#isWhole(entry.output))) {
      void runner.release(job.build, job.record.key);
      if (declaration.name === SOURCE_STEP) await this.#inspect(await store.artifacts.tree(entry.output), true);
      else journal.report(entry.diagnostics);
      journal.log.write("The result was taken from the cache.\n");
      this.#verdict(true);
      return { output: entry.output, cached: true, repository: this.#repository };
    }

    journal.detail.step.cacheMiss = mustRun ?? (cacheable ? await cache.explainMiss(inputs) : "It always runs.");
    // After a loss, what was seen in the store before may be gone.
    if (mustRun) pinOwner.known.clear();
    if (mustRun || journal.detail.attempts.length > 1) pinOwner.here.clear();
    const memory = fetchesTree ? undefined : this.#memory(parts);
    const output = await this.#run(inputs, memory).catch((error) => blameInputs(store.artifacts, job, error));
    if (cacheable) await cache.write({ output, diagnostics: journal.detail.diagnostics });
    return { output, cached: false, repository: this.#repository };
  }

  /** Damage to a result shows when a later step reads it. One that only a person will read must be checked here. */
  async #isWhole(output: string): Promise<boolean> {
    const { artifacts } = this.services.store;
    const { job, pinOwner } = this.context;
    if (!(await artifacts.hold(output, pinOwner))) return false;
    return !(job.declaration.delivers || job.keepOutput) || artifacts.verify(output, pinOwner);
  }

  async #earlierResult(): Promise<CacheEntry | undefined> {
    const { reuseFrom, record } = this.context.job;
    const earlier = reuseFrom ? await this.services.store.builds.detail(reuseFrom, record.key) : undefined;
    return earlier?.step.output ? { output: earlier.step.output, diagnostics: earlier.diagnostics } : undefined;
  }

  /** Somebody else's program knows nothing of a memory, and one on this worker's disk is of no use to a pod. */
  #memory(parts: KeyParts): StepMemory | undefined {
    const { job, secrets } = this.context;
    const { reuses, custom } = job.declaration;
    const isInReach = reuses?.shared || this.#runner() instanceof LocalRunner;
    if (!reuses || !isInReach || custom?.image || custom?.command) return undefined;
    return new StepMemory(this.services.store, reuses, job, parts, secrets);
  }

  /** Gives the digest of the output, which is in the store by then. */
  async #run(inputs: Inputs, memory: StepMemory | undefined): Promise<string> {
    const { job, journal, pinOwner } = this.context;
    const recalled = await memory?.recall(pinOwner, Boolean(job.mustRun));
    const { tree: written, refused } = await this.#execute(inputs, recalled);
    const tree = memory ? withoutNotes(written) : written;
    await this.#handOff(inputs, { tree, refused }, recalled?.earlier?.tree);
    const output = await this.services.store.artifacts.save(tree, pinOwner);
    await memory?.keep(written, pinOwner);
    journal.detail.step.memory = memory?.stored;
    return output;
  }

  async #execute(inputs: Inputs, recalled: StepRun["inputs"] = {}): Promise<NonNullable<StepEnding["output"]>> {
    const { store, budget, threads, stepOutputMb: outputMb } = this.services;
    const { job, journal, secrets, pinOwner, signal } = this.context;
    const { name, network, custom, timeoutSeconds } = job.declaration;
    const { memoryMb } = journal.attempt;
    const release = await budget.acquire(memoryMb, signal);
    try {
      const runner = this.#runner();
      const userHome = runner !== this.services.runner;
      const spec = { build: job.build, key: job.record.key, name, network, custom, memoryMb, userHome };
      // Only this worker's usual runner has anything to start ahead.
      const next = userHome ? [] : job.next.map((step) => ({ ...step, build: job.build }));
      journal.detail.step.runner = runner.name;
      journal.announce();
      const { task, inputs: given } = givenTo(job, inputs);
      const run = {
        spec,
        task,
        inputs: { ...given, ...recalled },
        secrets,
        timeoutSeconds,
        outputMb,
        next,
        pinOwner,
        signal,
      };
      const { report, output } = await execute(runner, run, { artifacts: store.artifacts, threads }, journal.log);
      const { peakMemoryMb, workSeconds, reused } = report;
      Object.assign(journal.detail.step, { peakMemoryMb, workSeconds, reused });
      this.#reportOfBook(await withFrames(store.artifacts, job.repository, report.diagnostics));
      this.#stopOnErrors("BookError");
      return output ?? { tree: new Map(), refused: [] };
    } finally {
      release();
    }
  }

  /** A fetch that needs the user's SSH keys or files runs on the user's own machine. */
  #runner(): Runner {
    const { declaration, source } = this.context.job;
    const onHost = declaration.name === SOURCE_STEP && source.kind === "git" && source.trusted && needsHost(source.url);
    return onHost ? this.services.hostRunner : this.services.runner;
  }

  async #handOff(inputs: Inputs, { tree, refused }: NonNullable<StepEnding["output"]>, earlier?: Tree): Promise<void> {
    const { job, journal } = this.context;
    const { name } = job.declaration;
    const began = performance.now();
    const violations = refused.length
      ? refused.map(({ file, reason }) => describeViolation(name, file, "plain-files", { message: reason }))
      : await this.#violations(inputs, tree, earlier);
    journal.report(violations.map((one) => ({ ...one, message: journal.log.redact(one.message) })));
    this.#verdict(violations.length === 0);
    this.#stopOnErrors("InvalidHandOff");
    if (name === SOURCE_STEP) await this.#inspect(tree, !job.mustRun);
    journal.detail.step.checkSeconds = seconds(began);
  }

  /** The rules read the output and the inputs from this worker's cache, wherever the step ran. */
  async #violations(inputs: Inputs, output: Tree, earlier?: Tree): Promise<Diagnostic[]> {
    const { store, threads } = this.services;
    const { job, signal, pinOwner } = this.context;
    if (!(this.#runner() instanceof LocalRunner))
      for (const tree of Object.values(inputs)) await store.artifacts.bring(tree);
    await store.artifacts.bring(new Map([...output].filter(([, { hash }]) => !pinOwner.here.has(hash))));
    for (const { hash } of output.values()) pinOwner.here.add(hash);
    const blobs = store.artifacts.cache.folder;
    return threads.run(
      "checkOutput",
      {
        declaration: job.declaration,
        book: job.task.book?.slug,
        output: encodeTree(output),
        earlier: earlier && encodeTree(earlier),
        inputs: listingsOf(inputs),
        blobs,
      },
      signal,
    );
  }

  async #inspect(tree: Tree, useCache: boolean): Promise<void> {
    const { journal, signal } = this.context;
    const { diagnostics, facts, commit } = await inspectFetched(this.services, tree, { useCache, signal });
    journal.detail.commit = commit;
    this.#reportOfBook(diagnostics);
    this.#verdict(!journal.detail.step.errors);
    this.#stopOnErrors("BookError");
    this.#repository = facts && { facts, commit };
  }

  #reportOfBook(diagnostics: Diagnostic[]): void {
    const { job, journal } = this.context;
    const { keepGoing, withholdBroken } = job.task.params;
    journal.report(keepGoing ? passOver(diagnostics) : diagnostics);
    if (withholdBroken && diagnostics.some(isPassable)) journal.report([NOT_PUBLISHED]);
  }

  #verdict(passed: boolean): void {
    const { name, outputs } = this.context.job.declaration;
    const rules = [
      "declared-outputs",
      ...outputs.flatMap((output) => output.rules ?? []),
      ...(name === SOURCE_STEP ? ["validate"] : []),
    ];
    this.context.journal.detail.handOff = { passed, rules: [...new Set(rules)] };
  }

  #stopOnErrors(type: "BookError" | "InvalidHandOff"): void {
    const [first, ...others] = this.context.journal.detail.diagnostics.filter(({ severity }) => severity === "error");
    if (!first) return;
    const place = type === "BookError" && first.file ? `${first.file}${first.line ? `:${first.line}` : ""}: ` : "";
    const more = others.length > 0 ? ` (and ${others.length} more)` : "";
    throw new StepFailure(type, `${place}${first.message}${more}`);
  }
}
