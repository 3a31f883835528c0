// Records a history of each way that the workflows can go, for test/compatibility/replay.test.ts:
//   npm run build && TEMPORAL_ADDRESS=127.0.0.1:7233 npx tsx scripts/record-histories.ts LABEL
// Run it when workflow code has changed, with a new label. Earlier histories stay, since they must go on replaying.
// Temporal and the workflows are the real ones. The activities are scripted, so that rare paths are taken too.
import { randomUUID } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { ApplicationFailure, Context } from "@temporalio/activity";
import { Client, type WorkflowHandle } from "@temporalio/client";
import { historyToJSON } from "@temporalio/common/lib/proto-utils";
import { DefaultLogger, NativeConnection, Runtime, Worker } from "@temporalio/worker";
import { Catalogue } from "../activities/images/catalogue.ts";
import { BuildControl } from "../builds/control.ts";
import type { AlertActivities } from "../schemas/alert.ts";
import type { BuildRequest } from "../schemas/build.ts";
import type {
  ApprovedActivities,
  BuildActivities,
  BuildJob,
  ServiceActivities,
  StepJob,
  UpgradeActivities,
} from "../schemas/jobs.ts";
import type { RebuildActivities } from "../schemas/rebuild.ts";
import type { PlaceActivities } from "../schemas/release.ts";
import type { ReviewActivities } from "../schemas/review.ts";
import { notifyWorkflowId, reviewStart, workflowId } from "../schemas/workflow-ids.ts";
import { declaredSteps } from "../service/steps.ts";
import type { Store } from "../store/index.ts";
import { assetPath } from "../support/assets.ts";

const [label] = process.argv.slice(2);
if (!label) throw new Error("Give a label for the files' names, such as the version.");
const run = randomUUID().slice(0, 8);
const taskQueue = `histories-${run}`;
const [COMMIT, TREE, TIME] = ["c".repeat(40), "0".repeat(64), "2024-05-17T09:30:00+00:00"];

Runtime.install({ logger: new DefaultLogger("ERROR") });
const connection = await NativeConnection.connect({ address: process.env.TEMPORAL_ADDRESS });
const client = new Client({ connection, identity: "server" });
const control = new BuildControl({
  client,
  store: {} as Store,
  steps: declaredSteps(new Catalogue(), {}),
  params: {
    exercisesUrl: "https://example.org",
    pageUrl: "https://example.org",
    allowRecipes: false,
    allowPrivateHosts: [],
  },
  taskQueue,
  limits: { attempts: 2, heartbeatSeconds: 5 },
});

function jobFor(scenario: string, more: Partial<BuildRequest> = {}): BuildJob {
  const source = { kind: "git", url: "https://example.org/book.git", ref: "main", commit: COMMIT } as const;
  return control.job(
    { source, formats: ["web"], books: ["a"], stopAt: "assemble", ...more },
    { id: `${scenario}-${run}`, trigger: "api" },
  );
}

function pushFor(scenario: string, more: Partial<BuildRequest> = {}): BuildJob {
  const job = jobFor(scenario, more);
  const status = { forge: "github", apiUrl: "https://example.org", repository: "press/book" } as const;
  job.record.audience = {
    link: "https://example.org",
    status,
    callback: { host: "example.org", givenWith: job.record.id },
  };
  return { ...job, push: { commit: COMMIT, askedAt: TIME } };
}

let isHanging = (): void => undefined;
const hanging = new Promise<void>((resolve) => {
  isHanging = resolve;
});
let lost = false;
let comments = 0;
const rebuilt = ["first", "second", "third"];
const troubles = [
  ApplicationFailure.retryable("The network is down.", "Machinery"),
  ApplicationFailure.nonRetryable("The engine is down.", "WorkerUnwell", 0),
];

async function misbehave({ build, record: { key }, nisabaVersion }: StepJob): Promise<void> {
  if (build.startsWith("upgraded") && key === "assemble:a" && nisabaVersion !== "2")
    throw ApplicationFailure.nonRetryable("The worker has another version.", "OtherVersion");
  if (build.startsWith("superseded") && key === "assemble:a") {
    isHanging();
    for (const context = Context.current(); ; await context.sleep(100)) context.heartbeat();
  }
  if (build.startsWith("unwell") && key === "assemble:a" && troubles.length > 0) throw troubles.shift();
  if (!build.startsWith("faults")) return;
  if (key === "assemble:b") throw ApplicationFailure.nonRetryable("The book is wrong.", "BookError");
  if (key !== "assemble:a") return;
  if (!lost && Context.current().info.attempt === 1)
    throw ApplicationFailure.retryable("The engine is down.", "Machinery");
  if (lost) return;
  lost = true;
  throw ApplicationFailure.nonRetryable("A file is lost.", "LostArtifact", "f".repeat(64));
}

