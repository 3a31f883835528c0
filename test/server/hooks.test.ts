import { join } from "node:path";
import { expect, test } from "vitest";
import { statusRequest } from "../../activities/notices/statuses.ts";
import { matchesRef, placeFor, Repositories } from "../../builds/repositories.ts";
import { readPush } from "../../server/hooks/push.ts";
import { tempFolder } from "../support/folders.ts";
import { commit } from "../support/git.ts";
import { Installation } from "../support/installation.ts";
import { call, delivery, HOOK_SECRET, listener, sign, startService, temporalOf, tinyBook } from "../support/service.ts";
import { startTemporal } from "../support/services/temporal.ts";
import { until } from "../support/wait.ts";

const hash = (number: number) => number.toString(16).padStart(40, "a");
const ZEROS = "0".repeat(40);
const SERVER_ONLY = ["serve", "--no-worker"];

test("each forge's deliveries are checked, sorted out, and start one build each", async (context) => {
  const repositories = [
    {
      url: "https://forge.invalid/press/algebra.git",
      secret: HOOK_SECRET,
      refs: ["main", "release/*", "v*"],
      books: ["algebra"],
      publish: "out/{ref}",
    },
    { url: "git@forge.invalid:press/physics.git", secret: HOOK_SECRET, formats: ["pdf"], publish: "out" },
  ];
  const site = new Installation(context, { config: { repositories } });
  const service = await startService(site, SERVER_ONLY);
  const push = (ref: string, name = "press/algebra", more = {}) => ({
    ref,
    after: hash(1),
    repository: { full_name: name, default_branch: "trunk" },
    ...more,
  });
  const request = async (reply) => (await service.build(reply.json.id)).request;

  for (const forge of ["github", "gitlab", "gitea"]) {
    const payload = push("refs/heads/release/1#b", undefined, { forge });
    expect((await service.push(forge, payload, { secret: "wrong" })).status).toBe(401);
    expect((await call(`${service.url}/hooks/${forge}`, { body: JSON.stringify(payload) })).status).toBe(401);
    const first = await service.push(forge, payload, { id: "one" });
    expect(first).toMatchObject({ status: 202, json: { url: `${service.url}/api/builds/${first.json.id}` } });
    expect(await request(first)).toMatchObject({
      source: { url: repositories[0].url, commit: hash(1) },
      books: ["algebra"],
      publish: { to: join(site.folder, "out/release~1#b") },
    });
    // Gitea gives a redelivery a new id.
    const again = await service.push(forge, payload, { id: forge === "gitea" ? "two" : "one" });
    expect(again).toMatchObject({ status: 200, json: { id: first.json.id, repeated: true } });
  }

  const signed = delivery("github", push("refs/heads/main"));
  expect((await service.ask("/hooks/github", { ...signed, body: `${signed.body} ` })).status).toBe(401);
  const ping = delivery("github", { zen: "Keep it simple." });
  expect(
    (await service.ask("/hooks/github", { ...ping, headers: { ...ping.headers, "x-github-event": "ping" } })).status,
  ).toBe(200);
  for (const ignored of [
    push("refs/heads/draft"),
    push("refs/heads/main", undefined, { after: ZEROS }),
    push("refs/heads/main", "press/other"),
  ])
    expect(await service.push("github", ignored)).toMatchObject({ status: 200, json: { ignored: expect.any(String) } });
  expect((await service.push("github", push("refs/heads/main", undefined, { after: "--upload-pack=x" }))).status).toBe(
    400,
  );
  expect((await service.ask("/api/builds")).json.builds).toHaveLength(3);

  const body = new URLSearchParams({
    payload: JSON.stringify(push("refs/heads/trunk", "press/physics", { padding: "é ".repeat(1_000_000) })),
  }).toString();
  const headers = {
    "content-type": "application/x-www-form-urlencoded",
    "x-github-event": "push",
    "x-hub-signature-256": `sha256=${sign(body)}`,
  };
  expect(await request(await service.ask("/hooks/github", { body, headers }))).toMatchObject({
    formats: ["pdf"],
    publish: { to: join(site.folder, "out") },
  });
  expect(
    (await request(await service.push("github", push("refs/heads/draft", "press/physics")))).publish,
  ).toBeUndefined();
  const tag = delivery("gitlab", {
    ref: "refs/tags/v1",
    after: hash(2),
    checkout_sha: hash(3),
    project: { path_with_namespace: "press/algebra" },
  });
  const tagged = await service.ask("/hooks/gitlab", {
    ...tag,
    headers: { ...tag.headers, "x-gitlab-event": "Tag Push Hook" },
  });
  expect((await request(tagged)).source.commit).toBe(hash(3));

  // A build whose workflow is ended behind its back gets an ending.
  await until("the workflow", () =>
    temporalOf(context, site).workflow.getHandle(`build-${tagged.json.id}`).terminate("By hand."),
  );
  expect((await service.ended(tagged.json.id)).failure).toEqual({
    kind: "machinery",
    message: "Temporal ended the build (terminated).",
  });
});

