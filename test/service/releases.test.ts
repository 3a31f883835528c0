import { randomUUID } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openObjects } from "../../store/objects.ts";
import { s3Proxy } from "../faults/proxies.ts";
import { page, repositoryFiles } from "../support/books.ts";
import { openPage } from "../support/browser.ts";
import { tempFolder, writeFiles } from "../support/folders.ts";
import { commit, git } from "../support/git.ts";
import { Installation } from "../support/installation.ts";
import { need } from "../support/needs.ts";
import { call, HOOK_SECRET, startService, temporalOf } from "../support/service.ts";
import { freePort } from "../support/services/daemon.ts";
import { startGitea } from "../support/services/gitea.ts";
import { BUCKET, s3Environment } from "../support/services/s3.ts";
import { useEnvironment } from "../support/stores.ts";
import { until } from "../support/wait.ts";

/** Each edition gives every page another address, so a mix of two has dead links. */
function edition(name: string, slugs = ["demo"]) {
  const pages = ["m1", "m2", "m3"].map((id) => [
    id,
    page(id, `<para id="p">Edition ${name}.</para>`, { title: `${id} ${name}` }),
  ]);
  return repositoryFiles(
    slugs.map((slug) => ({ slug, entries: ["m1", "m2", "m3"] })),
    Object.fromEntries(pages),
  );
}

