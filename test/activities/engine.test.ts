import { chmodSync, copyFileSync } from "node:fs";
import { join } from "node:path";
import { PassThrough } from "node:stream";
import { finished } from "node:stream/promises";
import { expect, test } from "vitest";
import { archive } from "../../activities/images/archive.ts";
import { Catalogue } from "../../activities/images/catalogue.ts";
import { credentialsFor } from "../../activities/images/credentials.ts";
import { Images } from "../../activities/images/images.ts";
import { gitHelpers, inImage, localBase } from "../../activities/images/local-base.ts";
import { describeEngine, stepUser } from "../../activities/runners/engine.ts";
import { sha256 } from "../../store/disk.ts";
import { tempFolder } from "../support/folders.ts";
import { Installation } from "../support/installation.ts";
import { findProgram, need } from "../support/needs.ts";
import { call } from "../support/service.ts";
import { Daemon, freePort } from "../support/services/daemon.ts";
import { dockerAt } from "../support/services/docker.ts";
import { useEnvironment } from "../support/stores.ts";

const [ROOT, USER] = [0, 1000].map((id) => ({ uid: id, gid: id }));
const NOBODY = "65534:65534";
const owner = (id: number) => ({ uid: id, gid: id });

test.for([
  ["Engine", "name=seccomp,profile=default", ROOT, "none", { user: NOBODY, owner: owner(65534) }],
  ["Engine", "name=seccomp,profile=default", USER, "none", { user: "1000:1000" }],
  ["Engine", "name=rootless", USER, "none", { user: "0:0" }],
  ["Engine", "name=userns", ROOT, "bridge", { user: NOBODY, owner: owner(165534) }],
  ["Engine", "name=userns", ROOT, "host", { user: NOBODY, usernsMode: "host", owner: owner(65534) }],
  ["Engine", "name=userns", USER, "none", { user: "1000:1000", usernsMode: "host" }],
  ["Podman Engine", "name=rootless", USER, "none", { user: "1000:1000", usernsMode: "keep-id" }],
  ["Podman Engine", "name=selinux", USER, "none", { user: "1000:1000" }],
] as const)(
  "a step's user under %s with %s, for the worker %o on the network %s",
  async ([Name, option, worker, network, expected]) => {
    const engine = await describeEngine({
      version: async () => ({ Version: "1", Components: [{ Name }] }),
      info: async () => ({ SecurityOptions: [option], DockerRootDir: "/var/lib/docker/100000.100000" }),
    });
    expect(stepUser(engine, worker, network)).toEqual(expected);
  },
);

test("doctor finds the engine of the current Docker context, and runs a step there", async (context) => {
  const Host = need(context, "Docker", process.env.NISABA_TEST_DOCKER);
  const DOCKER_CONFIG = tempFolder({
    "config.json": '{"currentContext":"colima"}',
    [`contexts/meta/${sha256("colima")}/meta.json`]: JSON.stringify({ Endpoints: { docker: { Host } } }),
  });
  const site = new Installation(context, { docker: true, env: { DOCKER_CONFIG, DOCKER_HOST: undefined } });
  expect(await site.run("doctor")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("a trial step ran with the docker runner"),
  });
  // The engine answers, but sees another folder than the worker does.
  const misled = await site.start(["doctor"], { NISABA_ENGINE_HOME: tempFolder() }).done;
  expect(misled).toMatchObject({ status: 3, stdout: expect.stringMatching(/✓ Docker.*\n✗ Step +A trial step failed/) });
});

test("the local base image has a git that lies outside the usual folders", async (context) => {
  const docker = dockerAt(need(context, "Docker", process.env.NISABA_TEST_DOCKER));
  const [helpers, folder] = [gitHelpers(), tempFolder({ "libexec/.keep": "", "bin/.keep": "" })];
  copyFileSync(join(helpers, "git"), join(folder, "bin/git"));
  copyFileSync(join(helpers, "git-remote-http"), join(folder, "libexec/git-remote-http"));
  useEnvironment(context, { PATH: `${folder}/bin:${process.env.PATH}`, GIT_EXEC_PATH: join(folder, "libexec") });
  const files = archive(localBase(true).filter(({ name }) => !name.endsWith("/node")));
  await finished((await docker.importImage(files, { repo: "nisaba-test/git", tag: "1" })).resume());
  const Env = ["PATH=/usr/local/bin", `GIT_EXEC_PATH=${inImage(gitHelpers())}`];
  const options = { Env, HostConfig: { Tmpfs: { "/tmp": "" }, NetworkMode: "none", AutoRemove: true } };
  // Given no command, the helper ends without connecting.
  const [{ StatusCode }] = await docker.run(
    "nisaba-test/git:1",
    ["/bin/sh", "-c", "echo | git remote-https a https://a.invalid"],
    new PassThrough().resume(),
    options,
  );
  expect(StatusCode).toBe(0);
});

test("a login comes from a credential helper, and goes only to its own registry", async (context) => {
  const folder = tempFolder({
    "config.json": JSON.stringify({
      credHelpers: { "images.example": "ours" },
      auths: { "https://index.docker.io/v1/": { auth: btoa("hub:a:b") } },
    }),
    "docker-credential-ours": '#!/bin/sh\necho "{\\"Username\\":\\"$(cat)\\",\\"Secret\\":\\"s\\"}"\n',
  });
  chmodSync(join(folder, "docker-credential-ours"), 0o755);
  useEnvironment(context, { DOCKER_CONFIG: folder, PATH: `${folder}:${process.env.PATH}` });
  expect(await credentialsFor("images.example/press/bake:1")).toMatchObject({
    username: "images.example",
    password: "s",
  });
  expect(await credentialsFor("press/bake:1.2")).toMatchObject({ username: "hub", password: "a:b" });
  expect(await credentialsFor("other.example/bake")).toBeUndefined();
});

test("a private image is pulled with the user's login", async (context) => {
  const docker = dockerAt(need(context, "Docker", process.env.NISABA_TEST_DOCKER));
  const program = need(context, "docker-registry", findProgram("docker-registry"));
  const addr = `127.0.0.1:${await freePort()}`;
  const config = {
    version: "0.1",
    storage: { inmemory: {} },
    http: { addr },
    auth: { htpasswd: { realm: "test", path: "users" } },
  };
  const folder = tempFolder({
    "config.yml": JSON.stringify(config),
    users: "press:$2y$05$aHT3V9Qw0mBC26A4LH8cquEfMTw9KcJruh0ygdfPA5.kw9h7K5QpG\n",
  });
  const registry = await new Daemon({
    program,
    args: ["serve", "config.yml"],
    folder,
    isUp: () => call(`http://${addr}/v2/`),
  }).start();
  context.onTestFinished(() => registry.stop());
  const name = `${addr}/press/private:1`;
  await finished(
    (
      await docker.importImage(archive([{ name: "file", text: addr }]), { repo: `${addr}/press/private`, tag: "1" })
    ).resume(),
  );
  await finished(
    (await docker.getImage(name).push({ authconfig: { username: "press", password: "secret" } })).resume(),
  );
  await docker.getImage(name).remove();

  const images = new Images(docker, new Catalogue(), { mayPull: true });
  useEnvironment(context, { DOCKER_CONFIG: tempFolder() });
  await expect(images.idOf(name)).rejects.toThrow(/no basic auth credentials/);
  useEnvironment(context, {
    DOCKER_CONFIG: tempFolder({ "config.json": JSON.stringify({ auths: { [addr]: { auth: btoa("press:secret") } } }) }),
  });
  expect(await images.idOf(name)).toMatch(/^sha256:/);
  await docker.getImage(name).remove();
});
