import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { cpSync, readFileSync } from "node:fs";
import { type AddressInfo, createServer, type Socket } from "node:net";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { openObjects } from "../../store/objects.ts";
import { assetPath } from "../../support/assets.ts";
import { tempFolder, writeFiles } from "../support/folders.ts";
import { commit, gitServer } from "../support/git.ts";
import { call, delivery, HOOK_SECRET, tinyBook } from "../support/service.ts";
import { dockerAt } from "../support/services/docker.ts";
import { BUCKET } from "../support/services/s3.ts";
import { useEnvironment } from "../support/stores.ts";
import { until } from "../support/wait.ts";
import { nisabaImage, pushImage } from "./support/images.ts";
import type { Namespace } from "./support/kubectl.ts";
import { forwarder } from "./support/registry.ts";
import { openNamespace, PULL_SECRET, type Stage } from "./support/stage.ts";

const stage: Stage = JSON.parse(process.env.NISABA_TEST_STAGE ?? "");
const [KEY, TOKEN] = ["planted-api-key", "planted-git-token"];

/** The project's manifests, with only what an operator would set, and with requests that fit a small node. */
function overlay(namespace: Namespace, image: string, config: object) {
  const folder = tempFolder();
  cpSync(assetPath("deploy/kubernetes"), join(folder, "base"), { recursive: true });
  const given = parse(readFileSync(join(folder, "base/nisaba.yaml"), "utf8"));
  const pod = (at: string) => [
    { op: "add", path: `${at}/imagePullSecrets`, value: [{ name: PULL_SECRET }] },
    { op: "replace", path: `${at}/containers/0/resources/requests/cpu`, value: "50m" },
  ];
  const { TEMPORAL_ADDRESS, AWS_ENDPOINT_URL } = stage.env;
  const environment = {
    TEMPORAL_ADDRESS,
    AWS_ENDPOINT_URL,
    TEMPORAL_NAMESPACE: "default",
    NISABA_TASK_QUEUE: namespace.name,
  };
  const literals = Object.entries({ ...environment, AWS_EC2_METADATA_DISABLED: true }).map((pair) => pair.join("="));
  const [newName, newTag] = image.split(/:(?=\w+$)/);
  const kustomization = {
    namespace: namespace.name,
    resources: ["base"],
    images: [{ name: "registry.example.org/nisaba", newName, newTag }],
    replicas: ["nisaba-server", "nisaba-worker"].map((name) => ({ name, count: 1 })),
    configMapGenerator: [{ name: "nisaba-environment", behavior: "merge", literals }],
    patches: [
      { target: { kind: "Deployment" }, patch: JSON.stringify(pod("/spec/template/spec")) },
      { target: { kind: "CronJob" }, patch: JSON.stringify(pod("/spec/jobTemplate/spec/template/spec")) },
    ],
  };
  writeFiles(folder, {
    "kustomization.yaml": JSON.stringify(kustomization),
    "base/nisaba.yaml": JSON.stringify({ ...given, ...config }),
  });
  return folder;
}

/** A way from the pods to a server on loopback. It holds each connection until it is opened. */
async function gateTo(origin: string) {
  const passage = forwarder({ host: "127.0.0.1", port: Number(new URL(origin).port) });
  const held: Socket[] = [];
  let isOpen = false;
  const server = createServer((socket) =>
    isOpen ? passage.emit("connection", socket) : held.push(socket.on("error", () => {})),
  );
  await once(server.listen(0, stage.host).unref(), "listening");
  const open = () => {
    isOpen = true;
    for (const socket of held) if (!socket.destroyed) passage.emit("connection", socket);
  };
  return { origin: `http://${stage.host}:${(server.address() as AddressInfo).port}`, held, open };
}

