import { join } from "node:path";
import { afterAll, beforeAll, expect, type TestContext, test } from "vitest";
import { openStore } from "../../store/index.ts";
import { tempFolder } from "../support/folders.ts";
import { commit } from "../support/git.ts";
import { hashesIn, Installation } from "../support/installation.ts";
import { tinyBook } from "../support/service.ts";
import { dockerAt } from "../support/services/docker.ts";
import { addedShellStep, ensureShellImage, SHELL_IMAGE } from "../support/shell-image.ts";
import { useEnvironment } from "../support/stores.ts";
import { until } from "../support/wait.ts";
import { buildImage, pushImage } from "./support/images.ts";
import { kubectl, type Namespace } from "./support/kubectl.ts";
import { openNamespace, PULL_SECRET, type Stage } from "./support/stage.ts";

const stage: Stage = JSON.parse(process.env.NISABA_TEST_STAGE ?? "");
const image = `${stage.registry}/shell:1`;
let namespace: Namespace;

beforeAll(async () => {
  const host = process.env.DOCKER_HOST ?? "";
  await ensureShellImage(host);
  await pushImage(dockerAt(host), await buildImage(dockerAt(host), image, [`FROM ${SHELL_IMAGE}`]), stage.logins);
  namespace = await openNamespace(stage);
});
afterAll(() => namespace.remove());

function installation(context: TestContext, { kubernetes = {}, ...config }: Record<string, object> = {}, env = {}) {
  const pods = { registry: stage.registry, namespace: namespace.name, pullSecrets: [PULL_SECRET], cpu: 0.05 };
  return new Installation(context, {
    s3: true,
    config: { ...config, kubernetes: { ...pods, ...kubernetes } },
    env: { ...stage.env, NISABA_RUNNER: "kubernetes", DOCKER_HOST: process.env.DOCKER_HOST, ...env },
  });
}

const shell = (script: string, more = {}) => addedShellStep(script, { image, memoryMb: 64, ...more });
const BUILD = ["build", tempFolder(tinyBook()), "--offline", "--format", "web"];

async function runningPod(step: string, not: string[] = []) {
  const isRunning = ({ metadata, status }) =>
    !not.includes(metadata.name) &&
    status.containerStatuses?.some(({ name, state }) => name === "step" && state.running);
  return until(`a pod of ${step}`, async () => (await namespace.pods(`nisaba/step=${step}`)).find(isRunning), 500);
}

test("one commit gives the same bytes under all three runners", async (context) => {
  const book = join(tempFolder(), "book");
  await installation(context).run("init", book);
  commit(book);
  const outputs = [];
  for (const runner of ["kubernetes", "docker", "process"]) {
    const site = installation(context);
    const { json } = await site.json(
      "build",
      book,
      "--offline",
      "--format",
      "web,site,pdf,epub",
      "--runner",
      runner,
      "--out",
      site.out,
    );
    expect([json.failure, ...new Set(json.steps.map((step) => step.runner))]).toEqual([undefined, runner]);
    outputs.push(Object.entries(hashesIn(site.out)).filter(([file]) => !file.startsWith(".")));
  }
  expect(outputs[0].length).toBeGreaterThan(20);
  expect(outputs.slice(1)).toEqual([outputs[0], outputs[0]]);
  expect(await namespace.pods()).toEqual([]);
});

