import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { Catalogue } from "../../activities/images/catalogue.ts";
import { checkChoices } from "../../builds/requests.ts";
import { enkiChoices } from "../../cli/enki.ts";
import { declaredSteps } from "../../service/steps.ts";
import { book, M1, para, picture } from "../content/source/checks/support.ts";
import { page, png, repositoryFiles, uuidOf } from "../support/books.ts";
import { nisaba, startNisaba } from "../support/cli.ts";
import { listFiles, tempFolder, writeFiles } from "../support/folders.ts";
import { commit, GIT_ENVIRONMENT, git } from "../support/git.ts";
import { Installation } from "../support/installation.ts";
import { call } from "../support/service.ts";
import { Steps, TEST_COMMIT } from "../support/steps.ts";

const steps = declaredSteps(new Catalogue(), {});
const archiveOf = async (files) =>
  (await new Steps(tempFolder(files), { params: { print: false } }).run("jsonify")).root;

test.each([
  [
    { command: "all-git-pdf", clearData: true },
    { formats: ["pdf"], noCache: true },
  ],
  [{ command: "step-prebake" }, { startAt: "fetch-metadata", stopAt: "assemble-meta" }],
  [{ command: "step-epub" }, { formats: ["epub"], startAt: "epub", stopAt: "epub" }],
  [{ stopBefore: "step-prebake" }, { stopAt: "fetch" }],
  [{ stopBefore: "step-postbake" }, { stopAt: "bake" }],
  [{ stopBefore: "step-pdf" }, { stopAt: "disassemble" }],
])("enki's flags %j ask for %j", (flags, choices) => {
  expect(enkiChoices(flags, steps)).toMatchObject(choices);
});

test("--stop-at still ends after its step, also where enki's step is several", () => {
  const choices = checkChoices({ formats: ["web"], startAt: "step-bake-web", stopAt: "step-postbake" }, steps);
  expect(choices).toMatchObject({ startAt: "bake", stopAt: "link" });
  expect(() => enkiChoices({ command: "local-preview" }, steps)).toThrow("all-site");
});

test("a command line of enki's builds the latest commit, shortened, and deletes nothing", async (context) => {
  const entries = ["m1", "m2", "m3"].map((id) => ({ title: `On ${id}`, entries: [id] }));
  const folder = tempFolder();
  commit(
    folder,
    repositoryFiles([{ slug: "b", entries }], { m1: page("m1", ""), m2: page("m2", ""), m3: page("m3", "") }),
  );
  const site = new Installation(context);
  writeFiles(site.folder, { "data/mine.txt": "mine" });
  const flags = "--clear-data --data-dir data --command all-web --ref latest --shorten --stop-before step-bake";
  const { json } = await site.json(...flags.split(" "), "--repo", folder);
  expect([json.status, json.steps.at(-1).name]).toEqual(["completed", "assemble-meta"]);
  const assembled = readFileSync(join(site.folder, "data/steps/assemble/b.assembled.xhtml"), "utf8");
  expect([assembled.includes("On m2"), assembled.includes("On m3")]).toEqual([true, false]);
  expect(readFileSync(join(site.folder, "data/mine.txt"), "utf8")).toBe("mine");
});

test("bake takes cookbook's flags", async () => {
  const input = (await new Steps(tempFolder(book())).run("assemble")).path("demo.assembled.xhtml");
  const output = join(tempFolder(), "baked.xhtml");
  const { status } = await nisaba([
    "bake",
    "-b",
    "statistics",
    "-i",
    input,
    "-o",
    output,
    "-r",
    tempFolder(),
    "-p",
    "default",
  ]);
  expect([status, readFileSync(output, "utf8").includes("os-number")]).toEqual([0, true]);
});

test("rex-preview serves the archive, and only that, to a reader on another site", async () => {
  const root = await archiveOf(book(picture("lever.png")));
  const files = listFiles(root);
  const out = tempFolder(Object.fromEntries(files.map((file) => [`web/${file}`, readFileSync(join(root, file))])));
  writeFiles(out, { "notes.txt": "", "web/notes.txt": "" });
  const { child, output } = startNisaba(["rex-preview", out, "--port", "0", "--rex", "https://rex.example/"]);
  onTestFinished(() => void child.kill());
  await expect.poll(() => output.stdout, { timeout: 60_000 }).toContain("archive=");
  const name = `${uuidOf("demo")}@${TEST_COMMIT.version}`;
  const [, address, port] = /demo: (\S+)\?archive=http:\/\/localhost:(\d+)/.exec(output.stdout);
  expect(address).toBe(`https://rex.example/apps/rex/books/${name}/pages/1-1-page-m1`);
  const get = (path) => call(`http://127.0.0.1:${port}/${path}`);
  const first = await get(`contents/${name}:${uuidOf("m1")}.json`);
  expect(first.headers["access-control-allow-origin"]).toBe("*");
  const lever = await get(/resources\/\w{40}/.exec(first.json.content)[0]);
  expect([lever.headers["content-type"], lever.bytes]).toEqual(["image/png", png()]);
  for (const path of ["notes.txt", "contents/..%2F..%2Fnotes.txt", "contents"])
    expect((await get(path)).status).toBe(404);
});

