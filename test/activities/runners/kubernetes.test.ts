import { readdirSync, readFileSync, readlinkSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { takeAway } from "../../../activities/runners/kubernetes/files/take-away.ts";
import { stepPod } from "../../../activities/runners/kubernetes/pod.ts";
import { faultOf } from "../../../activities/runners/kubernetes/pod-status.ts";
import { tempFolder } from "../../support/folders.ts";
import { need } from "../../support/needs.ts";

// What needs a cluster is in test/cluster/.

const SETTINGS = { registry: "registry.test", store: "s3://books", namespace: "books" };
const podOf = (spec = {}, settings = {}) =>
  stepPod(
    { build: "1", key: "bake:a", name: "bake", memoryMb: 512, ...spec },
    { step: "s", files: "f" },
    { ...SETTINGS, ...settings },
  );

test("any book's slug gives a name that Kubernetes takes, and a command stays as it was written", () => {
  const { metadata, spec } = podOf({
    key: `bake:${"Żółć_".repeat(40)}`,
    custom: { image: "s", command: ["echo $(HOME) $$"] },
  });
  expect(`${metadata.generateName}abcde`).toMatch(/^[a-z0-9][a-z0-9-]{0,61}[a-z0-9]$/);
  expect(spec.containers.at(-1).args).toEqual(["echo $$(HOME) $$$$"]);
});

test("only the container beside the step gets the store's Secret, and only a step with a network the open label", () => {
  const { metadata, spec } = podOf({}, { storeSecret: "store" });
  expect(spec.containers.map(({ name, envFrom }) => [name, envFrom?.[0].secretRef.name])).toEqual([
    ["files", "store"],
    ["step", undefined],
  ]);
  expect([metadata, podOf({ network: true }).metadata].map(({ labels }) => labels["nisaba/network"])).toEqual([
    "closed",
    "open",
  ]);
});

test("a pod belongs to its worker's only within one namespace", () => {
  const ownersIn = (namespace: string) =>
    podOf({}, { workerPod: { name: "w", uid: "1", namespace } }).metadata.ownerReferences;
  expect([ownersIn("books")?.[0].uid, ownersIn("other")]).toEqual(["1", undefined]);
});

const containers = (name: string, state: object) => ({ containerStatuses: [{ name, image: "s", state }] });

test.for([
  [
    { phase: "Failed", reason: "Evicted", message: "The node was low on memory." },
    /Machinery.*evicted\. The node was low/,
  ],
  [{ phase: "Failed", reason: "DeadlineExceeded" }, /Machinery.*deadline/],
  [
    containers("step", { waiting: { reason: "ErrImagePull", message: "dial tcp: i/o timeout" } }),
    /Machinery.*cannot be pulled/,
  ],
  [containers("step", { waiting: { reason: "InvalidImageName" } }), /Refused.*cannot be pulled/],
  [
    containers("files", { terminated: { exitCode: 137, reason: "OOMKilled" } }),
    /Machinery.*moves its files.*out of memory/,
  ],
  [containers("step", { terminated: { exitCode: 137, reason: "OOMKilled" } }), /^undefined/],
  [containers("step", { waiting: { reason: "ContainerCreating" } }), /^undefined/],
] as const)("the status %j is told apart", ([status, told]) => {
  const fault = faultOf({ metadata: { name: "p" }, status });
  expect(`${fault?.type}: ${fault?.message}`).toMatch(told);
});

test("an output is moved out of the step's reach, with its links unfollowed", (context) => {
  need(context, "Linux", process.platform === "linux");
  const folder = tempFolder({ "out/deep/file": "written", "private/key": "secret" });
  symlinkSync(join(folder, "private"), join(folder, "out/link"));
  takeAway(join(folder, "out"), join(folder, "taken"));
  writeFileSync(join(folder, "out/deep/file"), "too late");
  expect(readFileSync(join(folder, "taken/deep/file"), "utf8")).toBe("written");
  expect(readlinkSync(join(folder, "taken/link"))).toBe(join(folder, "private"));
  expect(readdirSync(join(folder, "private"))).toEqual(["key"]);
});