test("a step has no credentials but its own, and each way in which its pod can fail is named", async (context) => {
  const look = "id -u; env; ls /var/run/secrets /work; echo >/step/in/x; echo >/x; read line; echo $line";
  const steps = {
    plain: shell(`(${look}) >/step/out/seen 2>&1; true`),
    trusted: shell("read line; echo $line; echo $line | wc -c >/step/out/length", { secrets: ["LICENCE"] }),
    linking: shell("ln -s /proc/self/environ /step/out/stolen"),
    hungry: shell("tail /dev/zero"),
    slow: shell("sleep 600", { timeoutSeconds: 2, nodeSelector: { "kubernetes.io/os": "linux" } }),
    missing: shell("true", { image: `${stage.registry}/missing:1` }),
    homeless: shell("true", { nodeSelector: { pool: "none" } }),
    disturbed: shell("echo Working.; sleep 600", { tolerations: [{ key: "books", operator: "Exists" }] }),
  };
  const config = { steps, retry: { attempts: 2 }, worker: { steps: 12 }, kubernetes: { scheduleSeconds: 5 } };
  const site = installation(context, config, { LICENCE: "planted-licence" });
  const building = site.json(...BUILD, "--out", site.out);

  const first = await runningPod("disturbed");
  const id = first.metadata.labels["nisaba/build"];
  await until("its log", async () => (await site.run("logs", id, "disturbed")).stdout.includes("Working."), 1000);
  expect(first.spec.tolerations).toContainEqual({ key: "books", operator: "Exists" });
  expect(first.spec.containers.at(-1).resources).toMatchObject({
    requests: { memory: "64Mi" },
    limits: { memory: "64Mi" },
  });
  expect(JSON.stringify(await namespace.pods())).not.toMatch(/planted-licence|testtest/);
  const eviction = { apiVersion: "policy/v1", kind: "Eviction", metadata: { name: first.metadata.name } };
  const path = `/api/v1/namespaces/${namespace.name}/pods/${first.metadata.name}/eviction`;
  await kubectl(["create", "--raw", path, "--filename", "-"], JSON.stringify(eviction));
  await namespace.kubectl("delete", "pod", (await runningPod("disturbed", [first.metadata.name])).metadata.name);

  const { json } = await building;
  const outcomes = json.steps.filter(({ name }) => name in steps);
  expect(
    Object.fromEntries(outcomes.map(({ name, attempts, failure }) => [name, `${attempts}: ${failure?.message}`])),
  ).toEqual({
    plain: "1: undefined",
    trusted: "1: undefined",
    linking: expect.stringMatching(/^1: .*stolen.*symbolic link to something other/),
    hungry: "2: The step ran out of memory at its limit of 128 MB.",
    slow: "2: The step did not end within its limit of 2 s.",
    missing: expect.stringMatching(/^1: The image .*missing:1 cannot be pulled: .*not found.*images push/),
    homeless: expect.stringMatching(/^2: The step's pod could not be scheduled within 5 s: .*selector/),
    disturbed: expect.stringMatching(/^2: The step's pod nisaba-disturbed-\w+ was deleted/),
  });
  expect((await site.run("logs", id, "disturbed")).stdout).toContain("was evicted");
  expect((await site.run("logs", id, "trusted")).stdout).toContain('{"LICENCE":"[secret]"}');
  useEnvironment(context, stage.env);
  const { artifacts } = await openStore({ store: site.env.NISABA_STORE, home: site.home }, "reading");
  const written = await artifacts.tree(outcomes.find(({ name }) => name === "plain").output);
  const seen = String(await artifacts.read(written.get("seen").hash));
  expect(seen).toMatch(/^65534\n/);
  expect(seen).not.toMatch(/AWS_|LICENCE/);
  expect(seen.match(/No such file|Read-only file system/g)).toHaveLength(4);
  expect(await namespace.pods()).toEqual([]);
});

test("neither a cancel nor a killed command leaves a pod behind", async (context) => {
  const { AWS_ACCESS_KEY_ID, AWS_SECRET_ACCESS_KEY } = stage.env;
  await namespace.secret("store", { AWS_ACCESS_KEY_ID, AWS_SECRET_ACCESS_KEY });
  const site = installation(context, { kubernetes: { storeSecret: "store" }, steps: { endless: shell("sleep 600") } });
  const cancelled = site.start(BUILD);
  await runningPod("endless");
  cancelled.child.kill("SIGINT");
  expect([(await cancelled.done).status, await namespace.pods()]).toEqual([130, []]);

  const killed = site.start(BUILD);
  await runningPod("endless");
  killed.child.kill("SIGKILL");
  await killed.done;
  expect((await site.run("doctor")).stdout).toContain("a trial step ran with the kubernetes runner");
  expect(await namespace.pods()).toEqual([]);
});

test("without the pull secret, the build says what to check", async (context) => {
  const other = `${stage.registry}/shell:2`;
  const docker = dockerAt(process.env.DOCKER_HOST ?? "");
  await pushImage(
    docker,
    await buildImage(docker, other, [`FROM ${SHELL_IMAGE}`, `LABEL made=${Date.now()}`]),
    stage.logins,
  );
  const site = installation(context, { kubernetes: { pullSecrets: [] }, steps: { fetch: { image: other } } });
  expect((await site.json(...BUILD)).json.failure?.message).toMatch(/cannot be pulled.*pullSecrets/);
});
