import { randomUUID } from "node:crypto";
import { Client, Connection } from "@temporalio/client";
import { expect, type TestContext } from "vitest";
import { Catalogue } from "../../activities/images/catalogue.ts";
import { BuildControl, requestCancel } from "../../builds/control.ts";
import { prepareSource } from "../../cli/build/source.ts";
import type { BuildRecord, BuildRequest } from "../../schemas/build.ts";
import { declaredSteps } from "../../service/steps.ts";
import { sha256 } from "../../store/disk.ts";
import { openStore } from "../../store/index.ts";
import { bookRepository } from "../support/bundle.ts";
import { tempFolder } from "../support/folders.ts";
import { need } from "../support/needs.ts";
import { BUCKET, s3Environment } from "../support/services/s3.ts";
import { Steps, TEST_COMMIT } from "../support/steps.ts";
import { useEnvironment } from "../support/stores.ts";
import { until } from "../support/wait.ts";
import { type Host, openHost } from "./host.ts";

export interface Services {
  temporal?: string;
  s3?: string;
  docker?: string;
  attempts?: number;
}

export const STEPS = "fetch fetch-metadata assemble assemble-meta bake bake-meta link disassemble jsonify site".split(
  " ",
);

const PARAMS = {
  exercisesUrl: "",
  pageUrl: "https://books.example/{book}/pages/{page}",
  allowPrivateHosts: [],
  allowRecipes: true,
};
// Short, so that a lost worker is noticed soon, and with tries to spare for a machine that is merely slow.
const LIMITS = { attempts: 20, heartbeatSeconds: 3 };

/** Workers on hosts of their own that share only Temporal and S3, and a client that gives them builds. */
export async function openCluster(context: TestContext, own: Services = {}) {
  const address = need(context, "Temporal", own.temporal ?? process.env.NISABA_TEST_TEMPORAL);
  const s3 = s3Environment(need(context, "S3", own.s3 ?? process.env.NISABA_TEST_S3));
  const DOCKER_HOST = need(context, "Docker", own.docker ?? process.env.NISABA_TEST_DOCKER);
  const [location, taskQueue] = [`s3://${BUCKET}/${randomUUID()}`, `test-${randomUUID()}`];
  const env = { ...s3, DOCKER_HOST, TEMPORAL_ADDRESS: address, NISABA_STORE: location, NISABA_TASK_QUEUE: taskQueue };
  useEnvironment(context, s3);
  const anotherMachine = () => openStore({ store: location, home: tempFolder() }, "writing");
  const store = await anotherMachine();
  const client = new Client({ connection: await Connection.connect({ address }) });
  context.onTestFinished(() => client.connection.close());
  const steps = declaredSteps(new Catalogue(), {});
  const control = new BuildControl({
    client,
    store,
    steps,
    params: PARAMS,
    taskQueue,
    stepQueue: `${taskQueue}.steps`,
    limits: { ...LIMITS, ...(own.attempts && { attempts: own.attempts, heartbeatSeconds: 30 }) },
  });
  const hosts: Host[] = [];
  const variants = new Map<string, number>();

  return {
    store,
    async addHost(more: Record<string, string> = {}) {
      const host = await openHost(context, { ...env, NISABA_S3_TIMEOUT_SECONDS: "2", ...more });
      hosts.push(host);
      return host.start();
    },
    /** Starts a build of a small book. Each variant is another book. */
    async submit(variant: number, choices: Partial<BuildRequest> = {}) {
      const tree = await prepareSource({ kind: "folder", folder: bookRepository(variant) }, store.artifacts, []);
      const source = {
        ...tree,
        name: `book-${variant}`,
        commit: TEST_COMMIT.version.padEnd(40, "0"),
        date: TEST_COMMIT.date,
      };
      const { id } = await control.start({ formats: ["web"], ...choices, source }, { trigger: "api" });
      variants.set(id, variant);
      return id;
    },
    cancel: (id: string) => requestCancel(client, id),
    async ended(id: string) {
      const ask = async () => {
        const record = await store.builds.stored(id);
        return record?.status !== "running" && record;
      };
      return (await until(`build ${id}`, ask, 200)) as BuildRecord;
    },
    /** The build completed, and the store gives each step's output as the steps make it with nothing in the way. */
    async expectUndisturbed(id: string) {
      const record = await this.ended(id);
      expect([record.status, record.failure]).toEqual(["completed", undefined]);
      const expected = new Steps(bookRepository(variants.get(id)), { params: { print: false } });
      const { artifacts } = await anotherMachine();
      for (const { name, output = "" } of record.steps.slice(1)) {
        const [tree, files] = [await artifacts.tree(output), await expected.run(name)];
        const hashes = files.list().map((file) => [file, sha256(files.read(file))]);
        expect(Object.fromEntries([...tree].map(([file, { hash }]) => [file, hash])), name).toEqual(
          Object.fromEntries(hashes),
        );
        // Reading a blob checks it against its hash.
        if (["jsonify", "site"].includes(name)) await artifacts.stage(tree, tempFolder());
      }
      return record;
    },
    /** Stops the workers in order, after which nothing of them may be left. */
    async expectTidy() {
      for (const host of hosts) {
        // What a killed worker left is removed by the next one on its host.
        if (!host.isRunning()) host.start();
      }
      for (const host of hosts) {
        await until("a worker to be up", host.isUp);
        expect(await host.stop("SIGTERM")).toMatchObject({ status: 0 });
        expect(await host.nisaba.leftovers()).toEqual([]);
      }
    },
  };
}

export type Cluster = Awaited<ReturnType<typeof openCluster>>;
