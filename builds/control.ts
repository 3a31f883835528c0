import { type Client, WorkflowNotFoundError } from "@temporalio/client";
import type { SearchAttributePair } from "@temporalio/common";
import { UPLOAD_STEP } from "../schemas/ancillary-upload.ts";
import type { BuildRecord, BuildRequest, StepRecord } from "../schemas/build.ts";
import type { BuildJob } from "../schemas/jobs.ts";
import { priorityOf } from "../schemas/priority.ts";
import { publishStep } from "../schemas/publish.ts";
import { SOURCE_STEP, type StepDeclaration, type StepParams } from "../schemas/step.ts";
import { workflowId } from "../schemas/workflow-ids.ts";
import { newBuildId } from "../store/builds.ts";
import type { Store } from "../store/index.ts";
import { UsageError } from "../support/errors.ts";
import { reserveBuildSpan } from "../support/tracing.ts";
import { VERSIONS } from "../support/versions.ts";
import { checkRequest, needsPrint, retryOf } from "./requests.ts";
import { attributesOf, isInvalidArgument, registerAttributes } from "./search-attributes.ts";

export { workflowId };

export interface ControlSetup {
  client: Client;
  store: Store;
  steps: StepDeclaration[];
  params: Omit<StepParams, "print" | "offline">;
  taskQueue: string;
  stepQueue?: string;
  limits: BuildJob["limits"];
  /** Of a service. A command's build has one worker, and needs neither. */
  nisabaVersion?: string;
  stepChanges?: BuildJob["stepChanges"];
}

export type Origin = Pick<BuildRecord, "trigger" | "command" | "caller" | "audience" | "job" | "defaultBranch"> & {
  id?: string;
};

const FETCH: StepRecord = {
  key: SOURCE_STEP,
  name: SOURCE_STEP,
  book: null,
  needs: [],
  status: "pending",
  cached: false,
  attempts: 0,
  seconds: 0,
  runner: null,
};

/** Starts builds, for the command line and the service alike. */
export class BuildControl {
  #searchable = false;

  constructor(private readonly setup: ControlSetup) {}

  /** From now on, builds can be found in Temporal by repository, ref, commit and trigger, if its server allows that. */
  async useSearchAttributes(): Promise<void> {
    this.#searchable = await registerAttributes(this.setup.client);
  }

  start(request: BuildRequest, origin: Origin): Promise<BuildRecord> {
    return this.#launch(this.job(request, origin));
  }

  /** A new build of the same commit, which takes over the results before the failed step, or before `from`. */
  retry(failed: BuildRecord, from: string | undefined, origin: Origin): Promise<BuildRecord> {
    return this.#launch(this.retryJob(failed, from, origin));
  }

  retryJob(failed: BuildRecord, from: string | undefined, origin: Origin): BuildJob {
    const { request, reuse } = retryOf(failed, from);
    const job = this.job(request, origin);
    // What another version made is of use only if the cache has it for this version's code too.
    const isSameVersion = failed.nisabaVersion === job.record.nisabaVersion;
    return { ...job, record: { ...job.record, retryOf: failed.id }, reuse: isSameVersion ? reuse : [] };
  }

  /** Another version's job, with this version's `steps`. Its parameters stay. */
  renew({ record, ...job }: BuildJob, steps: StepDeclaration[]): BuildJob {
    const own = new BuildControl({ ...this.setup, steps, params: { ...this.setup.params, ...job.params } });
    const renewed = own.job(record.request, record);
    return {
      ...job,
      record: { ...record, nisabaVersion: this.setup.nisabaVersion },
      steps: renewed.steps,
      params: renewed.params,
      reuse: [],
    };
  }

  /** The argument of the workflow `build`. */
  job(given: BuildRequest, { id = newBuildId(), ...origin }: Origin): BuildJob {
    const { steps: declared, stepQueue, limits, nisabaVersion, stepChanges } = this.setup;
    const steps = [...declared];
    const fork = given.source.kind === "git" && given.source.fork;
    if (fork && given.publish) throw new UsageError("A build of a fork cannot be published.");
    if (given.publish) steps.push(publishStep(declared));
    if (!fork && this.#uploadsAncillaries(given, origin)) steps.push(UPLOAD_STEP);
    const request = checkRequest(given, steps);
    const createdAt = new Date().toISOString();
    const record: BuildRecord = {
      formatVersion: VERSIONS.record,
      id,
      status: "running",
      request,
      ...origin,
      nisabaVersion,
      trace: reserveBuildSpan(),
      createdAt,
      steps: [FETCH],
    };
    const keepGoing = (request.keepGoing ?? this.setup.params.keepGoing) || undefined;
    const params = {
      ...this.setup.params,
      ...(fork && { allowRecipes: false }),
      print: needsPrint(request, steps),
      offline: request.offline ?? false,
      chapters: request.chapters,
      keepGoing,
      withholdBroken: (keepGoing && request.publish && this.setup.params.withholdBroken) || undefined,
    };
    return { record, steps, stepChanges, params, stepQueue, limits };
  }

  /** Ancillaries are made with the web archive. They are published with it, and otherwise may go up as drafts. */
  #uploadsAncillaries({ formats, publish, draftAncillaries }: BuildRequest, { command }: Origin): boolean {
    const service = this.setup.params.ancillaryService;
    if (draftAncillaries && !service) throw new UsageError("To upload drafts, set ancillaries.url in the config.");
    const drafts = draftAncillaries ?? (service?.drafts && !command && formats.includes("web"));
    return service !== undefined && Boolean(drafts || (publish && formats.includes("web")));
  }

  /** Temporal refuses an id that it still knows, also one whose workflow has ended. */
  async startWorkflow(job: BuildJob): Promise<void> {
    const { client, taskQueue } = this.setup;
    const { id, request } = job.record;
    const { source } = request;
    const staticSummary = `${source.kind === "git" ? source.url : source.name} ${source.ref ?? ""}`.trim().slice(-190);
    const options = { workflowId: workflowId(id), workflowIdReusePolicy: "REJECT_DUPLICATE" } as const;
    // If a command is killed, no worker ever takes its build up again.
    const workflowExecutionTimeout = job.record.command && "24h";
    const start = (typedSearchAttributes?: SearchAttributePair[]): Promise<unknown> =>
      client.workflow.start("build", {
        ...options,
        workflowExecutionTimeout,
        taskQueue,
        args: [job],
        priority: priorityOf(job.record),
        staticSummary,
        typedSearchAttributes,
      });
    if (!this.#searchable) return void (await start());
    // A server takes some seconds to hear of a new attribute.
    await start(attributesOf(job.record)).catch((error) =>
      isInvalidArgument(error) ? start() : Promise.reject(error),
    );
  }

  // The workflow comes first. It saves the record itself, so a crash between the two leaves no build that never ends.
  async #launch(job: BuildJob): Promise<BuildRecord> {
    await this.startWorkflow(job);
    await this.setup.store.builds.create(job.record);
    return job.record;
  }
}

/** Asks a build to stop, and says whether Temporal knew it as running. Its record says when it has stopped. */
export async function requestCancel(client: Client, id: string): Promise<boolean> {
  try {
    const handle = client.workflow.getHandle(workflowId(id));
    if ((await handle.describe()).status.name !== "RUNNING") return false;
    await handle.cancel();
    return true;
  } catch (error) {
    if (error instanceof WorkflowNotFoundError) return false;
    throw error;
  }
}
