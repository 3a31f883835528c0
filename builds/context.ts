import type { Client } from "@temporalio/client";
import type { Logger } from "pino";
import type { StepDeclaration } from "../schemas/step.ts";
import type { Store } from "../store/index.ts";
import type { BuildControl } from "./control.ts";
import type { Dispatcher } from "./dispatcher.ts";
import type { BuildList } from "./list.ts";
import type { Places } from "./places.ts";
import type { Repositories } from "./repositories.ts";

/** What is counted of builds. */
export interface BuildMetrics {
  accepted: { inc(labels: { trigger: string }): void };
  active: { set(builds: number): void };
  builds: { observe(labels: { status: string }, seconds: number): void };
}

/** What a service starts, retries, cancels and reads builds with. */
export interface BuildContext {
  settings: { allowPrivateHosts: readonly string[]; sendsNotices?: boolean };
  store: Store;
  client: Client;
  steps: readonly StepDeclaration[];
  control: BuildControl;
  dispatcher: Dispatcher;
  repositories: Repositories;
  places: Places;
  list: BuildList;
  taskQueue: string;
  metrics: BuildMetrics;
  logger: Logger;
}
