import type { StepFailureType } from "../../../../schemas/jobs.ts";
import type { StepTask } from "../../../../schemas/step.ts";
import type { Collected } from "../../../hand-off/collect.ts";
import type { StepRun } from "../../runner.ts";

// What a worker and the container beside a step say to each other: a line of JSON each way, on the container's standard
// input and output. So the container listens on no port that the step could reach, and no secret is in the pod's spec.

/** Where that container has the pod's volume. The step sees only `in` and `out`, in the volume's `STEP_FOLDER`. */
export const WORK = "/work";
export const STEP_FOLDER = "step";

export interface StoreAccess {
  store: string;
  environment: Record<string, string>;
  /** Certificate authorities, as PEM. */
  certificates?: string;
}

export interface Transfer extends StoreAccess {
  /** An empty input has no digest. */
  inputs: Record<string, { digest?: string } & Omit<StepRun["inputs"][string], "tree">>;
}

export interface Orders {
  /** Fills `in`. `certificates` are also the step's if it has a network. */
  stage(order: Transfer & { task: StepTask; network?: boolean }): Promise<void>;
  /** Fails when `out` outgrows the limit, and returns when `finish` is asked for. */
  guard(order: { outputMb: number }): Promise<void>;
  /** Takes `out` away from the step, and gives the step's report. */
  finish(order: object): Promise<string | undefined>;
  /** Stores the output, unless a file of it is refused. `known` is what a `PinOwner` knows, before and after. */
  upload(
    order: Transfer & { owner: string; known: string[] },
  ): Promise<{ digest?: string; known: string[]; refused: Collected["refused"] }>;
}

export interface Request {
  id: number;
  name: keyof Orders;
  order: never;
}

export interface Reply {
  id: number;
  value?: unknown;
  failure?: { type: StepFailureType; message: string; lost?: string };
}
