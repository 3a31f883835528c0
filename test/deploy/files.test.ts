import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { readConfigFile } from "../../service/config-file.ts";
import { assetPath } from "../../support/assets.ts";
import { tempFolder } from "../support/folders.ts";
import { findProgram, need } from "../support/needs.ts";

const read = (path: string) => readFileSync(assetPath("deploy", path), "utf8");

test.for(["nisaba.yaml", "kubernetes/nisaba.yaml"])(
  "%s is a valid config, also with its example repository",
  (path) => {
    const folder = tempFolder({
      "given.yaml": read(path),
      "filled.yaml": read(path).replace(/^ {2}# (?=[- ] )/gm, "  "),
    });
    expect(readConfigFile(join(folder, "given.yaml")).keys).toHaveLength(1);
    expect(readConfigFile(join(folder, "filled.yaml")).repositories).toHaveLength(1);
  },
);

test("Compose takes the stack once .env is filled in, and opens its ports to loopback only", (context) => {
  const compose = need(context, "docker-compose", findProgram("docker-compose"));
  const folder = tempFolder({ empty: read(".env.example"), filled: read(".env.example").replace(/=$/gm, "=value") });
  const config = (env: string) =>
    spawnSync(compose, ["--file", assetPath("deploy/compose.yaml"), "--env-file", join(folder, env), "config"], {
      encoding: "utf8",
    });
  expect(config("empty").stderr).toContain("set it in .env");
  const { status, stdout, stderr } = config("filled");
  expect(status, stderr).toBe(0);
  const ports = Object.values(parse(stdout).services).flatMap(({ ports = [] }) => ports);
  expect(ports.map((port) => JSON.stringify(port).includes("127.0.0.1"))).toEqual([true, true, true]);
});

test("the manifests fit Kubernetes's schemas", (context) => {
  const PYTHONPATH = need(context, "kubernetes-validate", process.env.KUBERNETES_VALIDATE_PATH);
  const files = [...parse(read("kubernetes/kustomization.yaml")).resources, "autoscaler.yaml"].map((file) =>
    assetPath("deploy/kubernetes", file),
  );
  const args = [join(PYTHONPATH, "bin/kubernetes-validate"), "--strict", ...files];
  const { status, stdout, stderr } = spawnSync("python3", args, {
    env: { ...process.env, PYTHONPATH },
    encoding: "utf8",
  });
  expect(status, stdout + stderr).toBe(0);
  expect(stdout.match(/^INFO .* passed /gm)).toHaveLength(11);
});