test("200 deliveries in a burst survive a SIGKILL of the server, and only the newest push is built", async (context) => {
  const work = tempFolder();
  const head = commit(work, tinyBook());
  const site = new Installation(context, {
    config: { repositories: [{ url: work, secret: HOOK_SECRET, formats: ["web"] }] },
  });
  const first = await startService(site, SERVER_ONLY);
  await until("readiness", async () => (await first.ask("/readyz")).status === 200);
  // Like the forges, the test gives up on a delivery after a time. This is GitHub's, and bench/hooks.ts measures it.
  const send = (service, id: string, after: string) =>
    Promise.race([
      service.push("github", { ref: "refs/heads/main", after }, { id }),
      new Promise((resolve) => setTimeout(resolve, 10_000, { status: "no answer" }).unref()),
    ]);
  const replies = await Promise.all(
    Array.from({ length: 200 }, (_, number) => send(first, `burst-${number}`, hash(number))),
  );
  replies.push(await send(first, "last", head));
  await first.stop("SIGKILL");
  expect(replies.filter(({ status }) => status !== 202)).toEqual([]);

  const second = await startService(site);
  const ids = replies.map(({ json }) => json.id);
  expect(await send(second, "burst-7", hash(7))).toMatchObject({ status: 200, json: { id: ids[7] } });
  expect((await second.ended(ids[200])).status).toBe("completed");
  await until(
    "every build's end",
    async () => (await second.ask("/api/builds?status=running&limit=1")).json.builds.length === 0,
    1000,
  );
  const { builds } = (await second.ask("/api/builds?limit=500")).json;
  expect(builds.map(({ id }) => id).sort()).toEqual(ids.toSorted());
  // The others' commits do not exist, so one that got as far as fetch before a newer push was seen has failed there.
  const others = builds.slice(1).filter(({ failure }) => !failure?.message.includes("has no branch, tag or commit"));
  expect(others.length).toBeGreaterThan(100);
  expect(others.filter(({ id, status, supersededBy }) => status !== "cancelled" || !(supersededBy > id))).toEqual([]);
  await second.stop();
}, 600_000);

test("a newer push stops the running build of its branch, and the forge hears of it", async (context) => {
  // git gets no answer from it, so each build stays in fetch.
  const forge = await listener(context, ({ url }) => (url.startsWith("/api/") ? 201 : undefined));
  const repositories = [{ url: `${forge.url}/press/algebra.git`, secret: HOOK_SECRET, tokenVariable: "TOKEN" }];
  const site = new Installation(context, { config: { repositories }, env: { TOKEN: "token" } });
  const service = await startService(site);
  const fetches = () => forge.received.filter(({ url }) => url.includes("/info/refs")).length;
  const push = async (number: number) => {
    const { json } = await service.push("gitlab", {
      ref: "refs/heads/main",
      before: hash(number - 1),
      after: hash(number),
    });
    await until("its fetch", () => fetches() === number);
    return json.id;
  };
  const [older, newer] = [await push(1), await push(2)];
  expect(await service.ended(older)).toMatchObject({
    status: "cancelled",
    supersededBy: newer,
    steps: [{ status: "cancelled" }],
  });
  const statuses = () =>
    forge.received.filter(({ url }) => url === `/api/v4/projects/press%2Falgebra/statuses/${hash(1)}`);
  await until("the status", () => statuses().length === 2);
  expect(statuses().map(({ body }) => JSON.parse(body).state)).toEqual(["running", "canceled"]);

  const following = site.start(["logs", newer, "-f", "--server", service.url]);
  await until("the live log", () => following.output.stdout.includes(`[fetch] Fetching ${hash(2)}`));
  expect((await site.run("cancel", newer, "--server", service.url)).stdout).toBe(`Build ${newer} is cancelled.\n`);
  expect((await following.done).status).toBe(0);
  expect((await service.build(newer)).supersededBy).toBeUndefined();
  await service.stop();
});