test("through a cancel, a kill and a newer push, each in a slow publication, a reader finds a whole site", {
  timeout: 600_000,
}, async (context) => {
  const endpoint = need(context, "S3", process.env.NISABA_TEST_S3);
  useEnvironment(context, s3Environment(endpoint));
  const [gitea, slow, location] = [
    await startGitea(context),
    await s3Proxy(context, endpoint),
    `s3://${BUCKET}/${randomUUID()}`,
  ];
  const [url, work, bucket] = [await gitea.create("book"), tempFolder(), await openObjects(location)];
  const config = { repositories: [{ url, secret: HOOK_SECRET, publish: location }], retry: { heartbeatSeconds: 5 } };
  const env = { ...s3Environment(slow.origin), TOKEN: gitea.token };
  config.repositories[0].tokenVariable = "TOKEN";
  const site = new Installation(context, { config, env });
  const service = await startService(site, ["serve", "--no-worker", "--runner", "process"]);
  let worker = site.start(["worker"]);
  const hook = { url: `${service.url}/hooks/gitea`, content_type: "json", secret: HOOK_SECRET };
  await gitea.api("/repos/press/book/hooks", { type: "gitea", active: true, events: ["push"], config: hook });

  const text = async (path: string) => (await bucket.get(`site/demo/${path}`))?.toString();
  const shown = async () => /m1-(\w+)\.html/.exec((await text("index.html")) ?? "")?.[1];
  async function push(name: string) {
    const hash = commit(work, edition(name));
    await gitea.push(work, url);
    return until("the build", async () => (await service.ask(`/api/builds?commit=${hash}`)).json.builds[0]?.id);
  }
  /** Holds the bucket's writes from the first one that matches, until `act` is done. */
  const during = (pattern: RegExp, act: () => Promise<unknown>) =>
    new Promise((resolve, reject) => {
      let acting: Promise<unknown> | undefined;
      slow.rule = async (method, path) => {
        if (method !== "PUT" || path.includes(".nisaba/")) return;
        if (pattern.test(path)) acting ??= act().then(resolve, reject);
        await acting;
      };
    });
  await service.ended(await push("one"));

  const [deadLinks, seen] = [new Set<string>(), new Set<string>()];
  let reading = true;
  const reader = (async () => {
    while (reading) {
      const front = (await text("index.html")) ?? "";
      seen.add(/m1-(\w+)\.html/.exec(front)?.[1]);
      for (const [, first] of front.matchAll(/href="(pages\/[^"#]+)/g))
        for (const [, link] of [
          [0, first.slice(6)],
          ...((await text(first)) ?? "").matchAll(/href="(m\d[\w-]+\.html)/g),
        ])
          if (!(await bucket.sizes([`site/demo/pages/${link}`])).size) deadLinks.add(link);
      await new Promise((next) => setTimeout(next, 100));
    }
  })();

  const browser = await openPage(context);
  const cancel = async (id: string) => {
    await browser.goto(`${service.url}/ui/builds/${id}`);
    await browser.getByRole("button", { name: "Cancel build" }).click();
    await browser.getByText("The build is being cancelled").waitFor();
  };
  const told = () =>
    until(
      "the place to hear of the cancel",
      async () => {
        for await (const { workflowId } of temporalOf(context, site).workflow.list({
          query: `TaskQueue='${site.env.NISABA_TASK_QUEUE}.places' AND ExecutionStatus='Running'`,
        })) {
          const { events } = await temporalOf(context, site).workflow.getHandle(workflowId).fetchHistory();
          if (events.some((event) => event.workflowExecutionSignaledEventAttributes?.signalName === "cancelChange"))
            return true;
        }
      },
      300,
    );

  let id = push("two");
  await during(/\/web\/contents\//, async () => cancel(await id).then(told));
  expect([(await service.ended(await id)).status, await shown()]).toEqual(["cancelled", "one"]);

  id = push("three");
  await during(/\/site\/demo\/pages\//, async () => cancel(await id).then(told));
  const { steps } = await service.ended(await id);
  expect([steps.find(({ name }) => name === "publish").release.status, await shown()]).toEqual(["live", "three"]);

  id = push("four");
  await during(/\/site\/demo\/index\.html/, async () => worker.child.kill("SIGKILL") && worker.done);
  worker = site.start(["worker"]);
  expect([(await service.ended(await id)).status, await shown()]).toEqual(["completed", "four"]);

  id = push("five");
  let newer: string;
  await during(/\/site\/demo\/pages\//, async () => {
    newer = await id.then(() => push("six"));
    await told();
  });
  expect([(await service.ended(newer)).status, await shown()]).toEqual(["completed", "six"]);

  reading = false;
  await reader;
  expect([[...deadLinks], seen.has("two"), seen.has(undefined)]).toEqual([[], false, false]);
  expect(await text("pages/m1-one.html")).toContain("url=m1-six.html");
  bucket.close();
});

test("a book is previewed, staged, approved, rolled back and withdrawn, by people whom Gitea signs in", {
  timeout: 600_000,
}, async (context) => {
  const [gitea, work, port] = [await startGitea(context), tempFolder(), await freePort()];
  const origin = `http://127.0.0.1:${port}`;
  await gitea.api("/orgs", { username: "editors" });
  const client = await gitea.api("/user/applications/oauth2", {
    name: "Nisaba",
    confidential_client: true,
    redirect_uris: [`${origin}/ui/oidc/callback`],
  });
  const oidc = {
    issuer: gitea.origin,
    clientId: client.client_id,
    clientSecretVariable: "SECRET",
    name: "Gitea",
    roles: { operator: ["editors"] },
  };
  const repository = {
    url: work,
    name: "press/book",
    secret: HOOK_SECRET,
    publish: "staging",
    preview: "previews/{ref}",
    formats: ["site"],
  };
  const config = {
    server: { oidc },
    keys: [{ name: "robot", role: "operator", key: "planted-key" }],
    places: { staging: { to: "stage" }, live: { to: "public", approval: true } },
    repositories: [repository],
  };
  const site = new Installation(context, {
    config,
    env: { SECRET: client.client_secret, NISABA_API_KEY: "planted-key" },
  });
  const service = await startService(site, ["serve"], { key: "planted-key", port });
  const push = async (ref: string, after: string) =>
    (
      await service.push("github", {
        ref: `refs/heads/${ref}`,
        after,
        repository: { full_name: "press/book", default_branch: "main" },
      })
    ).json.id;
  const shown = (place: string) => {
    const front = join(site.folder, place, "site/demo/index.html");
    return existsSync(front) ? /m1-(\w+)\.html/.exec(readFileSync(front, "utf8"))?.[1] : undefined;
  };
  const first = commit(work, edition("one", ["demo", "spare"]));
  await service.ended(await push("main", first));
  await service.ended(await push("main", commit(work, edition("two"))));
  await service.ended(await push("draft", commit(work, edition("draft"))));
  expect(["stage", "previews/draft", "public"].map(shown)).toEqual(["two", "draft", undefined]);
  await push("draft", "0".repeat(40));
  await until(
    "the preview to go",
    () => !existsSync(join(site.folder, "previews/draft/.nisaba")) && !shown("previews/draft"),
  );

  const build = (more: object) =>
    service.ask("/api/builds", { json: { source: "press/book", publish: true, ...more } });
  expect(await build({ stopAt: "bake" })).toMatchObject({
    status: 400,
    json: { error: expect.stringContaining("cannot publish") },
  });
  const older = await service.ended((await build({ ref: first, books: ["demo"] })).json.id);
  expect([older.failure.message, shown("stage")]).toEqual([
    expect.stringContaining("nisaba release rollback demo"),
    "two",
  ]);
  const promoted = await site.json(
    "release",
    "promote",
    "demo",
    "--from",
    "staging",
    "--place",
    "live",
    "--server",
    service.url,
  );
  expect([promoted.json.status, shown("public")]).toEqual(["waiting", undefined]);

  const browser = await openPage(context);
  await browser.goto(`${service.url}/ui`);
  await browser.getByRole("link", { name: "Sign in with Gitea" }).click();
  await browser.locator("#user_name").fill(gitea.user);
  await browser.locator("#password").fill(gitea.password);
  await browser.locator("#password").press("Enter");
  await browser.locator("#authorize-app").click();
  await browser.getByRole("link", { name: /no longer in the repository/ }).waitFor();
  await browser.getByRole("link", { name: /waits for approval/ }).click();
  await browser.getByText("Approve…").click();
  await browser.getByPlaceholder("Why?").first().fill("<b>Read it all</b>");
  await browser.getByRole("button", { name: "Approve", exact: true }).click();
  await browser.getByRole("cell", { name: "<b>Read it all</b>" }).waitFor();
  expect(shown("public")).toBe("two");
  const [{ history }] = (await service.ask("/api/releases?place=live")).json.books;
  expect(history.map(({ action, by }) => `${action} by ${by}`)).toEqual(["proposed by robot", "approved by press"]);
  expect((await service.ask("/api/abl/?place=live")).json).toMatchObject([
    { slug: "demo", consumer: "REX", commit_sha: git(work, "rev-parse", "HEAD~") },
  ]);

  const cookie = (await browser.context().cookies()).find(({ name }) => name === "nisaba_session");
  const withCookie = async () =>
    (await call(`${service.url}/api/builds`, { headers: { cookie: `${cookie.name}=${cookie.value}` } })).status;
  expect(await withCookie()).toBe(200);
  await browser.getByRole("button", { name: "Sign out" }).click();
  await browser.getByRole("heading", { name: "Sign in" }).waitFor();
  expect(await withCookie()).toBe(401);

  const withdrawn = await service.ask("/api/releases/spare/withdraw", { json: {} });
  expect([withdrawn.json.status, existsSync(join(site.folder, "stage/site/spare"))]).toEqual(["done", false]);
  const query = `NisabaRepository='${work}' AND NisabaRef='draft'`;
  expect((await temporalOf(context, site).workflow.count(query)).count).toBe(1);

  // With the service down, the command does the work itself.
  await service.stop();
  expect(await site.run("release", "rollback", "demo", "--place", "staging")).toMatchObject({ status: 0 });
  expect(shown("stage")).toBe("one");
  expect((await site.run("release", "history", "demo")).stdout).toMatch(/rolled back +\w{7}-\w{6}/);

  writeFiles(site.folder, { "nisaba.yaml": JSON.stringify({ ...config, places: { staging: { to: "moved" } } }) });
  const restarted = await startService(site, ["serve"], { key: "planted-key" });
  await restarted.ended((await restarted.ask(`/api/builds/${older.id}/retry`, { json: {} })).json.id);
  expect(shown("moved")).toBe("one");
  expect((await restarted.ask(`/ui/builds/${older.id}`)).text).toContain("It was retried as");
});
