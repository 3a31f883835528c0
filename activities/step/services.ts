import type { Client } from "@temporalio/client";
import type { Change, Outcome } from "../../schemas/release.ts";
import type { SecretName } from "../../schemas/step.ts";
import type { Store } from "../../store/index.ts";
import type { CheckThreads } from "../hand-off/threads.ts";
import type { Health } from "../health/health.ts";
import type { Catalogue } from "../images/catalogue.ts";
import type { Runner } from "../runners/runner.ts";
import type { Budget } from "./budget.ts";

/** What a worker runs steps with. */
export interface StepServices {
  store: Store;
  catalogue: Catalogue;
  runner: Runner;
  /** Runs a step as a process of this machine, whatever `runner` is. */
  hostRunner: Runner;
  threads: CheckThreads;
  budget: Budget;
  secrets: Partial<Record<SecretName, string>>;
  /** A step that runs out of memory gets twice as much, up to this. */
  stepMemoryCapMb: number;
  /** A running step whose output folder grows past this is killed. */
  stepOutputMb: number;
  /** How long containers are kept ready for the next push. */
  readyMinutes?: number;
  workerName: string;
  /** Overrules a build that allows code from its repository. */
  forbidRecipes?: boolean;
  /** Asks a place's workflow for a change, and waits for its outcome. */
  requestChange(client: Client, change: Change, cancelled: AbortSignal): Promise<Outcome>;
  /** Only where other workers could take over. */
  health?: Health;
  /** The task queue that only this worker serves. */
  workerQueue?: string;
}
