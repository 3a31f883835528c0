import type { RunnerName } from "../../schemas/runners.ts";
import type { CustomStep, StepTask } from "../../schemas/step.ts";
import type { Artifacts, PinOwner } from "../../store/artifacts.ts";
import type { Tree } from "../../store/tree.ts";
import type { Collected } from "../hand-off/collect.ts";
import type { CheckThreads } from "../hand-off/threads.ts";

/** What must be known to start a step's container, which may be done before its inputs exist. */
export interface ProcessSpec {
  build: string;
  key: string;
  name: string;
  memoryMb: number;
  /** For a pod, whose deadline is set when it is made. */
  timeoutSeconds?: number;
  /** Another step comes before it, so only what is as slow to start as a pod is worth starting yet. */
  isLater?: boolean;
  network?: boolean;
  custom?: CustomStep;
  /** Lets the process runner use the user's home folder, with its SSH keys and git settings. */
  userHome?: boolean;
}

/** One run of a step. It names files only by their digests, so the runner need not share a disk with the worker. */
export interface StepRun {
  spec: ProcessSpec;
  task: StepTask;
  /** Of an input that is `namesOnly`, the step gets a list, and no files `but` those that match these globs. */
  inputs: Record<string, { tree: Tree; namesOnly?: boolean; but?: string[]; digests?: boolean }>;
  secrets: Record<string, string>;
  timeoutSeconds: number;
  outputMb: number;
  /** The steps that may follow, whose containers can be started once this one's inputs are in place. */
  next: ProcessSpec[];
  /** For whatever the runner puts into the store. */
  pinOwner: PinOwner;
  log(chunk: Buffer | string): void;
  signal: AbortSignal;
}

export interface Exit {
  status: number;
  outOfMemory: boolean;
}

export interface StepEnding extends Exit {
  /** The text of the step's report, if it wrote one. */
  report?: string;
  /** Only after the status 0. Its blobs are in the worker's cache or in the store, and nothing has checked them yet. */
  output?: Pick<Collected, "refused"> & { tree: Tree };
}

/** What a runner may use of its worker. */
export interface RunnerTools {
  artifacts: Artifacts;
  threads: CheckThreads;
}

/** Runs steps: the digests of the inputs go in, and those of the output come out. */
export interface Runner {
  readonly name: RunnerName;
  /** Stands for the step's code in its cache key. */
  identity(step: { name: string; custom?: CustomStep }): Promise<string>;
  /** Returns when the step has ended, however badly, and throws if it could not be run. It leaves nothing behind. */
  run(run: StepRun, tools: RunnerTools): Promise<StepEnding>;
  /** Starts a step's container ahead of its run. */
  warm(spec: ProcessSpec): void;
  /** Keeps containers ready for a build like this one, which has ended. */
  expectAnother?(build: string, withinMs: number): void;
  /** Removes what was started ahead for a build's steps, or for one of them. */
  release(build: string, key?: string): Promise<void>;
  /** Throws if whatever runs the steps does not answer. */
  ping(): Promise<void>;
  /** Removes what ended workers left behind. It never fails. */
  reap(): Promise<void>;
  close(): Promise<void>;
}

export function treesOf(inputs: StepRun["inputs"]): Record<string, Tree> {
  return Object.fromEntries(Object.entries(inputs).map(([name, { tree }]) => [name, tree]));
}
