import type { BuildRecord, BuildRequest, Publication, StepRecord } from "./build.ts";
import type { Config } from "./config.ts";
import type { Revision } from "./revisions.ts";
import type { ApprovedEntry } from "./service-config.ts";
import type { Commit, RepositoryFacts, StepDeclaration, StepParams, StepTask } from "./step.ts";

// What passes between the workflow and its activities. Old histories hold these, so add only optional fields.

/** The argument of the workflow `build`. It holds the step graph, so a history replays whatever later releases declare. */
export interface BuildJob {
  record: BuildRecord;
  /** In an order in which each step follows those that it needs. */
  steps: StepDeclaration[];
  /** What the config changed in `steps`, from which another version of Nisaba can declare its own. */
  stepChanges?: Config["steps"];
  params: StepParams;
  /** The task queue of the steps, where it is not the workflow's own. */
  stepQueue?: string;
  limits: { attempts: number; heartbeatSeconds: number };
  /** For a retry: the steps whose results are taken from the build that it retries. */
  reuse?: string[];
  /** For a push, which supersedes the builds of earlier pushes to its ref. */
  push?: Revision;
}

export interface StepJob {
  build: string;
  record: StepRecord;
  declaration: StepDeclaration;
  task: StepTask;
  source: BuildRequest["source"];
  /** For each input, the outputs that it is drawn from. */
  inputs: Record<string, { tree: string; book: string | null }[]>;
  /** For the step publish. */
  publication?: Publication;
  /** The output of fetch, for code frames. */
  repository?: string;
  /** A service's worker of another version refuses the step. */
  nisabaVersion?: string;
  /** Why the cache must not be used. */
  mustRun?: string;
  /** Whether other workers get the step if the machinery fails this one. */
  triesElsewhere?: boolean;
  /** Whether the output will be copied out of the store, although the step delivers no format. */
  keepOutput?: boolean;
  /** The build whose result for this step is taken, if its files still exist. */
  reuseFrom?: string;
  /** The steps that can start when this one ends, whose containers may be started ahead. */
  next: {
    key: string;
    name: string;
    memoryMb: number;
    timeoutSeconds?: number;
    network?: boolean;
    isLater?: boolean;
  }[];
}

export interface StepResult {
  record: StepRecord;
  /** A task queue that only the worker which ran the step serves. It has the step's files. */
  workerQueue?: string;
  /** The worker's. */
  nisabaVersion?: string;
  /** From fetch. */
  repository?: { commit: Commit; facts: RepositoryFacts };
}

/**
 * The `type` of the failures that the activity `runStep` raises. Only `Machinery` is retried, and after
 * `WorkerUnwell` or `OtherVersion` the step goes to another worker.
 */
export type StepFailureType =
  "BookError" | "InvalidHandOff" | "Refused" | "LostArtifact" | "Machinery" | "WorkerUnwell" | "OtherVersion";

export interface BuildActivities {
  runStep(job: StepJob): Promise<StepResult>;
  saveBuild(record: BuildRecord): Promise<void>;
}

export interface UpgradeActivities {
  /** The same build, as the version of the worker that is asked would make it. */
  renewBuild(job: BuildJob): Promise<BuildJob>;
}

/** What the workflow `notify` tells a forge and a caller. */
export type Notice = Pick<BuildRecord, "id" | "status" | "request" | "audience" | "failure" | "supersededBy">;

export interface ServiceActivities {
  /** Enters a push among those to its ref. In the first release it gave the answer too, which old histories hold. */
  rankPush(
    record: BuildRecord,
    push: Revision,
  ): Promise<{ supersedes: string[]; supersededBy?: string; answerFollows?: boolean }>;
  reportStatus(notice: Notice): Promise<void>;
  callBack(notice: Notice): Promise<void>;
}

export interface ApprovedActivities {
  /** The next entries of the approved list that are not published, and where the list goes on. */
  listUnpublished(from: number): Promise<{ entries: ApprovedEntry[]; atOnce: number; next?: number }>;
  prepareApproved(entry: ApprovedEntry): Promise<BuildJob>;
}
