import { mkdirSync, realpathSync } from "node:fs";
import { expect, test } from "vitest";
import { Catalogue } from "../../activities/images/catalogue.ts";
import { Images } from "../../activities/images/images.ts";
import { assetPath } from "../../support/assets.ts";
import { page } from "../support/books.ts";
import { Installation } from "../support/installation.ts";
import { need } from "../support/needs.ts";
import { startService } from "../support/service.ts";
import { dockerAt } from "../support/services/docker.ts";

test("a worker in a container, as in the Compose stack, runs its steps in containers beside it", async (context) => {
  const site = new Installation(context, { docker: true, s3: true });
  const host = site.env.DOCKER_HOST;
  const socket = need(context, "an engine on a socket", host.startsWith("unix://") && host.slice(7));
  const docker = dockerAt(host);
  const service = await startService(site, ["serve", "--no-worker"]);
  const home = `${site.folder}/worker`;
  mkdirSync(home);

  // No registry is asked: the fetch step's image has Node and git, and Nisaba is mounted into it.
  const image = await new Images(docker, new Catalogue(), { mayPull: false }).ensure("fetch");
  const env = {
    ...site.env,
    NISABA_HOME: "/var/lib/nisaba",
    NISABA_ENGINE_HOME: home,
    DOCKER_HOST: undefined,
    NISABA_DOWNLOADS: "mirrors",
  };
  const mounted = [assetPath(), realpathSync(assetPath("node_modules"))].map((folder) => `${folder}:${folder}:ro`);
  const worker = await docker.createContainer({
    Image: image,
    Entrypoint: ["node", assetPath("bin/nisaba.js"), "worker"],
    Env: Object.entries(env).flatMap(([name, value]) => (value ? `${name}=${value}` : [])),
    Tty: true,
    HostConfig: {
      NetworkMode: "host",
      Binds: [...mounted, `${home}:/var/lib/nisaba`, `${socket}:/var/run/docker.sock`],
    },
  });
  context.onTestFinished(() => worker.remove({ force: true }));
  await worker.start();
  const exit = worker.wait();

  const { json } = await service.ask("/api/builds/upload?formats=web", {
    body: page("m1", '<para id="p">Hello.</para>'),
  });
  const build = await Promise.race([
    service.ended(json.id),
    exit.then(async () => String(await worker.logs({ stdout: true }))),
  ]);
  expect(build).toMatchObject({ status: "completed" });
  expect(new Set(build.steps.map((step) => `${step.runner}, process ${step.worker.split(":")[1]}`))).toEqual(
    new Set(["docker, process 1"]),
  );
  await worker.kill({ signal: "SIGTERM" });
  expect((await exit).StatusCode).toBe(0);
});