test("a signed hook publishes a book, through a killed pod, a killed worker and a rolling upgrade", async (context) => {
  const docker = dockerAt(process.env.DOCKER_HOST ?? "");
  const image = await nisabaImage(docker, stage.nodeImage, `${stage.registry}/service:${Date.now()}`);
  await pushImage(docker, image, stage.logins);
  const [forge, work, bucket] = [
    await gitServer(context, { token: TOKEN }),
    tempFolder(),
    `s3://${BUCKET}/${randomUUID()}`,
  ];
  const after = commit(work, tinyBook("Built in pods."));
  const gate = await gateTo(forge.origin);
  const url = forge.publish(work).replace(forge.origin, gate.origin);

  // It is for the manifests to make it restricted.
  const namespace = await openNamespace(stage, "privileged");
  context.onTestFinished(async ({ task }) => {
    if (task.result?.state === "fail")
      console.log(await namespace.kubectl("logs", "--selector", "app", "--tail", "40"));
    await namespace.remove();
  });
  const { AWS_ACCESS_KEY_ID, AWS_SECRET_ACCESS_KEY } = stage.env;
  await namespace.secret("nisaba-server", { AWS_ACCESS_KEY_ID, AWS_SECRET_ACCESS_KEY, OPERATOR_KEY: KEY, HOOK_SECRET });
  await namespace.secret("nisaba-worker", { AWS_ACCESS_KEY_ID, AWS_SECRET_ACCESS_KEY, FORGE_TOKEN: TOKEN });
  const repository = { url, secretVariable: "HOOK_SECRET", tokenVariable: "FORGE_TOKEN", publish: `${bucket}/public` };
  const config = {
    store: `${bucket}/store`,
    kubernetes: { registry: stage.registry, pullSecrets: [PULL_SECRET], cpu: 0.05 },
    // Commit statuses go to a port where nothing listens, so that only git comes to the gate.
    repositories: [{ ...repository, apiUrl: "http://127.0.0.1:1" }],
  };
  await namespace.kubectl("apply", "--kustomize", overlay(namespace, image, config));
  await namespace.kubectl("apply", "--dry-run=server", "--filename", assetPath("deploy/kubernetes/autoscaler.yaml"));
  await expect(namespace.kubectl("run", "plain", "--image", image, "--dry-run=server")).rejects.toThrow(
    /PodSecurity "restricted/,
  );
  const asWorker = ["--as", `system:serviceaccount:${namespace.name}:nisaba-worker`];
  await expect(namespace.kubectl("get", "secrets", ...asWorker)).rejects.toThrow(/forbidden/);
  await namespace.kubectl("wait", "--for=condition=Available", "deployments", "--all", "--timeout=400s");

  // A node need not have a route to a Service's own address, so this asks the pod behind it.
  const behind = ["--selector", "kubernetes.io/service-name=nisaba-server", "--output", "jsonpath={..addresses[0]}"];
  const server = `http://${await namespace.kubectl("get", "endpointslices", ...behind)}:8080`;
  const ask = (path: string) => call(server + path, { headers: { authorization: `Key ${KEY}` } });
  await until("the Service", async () => (await ask("/readyz")).status === 200, 500);
  const push = { ref: "refs/heads/main", after, repository: { full_name: "owner/book", default_branch: "main" } };
  expect((await call(`${server}/hooks/github`, delivery("github", push, { secret: "wrong" }))).status).toBe(401);
  const { id } = (await call(`${server}/hooks/github`, delivery("github", push))).json;
  const fetching = async (attempt: number) => {
    await until(`attempt ${attempt} at the fetch`, () => gate.held.length >= attempt, 200);
    const pods = await namespace.pods(`nisaba/build=${id},nisaba/step=fetch`);
    expect(pods).toHaveLength(1);
    return pods[0];
  };

  const first = await fetching(1);
  expect(JSON.stringify(first)).not.toMatch(new RegExp(`${TOKEN}|${AWS_SECRET_ACCESS_KEY}|serviceaccount/|secretRef`));
  await until("the live log", async () => (await ask(`/ui/builds/${id}/steps/fetch`)).text.includes("Fetching "), 500);
  await namespace.kubectl("delete", "pod", first.metadata.name);
  const worker = (await fetching(2)).metadata.ownerReferences[0].name;
  // Nothing in a container can send SIGKILL to its first process, but a second signal ends a worker just as abruptly.
  const kill = "process.kill(1, 'SIGTERM'); process.kill(1, 'SIGINT')";
  await namespace.kubectl("exec", worker, "--", "node", "-e", kill).catch(() => undefined);
  await namespace.kubectl("delete", "pod", worker, "--force", "--grace-period=0");
  const old = (await fetching(3)).metadata.ownerReferences[0].name;
  const { nisabaVersion } = (await ask(`/api/builds/${id}`)).json;
  await namespace.kubectl("set", "env", "deployment/nisaba-worker", "NISABA_VERSION_NAME=next");
  await until(
    "the old worker to be told to go",
    async () => (await namespace.kubectl("logs", old)).includes("finishing the builds"),
    1000,
  );
  gate.open();

  const ended = async () => (await ask(`/api/builds/${id}`)).json.finishedAt;
  await until("the build's end", ended, 1000).catch(() => until("the build's end", ended, 1000));
  const build = (await ask(`/api/builds/${id}`)).json;
  expect([build.failure, build.status, build.nisabaVersion]).toEqual([undefined, "completed", nisabaVersion]);
  expect(new Set(build.steps.map(({ worker }) => worker.split(":")[0]))).toEqual(new Set([old]));
  const { attempts } = (await ask(`/api/builds/${id}/steps/fetch`)).json;
  expect(attempts.map(({ failure }) => failure)).toEqual([
    `The step's pod ${first.metadata.name} was deleted.`,
    "Its worker was lost.",
    undefined,
  ]);
  useEnvironment(context, stage.env);
  const place = await openObjects(`${bucket}/public`);
  const [, page] = /href="(pages\/[^"]+)"/.exec(String(await place.get("site/demo/index.html"))) ?? [];
  expect(String(await place.get(`site/demo/${page}`))).toContain("Built in pods.");
  await until("the pods to be gone", async () => (await namespace.pods()).length === 0, 500);
  await namespace.kubectl("wait", "--for=delete", `pod/${old}`, "--timeout=120s");
  expect((await ask("/metrics")).text).toContain('nisaba_queue_backlog{queue="steps"} 0');

  await namespace.kubectl("create", "job", "gc", "--from", "cronjob/nisaba-gc");
  await namespace.kubectl("wait", "--for=condition=Complete", "job/gc", "--timeout=120s");
});