test("without Temporal a push is accepted, and built when Temporal is back", async (context) => {
  const temporal = await startTemporal();
  context.onTestFinished(() => temporal.daemon.stop());
  const work = tempFolder();
  const after = commit(work, tinyBook());
  const config = { repositories: [{ url: work, name: "press/algebra", secret: HOOK_SECRET, formats: ["web"] }] };
  const site = new Installation(context, { config, env: { TEMPORAL_ADDRESS: temporal.address } });
  const service = await startService(site, SERVER_ONLY);

  await temporal.daemon.stop();
  const pushed = await service.push("github", {
    ref: "refs/heads/main",
    after,
    repository: { full_name: "press/algebra" },
  });
  expect(pushed.status).toBe(202);
  const earlier = pushed.json.id;
  expect((await service.ask("/api/builds", { json: { source: "press/algebra" } })).status).toBe(503);
  expect(await service.ask("/readyz")).toMatchObject({ status: 503, json: { temporal: false, store: true } });
  expect((await service.ask("/healthz")).status).toBe(200);
  expect((await service.ask(`/ui/builds/${earlier}`)).text).toContain("The build was accepted.");
  expect((await service.ask("/api/builds")).json.builds).toHaveLength(1);

  await temporal.daemon.start();
  await until("readiness", async () => (await service.ask("/readyz")).status === 200);
  site.start(["worker"]);
  expect((await service.ended(earlier)).status).toBe("completed");
});

test("a namespace that Temporal lacks is named, and not taken for an outage", async (context) => {
  const site = new Installation(context, {
    config: { repositories: [{ url: tempFolder(), name: "press/algebra" }] },
    env: { TEMPORAL_NAMESPACE: "books" },
  });
  const service = await startService(site);
  const cause = 'Temporal has no namespace "books". Create it, or set TEMPORAL_NAMESPACE.';
  await until("the cause in the log", () =>
    service.logs().some(({ level, reason }) => level === "warn" && reason === cause),
  );
  expect(await service.ask("/readyz")).toMatchObject({ status: 503, json: { problems: [cause] } });
  const refused = await service.ask("/api/builds", { json: { source: "press/algebra" } });
  expect(refused).toMatchObject({ status: 503, json: { error: expect.stringContaining(cause) } });
  expect((await site.run("doctor")).stdout).toContain(cause);
});

test.for([
  ["a plain push", {}, { commit: hash(2), follows: [hash(1)] }],
  ["a forced push", { forced: true }, { follows: [] }],
  ["a push back to an earlier commit", { total_commits_count: 0 }, { follows: [] }],
  ["a new branch", { before: ZEROS, commits: null, head_commit: null }, { follows: [] }],
  ["an annotated tag", { ref: "refs/tags/v1", head_commit: { id: hash(9) } }, { commit: hash(9) }],
  ["a deleted ref", { after: ZEROS }, { commit: undefined }],
])("reads %s", ([, more, expected]) => {
  const body = Buffer.from(JSON.stringify({ ref: "refs/heads/main", before: hash(1), after: hash(2), ...more }));
  expect(readPush({ headers: {}, body })).toMatchObject(expected);
});

test("refs match by short name, whole name or glob, and name one folder", () => {
  expect(
    ["*", "refs/heads/*", "fix/*", "fix/(a)"].map((pattern) => matchesRef([pattern], "refs/heads/fix/(a)")),
  ).toEqual([true, true, true, true]);
  expect(["fix", "refs/tags/*", "a"].map((pattern) => matchesRef([pattern], "refs/heads/fix/a"))).toEqual([
    false,
    false,
    false,
  ]);
  expect(placeFor("s3://books/{ref}", "refs/heads/a/$&")).toBe("s3://books/a~$&");
});

test.for([
  [
    "github",
    "git@github.com:press/algebra.git",
    "https://api.github.com/repos/press/algebra/statuses/",
    "failure",
    "/blob/",
  ],
  [
    "gitea",
    "https://git.example.org/press/algebra",
    "https://git.example.org/api/v1/repos/press/algebra/statuses/",
    "failure",
    "/src/commit/",
  ],
  [
    "gitlab",
    "https://git.example.org/a/b/c.git",
    "https://git.example.org/api/v4/projects/a%2Fb%2Fc/statuses/",
    "failed",
    "/-/blob/",
  ],
])("addresses %s as its API and its pages ask", ([forge, url, statuses, state, files]) => {
  const repositories = new Repositories([{ url, tokenVariable: "TOKEN" }], "https://github.com");
  const audience = { link: "https://books.example.org", status: repositories.statusTarget(repositories.all[0], forge) };
  const failure = { kind: "book", message: "long ".repeat(100) };
  const record = {
    id: "1",
    status: "failed",
    trigger: forge,
    failure,
    request: { source: { kind: "git", url, commit: hash(1) } },
  };
  const request = statusRequest(record, audience, "user:token");
  expect(request.url).toBe(statuses + hash(1));
  expect(Object.values(request.headers)[0]).toMatch(/^(Bearer |token |)token$/);
  expect(JSON.parse(request.body)).toMatchObject({ state, description: expect.stringMatching(/^.{140}$/) });
  expect(repositories.linkTo(record, { file: "modules/a b/index.cnxml", line: 9 })).toContain(
    `${files}${hash(1)}/modules/a%20b/index.cnxml#L9`,
  );
});
