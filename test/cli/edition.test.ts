import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { inFolder, sourceBook } from "../support/editions.ts";
import { listFiles, tempFolder, writeFiles } from "../support/folders.ts";
import { commit, gitServer } from "../support/git.ts";
import { Installation } from "../support/installation.ts";
import { HOOK_SECRET, startService } from "../support/service.ts";
import { until } from "../support/wait.ts";

const edition = (repository: string, contents = "{ from: a, chapter: 2 }") =>
  `title: Mine\nsources:\n  a: { repository: "${repository}", address: "https://a.example/" }\ncontents: [${contents}]\n`;

test("a build pins the sources, and update shows what the edition gains", async (context) => {
  const site = new Installation(context);
  const source = join(site.folder, "alpha");
  const first = commit(source, sourceBook("alpha", { text: '<link target-id="p"/>' }));
  writeFiles(site.folder, { "mine/nurses.yaml": edition("../alpha") });
  const lock = () => readFileSync(join(site.folder, "mine/nurses.lock"), "utf8");
  const built = await site.json("build", "mine/nurses.yaml", "--format", "web");
  expect(lock()).toContain(`commit: ${first}`);
  expect(built.json.diagnostics).toMatchObject([
    { code: "unlabelled-link", file: "../alpha/modules/m3/index.cnxml", line: 9 },
  ]);
  expect(built.json.diagnostics[0].frame).toContain('"m2">these');

  const second = commit(source, sourceBook("alpha", { text: "Brand new words." }));
  const again = await site.json("build", "mine/nurses.yaml", "--format", "web");
  expect(again.json.steps.filter(({ cached }) => !cached)).toEqual([]);
  const { stdout, status } = await site.run("update", "mine/nurses.yaml");
  expect(stdout).toContain(`a: ${first.slice(0, 7)} → ${second.slice(0, 7)}`);
  expect([status, stdout, lock()]).toEqual([
    0,
    expect.stringContaining("Brand new words"),
    expect.stringContaining(second),
  ]);
});

test("validate writes no lock, reaches no private host unless that is allowed, and keeps a foreign file", async (context) => {
  const [site, server, source] = [new Installation(context), await gitServer(context), tempFolder()];
  commit(source, sourceBook("alpha"));
  writeFiles(site.folder, { "edition.yaml": edition(server.publish(source)) });
  const refused = await site.json("validate");
  expect([refused.status, refused.json.diagnostics]).toMatchObject([
    1,
    [{ code: "source-unavailable", file: "edition.yaml", line: 3 }],
  ]);
  expect(server.authorizations).toEqual([]);
  site.env.NISABA_ALLOW_PRIVATE_HOSTS = "127.0.0.1";
  expect((await site.run("validate", "edition.yaml")).stdout).toContain("No problems in 1 book");
  expect(existsSync(join(site.folder, "edition.lock"))).toBe(false);

  writeFiles(site.folder, { "edition.lock": "mine: yes" });
  expect((await site.run("update")).stderr).toContain("invalid-edition");
  expect(readFileSync(join(site.folder, "edition.lock"), "utf8")).toBe("mine: yes");
});

test("the preview follows the edition's file and its sources, and shows its errors", async (context) => {
  const site = new Installation(context);
  writeFiles(site.folder, { "mine/edition.yaml": edition("alpha"), ...inFolder("mine/alpha", sourceBook("alpha")) });
  const { output } = site.start(["preview", "mine/edition.yaml", "--port", "0"], { TMPDIR: tempFolder() });
  const [url] = await until("the address", () => /http:\S+/.exec(output.stdout));
  const shows = (path: string, words: string) =>
    until(words, async () => (await (await fetch(url + path)).text()).includes(words));
  await shows("mine/pages/1-1-page-m3.html", "Figure 1.1 (Book alpha)");
  writeFiles(site.folder, { "mine/edition.yaml": edition("alpha", "{ from: a, chapter: 7 }") });
  await shows(".preview/state?path=/mine/pages/1-1-page-m3.html", "not-in-source");
  writeFiles(site.folder, {
    "mine/edition.yaml": edition("alpha", "{ from: a }"),
    ...inFolder("mine/alpha", sourceBook("alpha", { text: "Saved." })),
  });
  await shows("mine/pages/2-1-page-m3.html", "Saved.");
});

test("a push of an edition is built in containers and released, and may name no folder of the worker", async (context) => {
  const [server, source, work, published] = [await gitServer(context), tempFolder(), tempFolder(), tempFolder()];
  const pinned = commit(source, sourceBook("alpha", { text: "Pinned." }));
  commit(source, sourceBook("alpha", { text: "Later." }));
  server.publish(source, "owner/alpha");
  const lock = `version: 1\nsources: { a: { repository: ../alpha.git, commit: ${pinned} } }`;
  const hash = commit(work, { "edition.yaml": edition("../alpha.git"), "edition.lock": lock });
  const url = server.publish(work, "owner/mine");
  const config = { repositories: [{ url, secret: HOOK_SECRET, publish: published }], docker: { network: "host" } };
  const service = await startService(new Installation(context, { config, docker: true }));
  const push = async (after: string) => {
    const repository = { full_name: "owner/mine", clone_url: url, default_branch: "main" };
    return service.ended((await service.push("github", { ref: "refs/heads/main", after, repository })).json.id);
  };
  expect(await push(hash)).toMatchObject({ status: "completed", books: ["mine"] });
  expect(listFiles(published)).toContain("site/mine/pages/sources-and-licenses.html");
  expect(readFileSync(join(published, "site/mine/pages/1-1-page-m3.html"), "utf8")).toContain("Pinned.");

  const local = commit(work, { "edition.yaml": edition(source) });
  server.publish(work, "owner/mine");
  expect((await push(local)).failure).toMatchObject({
    kind: "book",
    message: expect.stringMatching(/edition.yaml:3: .*must use https or http/),
  });
});
