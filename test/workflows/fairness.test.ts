import { Client } from "@temporalio/client";
import { NativeConnection, Worker } from "@temporalio/worker";
import { expect, test } from "vitest";
import { backlogOf } from "../../builds/backlog.ts";
import { BuildControl, workflowId } from "../../builds/control.ts";
import { priorityOf } from "../../schemas/priority.ts";
import { FAIR_QUEUES } from "../../service/temporal/dev-server.ts";
import { assetPath } from "../../support/assets.ts";
import { need } from "../support/needs.ts";
import { quietenTemporal, startTemporal } from "../support/services/temporal.ts";
import { until } from "../support/wait.ts";

test("one repository's 30 builds do not hold up another's, and a rebuild waits for both", async (context) => {
  need(context, "Temporal", process.env.NISABA_TEST_TEMPORAL);
  quietenTemporal();
  const { address, daemon } = await startTemporal(FAIR_QUEUES);
  context.onTestFinished(() => daemon.stop());
  const connection = await NativeConnection.connect({ address });
  const client = new Client({ connection });
  const steps = [
    { name: "fetch", scope: "repository", inputs: {}, outputs: [], timeoutSeconds: 60, delivers: { format: "web" } },
  ];
  const limits = { attempts: 1, heartbeatSeconds: 60 };
  const control = new BuildControl({ client, steps, params: {}, limits, taskQueue: "builds", stepQueue: "steps" });
  const order: string[] = [];
  const activities = {
    saveBuild: async () => undefined,
    async runStep({ source, record }) {
      order.push(source.url.split("/").at(-1));
      return { record: { ...record, status: "completed" } };
    },
  };
  const workflowBundle = { codePath: assetPath("dist/workflows.cjs") };
  const builds = await Worker.create({ connection, activities, taskQueue: "builds", workflowBundle });
  await builds.runUntil(async () => {
    const ids: string[] = [];
    for (const [name, trigger, count] of [
      ["bulk", "rebuild", 5],
      ["busy", "github", 30],
      ["single", "github", 1],
    ] as const) {
      for (let made = 0; made < count; made++) {
        const job = control.job(
          { source: { kind: "git", url: `https://forge.test/${name}` }, formats: ["web"] },
          { trigger },
        );
        ids.push(job.record.id);
        await control.startWorkflow(job);
      }
      await until("the backlog", async () => (await backlogOf(client, "steps", "activity"))?.tasks === ids.length, 200);
    }
    const one = await Worker.create({
      connection,
      activities,
      taskQueue: "steps",
      maxConcurrentActivityTaskExecutions: 1,
    });
    await one.runUntil(Promise.all(ids.map((id) => client.workflow.getHandle(workflowId(id)).result())));
  });
  await connection.close();
  expect(order.indexOf("single"), order.join()).toBeLessThan(3);
  expect(order.slice(-5)).toEqual(Array(5).fill("bulk"));
});

test("a fairness key fits Temporal's 64 bytes, and tells long addresses apart", () => {
  const keyOf = (url: string) => priorityOf({ trigger: "api", request: { source: { kind: "git", url } } }).fairnessKey;
  const keys = ["ż", "ź"].map((letter) => keyOf(`https://forge.test/${"ł".repeat(80)}/${letter}.git`));
  expect(keys.map((key) => Buffer.byteLength(key))).toEqual([64, 64]);
  expect(keys[0]).not.toBe(keys[1]);
});