test("redirects adds the old addresses of pages that moved to REX's list", async () => {
  const version = (...entries) =>
    archiveOf(
      repositoryFiles([{ slug: "b", entries: [{ title: "C", entries }] }], { m1: page("m1", ""), m2: page("m2", "") }),
    );
  const known = { bookId: uuidOf("b"), pageId: uuidOf("m2"), pathname: "/books/b/pages/older" };
  const into = tempFolder({ [`${uuidOf("b")}.json`]: JSON.stringify([known]) });
  const args = ["redirects", await version("m1", "m2"), await version("m2"), "--into", into];
  expect((await nisaba(args)).stderr).toContain("/books/b/pages/1-1-page-m1 has no successor");
  await nisaba(args);
  expect(JSON.parse(readFileSync(join(into, `${uuidOf("b")}.json`), "utf8"))).toEqual([
    known,
    { ...known, pathname: "/books/b/pages/1-2-page-m2" },
  ]);
});

test("generate-readme replaces only its own README", async () => {
  const folder = tempFolder(book(undefined, "", { title: "C* | [D]" }));
  const readme = () => readFileSync(join(folder, "README.md"), "utf8");
  await nisaba(["generate-readme", folder]);
  expect((await nisaba(["generate-readme", folder, "repoOwner=openstax"])).status).toBe(0);
  expect(readme()).toContain("| [C\\* \\| \\[D\\]](<https://openstax.org/details/books/demo>) |");
  writeFiles(folder, { "README.md": `My words. ${readme()}` });
  expect((await nisaba(["generate-readme", folder])).status).toBe(2);
  expect(readme()).toContain("My words.");
});

test("push checks, commits the book and its private part, and follows what others pushed", async () => {
  const bare = (files) => {
    const [source, remote] = [tempFolder(), tempFolder()];
    commit(source, files);
    git(source, "clone", "--quiet", "--bare", ".", remote);
    return remote;
  };
  const [remote, answers, mine, theirs] = [bare(book()), bare({ "a.json": "1" }), tempFolder(), tempFolder()];
  for (const clone of [mine, theirs]) git(clone, "clone", "--quiet", remote, ".");
  git(mine, "-c", "protocol.file.allow=always", "submodule", "--quiet", "add", answers, "private");
  git(join(mine, "private"), "switch", "--quiet", "--detach");
  const push = () => nisaba(["push", mine, "-m", "Edit"], { env: GIT_ENVIRONMENT });
  const theyPush = (files) => {
    git(theirs, "pull", "--quiet");
    commit(theirs, files);
    git(theirs, "push", "--quiet");
  };

  writeFiles(mine, { [M1]: page("m1", para('<link target-id="none"/>')), ".env": "secret", "private/b.json": "2" });
  expect(await push()).toMatchObject({ status: 1, stderr: expect.stringContaining("missing-link-target") });
  writeFiles(mine, { [M1]: page("m1", para("Mine")), "media/new [1].png": png() });
  theyPush({ "media/theirs.png": png() });
  expect(await push()).toMatchObject({ status: 0 });
  const pushed = git(remote, "ls-tree", "-r", "main");
  expect(pushed).toMatch(/new \[1\].*theirs/s);
  expect(pushed).not.toContain(".env");
  expect(pushed).toContain(`${git(answers, "rev-parse", "main")}\tprivate`);
  expect(git(answers, "show", "main:b.json")).toBe("2");

  theyPush({ [M1]: page("m1", para("Theirs")) });
  writeFiles(mine, { [M1]: page("m1", para("Mine again")) });
  expect(await push()).toMatchObject({ status: 2, stderr: expect.stringContaining(`same lines of ${M1}`) });
  expect(readFileSync(join(mine, M1), "utf8")).toBe(page("m1", para("Mine again")));
});
