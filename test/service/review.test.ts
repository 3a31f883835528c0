import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "parse5";
import { expect, test } from "vitest";
import { page, repositoryFiles } from "../support/books.ts";
import { tempFolder } from "../support/folders.ts";
import { commit, git } from "../support/git.ts";
import { Installation } from "../support/installation.ts";
import { mailServer } from "../support/mail.ts";
import { call, HOOK_SECRET, listener, startService } from "../support/service.ts";
import { startGitea } from "../support/services/gitea.ts";
import { until } from "../support/wait.ts";

const TITLE = "Hi @press ` **now** #1 [x](http://a.example) &lt;img src=x&gt;";
const first = (content: string) => ({ "modules/m1/index.cnxml": page("m1", content, { title: TITLE }) });
const second = (content: string) => ({ "modules/m2/index.cnxml": page("m2", content) });
const para = (text: string) => `<para id="p">${text}</para>`;
const elementsOf = (node) => [node, ...(node.childNodes ?? []).flatMap(elementsOf)];

test("requests at Gitea get a build and one comment, and people hear of failure, recovery and approval", async (context) => {
  const [gitea, chat, smtp] = await Promise.all([startGitea(context), listener(context), mailServer(context)]);
  const url = await gitea.create("book");
  const work = tempFolder();
  const files = repositoryFiles([{ slug: "demo", entries: ["m1", "m2"] }], {});
  const start = commit(work, { ...files, ...first(para("Hello.")), ...second(para("Bye.")) });
  await gitea.push(work, url);
  await gitea.api("/orgs", { username: "strangers" });
  const fork = (await gitea.api("/repos/press/book/forks", { organization: "strangers" })).clone_url;

  const places = { publish: "live", preview: "previews/{ref}", refs: ["main"] };
  const config = {
    places: { live: { to: "public", approval: true } },
    repositories: [{ url, secret: HOOK_SECRET, tokenVariable: "TOKEN", pullRequests: true, forks: true, ...places }],
    notices: [{ webhookVariable: "CHAT" }, { mail: ["editor@press.invalid"], events: ["approval"] }],
    smtp: { host: "127.0.0.1", port: smtp.port, security: "none", from: "nisaba@press.invalid" },
  };
  const site = new Installation(context, { config, env: { TOKEN: gitea.token, CHAT: `${chat.url}/planted-path` } });
  const service = await startService(site, ["serve", "--no-worker"]);
  const hook = { url: `${service.url}/hooks/gitea`, content_type: "json", secret: HOOK_SECRET };
  await gitea.api("/repos/press/book/hooks", {
    type: "gitea",
    active: true,
    events: ["push", "pull_request"],
    config: hook,
  });
  const builds = async (ref: string) => (await service.ask(`/api/builds?ref=${ref}`)).json.builds;
  const comments = (number: number) => gitea.api(`/repos/press/book/issues/${number}/comments`);
  const commentWith = (number: number, text: string) =>
    until(`"${text}"`, async () => (await comments(number)).find(({ body }) => body.includes(text))?.body, 200);
  const linkIn = (body: string, path: string) => new RegExp(`\\((http[^)]*/${path}/[^)]*)\\)`).exec(body)?.[1] ?? "";
  const told = (text: string) => until(text, () => chat.received.find(({ body }) => body.includes(text)));

  // Two pushes wait for a worker, and main breaks meanwhile, which is no change of the request's.
  git(work, "checkout", "--quiet", "-b", "topic");
  commit(work, first(para("Hello, you.")));
  await gitea.push(work, url, "topic");
  await gitea.api("/repos/press/book/pulls", { title: "Greet", head: "topic", base: "main" });
  await until("the first build", async () => (await builds("refs/pull/1/head")).length === 1);
  const head = commit(work, first(para("Hello, dear reader.")));
  await gitea.push(work, url, "topic");
  await until("the second build", async () => (await builds("refs/pull/1/head")).length === 2);
  git(work, "checkout", "--quiet", "main");
  commit(work, second("<para>Never closed"));
  await gitea.push(work, url);
  await startService(site, ["worker"]);

  const reviewed = await commentWith(1, "2 words added");
  expect(reviewed).toContain(`Compared with \`${start.slice(0, 7)}\``);
  const [newer, older] = await builds("refs/pull/1/head");
  expect(older).toMatchObject({ status: "cancelled", supersededBy: newer.id });
  expect((await gitea.api(`/repos/press/book/statuses/${head}`)).map(({ context }) => context)).toContain(
    "nisaba/pull-request",
  );
  expect((await call(linkIn(reviewed, "changes"))).text).toContain("<ins>, dear reader</ins>");
  const preview = join(site.folder, "previews/refs~pull~1~head/site/demo/index.html");
  expect(readFileSync(preview, "utf8")).toContain("Book demo");

  // The command finds the service's builds in the store, and builds what it does not find.
  const words = async (...sides: string[]) =>
    (await site.json("diff", ...sides, "--repo", work)).json.books[0].counts.words;
  expect(await words(start, newer.id)).toEqual({ added: 2, removed: 0 });
  const draft = tempFolder({ ...files, ...first(para("Hello.")), ...second(para("Bye.")) });
  expect(await words("topic", draft)).toEqual({ added: 0, removed: 2 });
  expect((await service.ask("/api/builds?trigger=command")).json.builds).toHaveLength(1);

  // As Gitea shows it, the page's title is text: no mention, reference, link or picture.
  const headers = {
    authorization: `Basic ${btoa(`${gitea.user}:${gitea.password}`)}`,
    "content-type": "application/json",
  };
  const json = { Text: reviewed, Mode: "comment", Context: "/press/book" };
  const shown = elementsOf(parse((await call(`${gitea.origin}/api/v1/markdown`, { headers, json })).text));
  const targets = shown.flatMap(({ attrs = [] }) => attrs.filter(({ name }) => /^(href|src)$/.test(name)));
  expect(targets.map(({ value }) => value.replace(service.url, "").split("/")[1])).toEqual([
    "ui",
    "preview",
    "changes",
  ]);
  expect(shown.map(({ value }) => value)).toContain(TITLE.replace("&lt;", "<").replace("&gt;", ">"));

  expect((await told("The build failed")).body).toContain("modules/m2/index.cnxml");
  commit(work, second(para("Bye now.")));
  await gitea.push(work, url);

  git(work, "checkout", "--quiet", "topic");
  const broken = commit(work, first('<para id="p">See <link target-id="nothing"/>.</para>'));
  await gitea.push(work, url, "topic");
  expect(await commentWith(1, "could not build")).toContain(`/src/commit/${broken}/modules/m1/index.cnxml#L9)`);

  git(work, "checkout", "--quiet", "-b", "gift", start);
  commit(work, second(para("Farewell.")));
  await gitea.push(work, fork, "gift");
  await gitea.api("/repos/press/book/pulls", { title: "A gift", head: "strangers:gift", base: "main" });
  const ofFork = await commentWith(2, "1 word added, 1 word removed");
  expect((await call(linkIn(ofFork, "preview"))).status).toBe(200);
  const [{ request }] = await builds("refs/pull/2/head");
  expect([request.source.fork, request.publish]).toEqual([true, undefined]);
  expect((await builds(start)).map(({ request }) => request.source.fork)).toEqual([true, undefined]);

  for (const number of [1, 2]) await gitea.api(`/repos/press/book/pulls/${number}`, { state: "closed" }, "PATCH");
  for (const number of [1, 2]) await commentWith(number, "is closed");
  await until("the preview's removal", () => !existsSync(preview));
  for (const path of ["preview", "changes"]) expect((await call(linkIn(ofFork, path))).status).toBe(410);
  expect([(await comments(1)).length, (await comments(2)).length]).toEqual([1, 1]);
  expect(
    (
      await service.ask(`/api/builds/${newer.id}/retry`, {
        json: { from: "bake" },
        headers: { "content-type": "application/json" },
      })
    ).status,
  ).toBe(409);

  await told("The build works again");
  await told("A release waits for approval");
  await until("the mail", () => smtp.received.length > 0);
  expect(smtp.received.map(({ subject }) => subject)).toEqual(["[Nisaba] A release waits for approval: Book demo"]);
  expect(chat.received).toHaveLength(3);
  expect(existsSync(join(site.folder, "public/site"))).toBe(false);
});