const activities: BuildActivities &
  ServiceActivities &
  ApprovedActivities &
  PlaceActivities &
  ReviewActivities &
  RebuildActivities &
  UpgradeActivities &
  AlertActivities = {
  async runStep(job) {
    await misbehave(job);
    const books = ["a", "b"].map((slug) => ({ slug, style: "default", linksTo: [] }));
    const fetched = {
      commit: { commit: COMMIT, version: "ccccccc", date: TIME },
      facts: { books, embedsExercises: false },
    };
    const { key } = job.record;
    return {
      record: {
        ...job.record,
        status: "completed",
        attempts: 1,
        output: key === "fetch-metadata" ? "f".repeat(64) : TREE,
      },
      nisabaVersion: job.nisabaVersion,
      repository: key === "fetch" ? fetched : undefined,
      workerQueue: job.build.startsWith("faults") && key === "fetch" ? `${taskQueue}.gone` : taskQueue,
    };
  },
  renewBuild: async (job) => ({ ...job, record: { ...job.record, nisabaVersion: "2" } }),
  openRebuild: async () => undefined,
  advanceRebuild: async (_running, room) => rebuilt.splice(0, room).map((name) => jobFor(name)),
  closeRebuild: async () => undefined,
  saveBuild: async () => undefined,
  async prepareChange({ action }) {
    if (action === "promote") return { status: "waiting", message: "It waits." };
    return action === "reject" ? { status: "done", message: "Rejected." } : undefined;
  },
  switchPlace: async () => ({ status: "live", message: "Live." }),
  saveOutcome: async () => undefined,
  async rankPush({ id }) {
    const supersedes = id.startsWith("push") ? [`superseded-${run}`, "gone"] : [];
    const rank = id.startsWith("overtaken") ? { supersedes: [], supersededBy: "newer" } : { supersedes };
    await client.workflow.getHandle(workflowId(id)).signal("rank", rank);
    return { supersedes: [], answerFollows: true };
  },
  reportStatus: async () => undefined,
  updateComment: async () => (++comments === 1 ? "waiting" : "done"),
  composeAlert: async () => ({
    alert: { id: "1", event: "failure", headline: "The build failed", about: "press/book main", facts: [] },
    recipients: ["chat", "mail"],
  }),
  sendAlert: async () => undefined,
  callBack: async () => undefined,
  listUnpublished: async () => ({
    entries: ["a", "none"].map((book) => ({ repository: "press/book", commit: COMMIT, books: [book] })),
    atOnce: 1,
    next: 100,
  }),
  prepareApproved: async ({ books }) => jobFor(`approved-${books}`, { books }),
};

async function keep(name: string, handle: WorkflowHandle): Promise<void> {
  await handle.result().catch(() => undefined);
  const history = JSON.parse(historyToJSON(await handle.fetchHistory()), (key, value) =>
    key === "stackTrace" ? undefined : value,
  );
  mkdirSync(assetPath("test/compatibility/histories"), { recursive: true });
  writeFileSync(assetPath(`test/compatibility/histories/${label}-${name}.json`), `${JSON.stringify(history)}\n`, {
    flag: "wx",
  });
}

async function record(name: string, job: BuildJob): Promise<void> {
  await control.startWorkflow(job);
  await keep(name, client.workflow.getHandle(workflowId(job.record.id)));
}

const worker = await Worker.create({
  connection,
  taskQueue,
  identity: "worker",
  workflowBundle: { codePath: assetPath("dist/workflows.cjs") },
  activities: {
    ...activities,
    listUnpublished: (from: number) => (from > 0 ? { entries: [], atOnce: 1 } : activities.listUnpublished(from)),
  },
});
await worker.runUntil(async () => {
  const superseded = record("superseded", pushFor("superseded"));
  await hanging;
  await record(
    "push",
    pushFor("push", { stopAt: undefined, formats: ["web", "site"], publish: { to: "s3://books", askedAt: TIME } }),
  );
  await superseded;
  await keep("notify", client.workflow.getHandle(notifyWorkflowId(`push-${run}`)));
  await record("overtaken", pushFor("overtaken"));
  await record("faults", jobFor("faults", { books: undefined }));
  await record("unwell", jobFor("unwell"));
  await record("upgraded", jobFor("upgraded"));
  const order = { id: run, by: "ada", atOnce: 2 };
  await keep(
    "rebuild",
    await client.workflow.start("rebuild", { taskQueue, workflowId: `rebuild-${run}`, args: [order] }),
  );
  const changes = ["rollback", "reject"].map((action) => ({
    id: action,
    place: "/books",
    book: "a",
    action,
    by: "ada",
  }));
  const place = { taskQueue, workflowId: `place-${run}`, args: [changes.slice(1)], signalArgs: [changes[0]] };
  await keep("place", await client.workflow.signalWithStart("place", { ...place, signal: "change" }));
  const proposal = { ...place, workflowId: `proposal-${run}`, args: [[{ ...changes[0], action: "promote" }]] };
  await keep("proposal", await client.workflow.start("place", proposal));
  await keep("review", await client.workflow.signalWithStart("review", reviewStart(taskQueue, run)));
  await keep(
    "alert",
    await client.workflow.start("alert", { taskQueue, workflowId: `alert-${run}`, args: [{ build: "1" }] }),
  );
  const push = {
    taskQueue,
    workflowId: `ref-${run}`,
    signalArgs: [{ id: "1", push: { commit: COMMIT, askedAt: TIME } }],
  };
  const ref = await client.workflow.signalWithStart("ref", { ...push, signal: "push" });
  while (
    !(await ref.fetchHistory()).events?.some((event) => event.signalExternalWorkflowExecutionFailedEventAttributes)
  )
    await setTimeout(100);
  await ref.terminate();
  await keep("ref", ref);
  const { workflowId: id, firstExecutionRunId } = await client.workflow.start("publishApproved", {
    taskQueue,
    workflowId: `approved-${run}`,
  });
  await keep("approved", client.workflow.getHandle(id, firstExecutionRunId));
});
await connection.close();
