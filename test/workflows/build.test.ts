import { randomUUID } from "node:crypto";
import { Context } from "@temporalio/activity";
import { ApplicationFailure } from "@temporalio/common";
import { TestWorkflowEnvironment } from "@temporalio/testing";
import { Worker } from "@temporalio/worker";
import { expect, type TestContext, test } from "vitest";
import { BuildControl } from "../../builds/control.ts";
import type { BuildRecord } from "../../schemas/build.ts";
import type { StepJob } from "../../schemas/jobs.ts";
import { assetPath } from "../../support/assets.ts";
import { need } from "../support/needs.ts";
import { quietenTemporal } from "../support/services/temporal.ts";

const step = (name: string, scope: string, from?: string, more = {}) => ({
  ...{ name, scope, outputs: [], timeoutSeconds: 60 },
  ...{ inputs: from ? { [from]: { from } } : {}, ...more },
});
const STEPS = [
  step("fetch", "repository"),
  step("bake", "book", "fetch"),
  step("site", "book", "bake", { delivers: { format: "site", folder: "site" } }),
];

type Fault = (job: StepJob, where: "own" | "shared", attempt: number) => ApplicationFailure | false | undefined;
const failure = (type: string, nonRetryable: boolean, ...details: unknown[]) =>
  ApplicationFailure.create({ type, message: type, nonRetryable, details, nextRetryDelay: 1 });

/** Runs the real workflow with steps that do nothing, unless `fault` fails them. Says which ran, and on which queue. */
async function run(context: TestContext, fault: Fault, { books = ["a"], attempts = 3 } = {}) {
  quietenTemporal();
  const address = need(context, "Temporal", process.env.NISABA_TEST_TEMPORAL);
  const environment = await TestWorkflowEnvironment.createFromExistingServer({ address });
  const [shared, own] = [randomUUID(), randomUUID()];
  const runs: string[] = [];
  let record: BuildRecord;
  const activities = {
    async saveBuild(saved: BuildRecord) {
      if (saved.status !== "running") record = saved;
    },
    async runStep(job: StepJob) {
      const { taskQueue, attempt } = Context.current().info;
      const where = taskQueue === own ? "own" : "shared";
      runs.push(`${job.record.key} ${where}${job.mustRun ? " anew" : ""}`);
      const failed = fault(job, where, attempt);
      if (failed) throw failed;
      const facts = { books: books.map((slug) => ({ slug, style: "default", linksTo: [] })) };
      const done = { ...job.record, status: "completed", output: job.record.key };
      return { record: done, workerQueue: own, repository: job.record.key === "fetch" ? { facts } : undefined };
    },
  };
  const common = { connection: environment.nativeConnection, activities };
  const workflowBundle = { codePath: assetPath("dist/workflows.cjs") };
  const first = await Worker.create({ ...common, taskQueue: shared, workflowBundle });
  const second = await Worker.create({ ...common, taskQueue: own });
  const control = new BuildControl({ steps: STEPS, params: {}, limits: { attempts, heartbeatSeconds: 60 } });
  const job = control.job({ source: { kind: "tree", name: "book", tree: "" }, formats: ["site"] }, { trigger: "api" });
  const built = environment.client.workflow.execute("build", { workflowId: shared, taskQueue: shared, args: [job] });
  await first.runUntil(second.runUntil(built.catch(() => undefined)));
  await environment.teardown();
  return { runs, record, statuses: Object.fromEntries(record.steps.map(({ key, status }) => [key, status])) };
}

test("a step gets one attempt on the worker that has its files, and the rest on any", async (context) => {
  const { runs, record } = await run(
    context,
    ({ record }, where) => record.name === "bake" && where === "own" && failure("Machinery", false),
  );
  expect(runs).toEqual(["fetch shared", "bake:a own", "bake:a shared", "site:a own"]);
  expect(record.status).toBe("completed");
});

test("the attempts on both queues add up to the limit", async (context) => {
  const { runs, record, statuses } = await run(
    context,
    ({ record }) => record.name === "bake" && failure("Machinery", false),
  );
  expect(runs.slice(1)).toEqual(["bake:a own", "bake:a shared", "bake:a shared"]);
  expect([record.failure?.kind, statuses["site:a"]]).toEqual(["machinery", "skipped"]);
});

test("a step that an unwell worker gives back loses no attempt", async (context) => {
  let refusals = 4;
  const fault: Fault = ({ record }) => record.name === "bake" && refusals-- > 0 && failure("WorkerUnwell", true, 0);
  expect((await run(context, fault, { attempts: 1 })).record.status).toBe("completed");
});

test("workers that give a step back again and again do not keep a build going for ever", async (context) => {
  const { record } = await run(context, () => failure("WorkerUnwell", true, 0));
  expect(record.failure).toEqual({ kind: "machinery", message: "fetch: WorkerUnwell" });
});

test("a wrong book is not tried again, and does not stop the other", async (context) => {
  const fault: Fault = ({ record }) => record.key === "bake:a" && failure("BookError", true);
  const { runs, record, statuses } = await run(context, fault, { books: ["a", "b"] });
  expect(runs.filter((one) => one.includes(":a"))).toEqual(["bake:a own"]);
  expect([record.failure?.kind, statuses["site:a"], statuses["site:b"]]).toEqual(["book", "skipped", "completed"]);
});

test("an output that the store lost is made again, a bounded number of times", async (context) => {
  const { runs, record } = await run(
    context,
    ({ record }) => record.name === "site" && failure("LostArtifact", true, "bake:a"),
  );
  expect(runs.filter((one) => one.startsWith("bake"))).toEqual(["bake:a own", ...Array(3).fill("bake:a own anew")]);
  expect(record.status).toBe("failed");
});
