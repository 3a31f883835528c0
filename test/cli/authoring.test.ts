import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { inspectRepository } from "../../content/source/checks/index.ts";
import { book, M1, para, picture } from "../content/source/checks/support.ts";
import { page, repositoryFiles } from "../support/books.ts";
import { nisaba } from "../support/cli.ts";
import { listFiles, tempFolder, writeFiles } from "../support/folders.ts";
import { commit } from "../support/git.ts";
import { Steps } from "../support/steps.ts";

const LOCAL = { env: { GITHUB_ACTIONS: undefined, GITHUB_WORKSPACE: undefined } };

test("validate fails on errors, and on warnings only with --strict", async () => {
  const warned = tempFolder(book("<para>Text</para>"));
  expect(await nisaba(["validate", warned], LOCAL)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("0 errors, 1 warning"),
  });
  const strict = await nisaba(["validate", warned, "--strict", "--json"]);
  expect(strict.status).toBe(1);
  expect(JSON.parse(strict.stdout)).toMatchObject({
    valid: false,
    warnings: 1,
    diagnostics: [{ code: "missing-id", file: M1, line: 9 }],
  });
  expect((await nisaba(["validate", join(warned, "nowhere")])).status).toBe(2);
});

test("validate prints frames, and annotations with paths from the checkout", async () => {
  const files = Object.entries(book(para('<link target-id="50%"/>'))).map(([path, text]) => [`a,b/${path}`, text]);
  const cwd = tempFolder(Object.fromEntries(files));
  const { status, stdout, stderr } = await nisaba(["validate", "a,b"], {
    env: { GITHUB_ACTIONS: "true", GITHUB_WORKSPACE: cwd },
    cwd,
  });
  expect({ status, stderr }).toEqual({ status: 1, stderr: "" });
  expect(stdout).toContain(
    `::error file=a%2Cb/${M1},line=9,col=14,title=missing-link-target::Nothing in this page has the id "50%25".%0A`,
  );
  expect(stdout).toContain('>  9 | <para id="p"><link');
});

test("init writes a book that validates and builds, and never overwrites", async () => {
  const folder = tempFolder({ "README.md": "mine" });
  expect((await nisaba(["init", folder, "--title", 'Física & "Co"'])).status).toBe(0);
  expect(await inspectRepository(folder)).toMatchObject({ diagnostics: [], facts: { books: [{ slug: "fisica-co" }] } });
  expect(readFileSync(join(folder, "README.md"), "utf8")).toBe("mine");
  const steps = new Steps(folder, { params: { print: false } });
  expect((await steps.run("site")).list().join()).toContain("1-1-right-triangles");
  expect(steps.diagnostics).toEqual([]);
  expect(await nisaba(["init", folder])).toMatchObject({ status: 2, stderr: expect.stringContaining("not empty") });
});

test("orphans prints one path a line", async () => {
  expect(await nisaba(["orphans", tempFolder(book())])).toMatchObject({ status: 0, stdout: "media/lever.png\n" });
});

test("shrink deletes only what git can give back", async () => {
  const folder = tempFolder(book(picture("../../media/lever.png")));
  const git = (...args: string[]) =>
    execFileSync("git", ["-c", "user.name=t", "-c", "user.email=t@example.org", ...args], { cwd: folder });
  const shrink = (...flags: string[]) => nisaba(["shrink", folder, "demo:0.1", ...flags]);
  const files = (root = folder) => listFiles(root).filter((path) => !path.startsWith(".git/"));
  expect(await shrink()).toMatchObject({ status: 2, stderr: expect.stringContaining("no git commit") });

  for (const args of [
    ["init", "-q"],
    ["add", "."],
    ["commit", "-qm", "Start"],
  ])
    git(...args);
  writeFiles(folder, { "media/lever.png": "changed", "media/new.png": "new", "notes.txt": "no part of the book" });
  const before = files();
  expect(await shrink()).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("media/lever.png\n  media/new.png\n"),
  });
  expect((await shrink("--dry-run")).stdout).toContain(`would delete ${M1}`);
  const out = join(tempFolder(), "small");
  expect((await shrink("--out", out)).status).toBe(0);
  expect(files()).toEqual(before);

  for (const args of [
    ["add", "media"],
    ["commit", "-qm", "Draw"],
  ])
    git(...args);
  git("update-index", "--assume-unchanged", "media/new.png");
  expect((await shrink()).stderr).toContain("uncommitted work:\n  media/new.png\n");
  git("update-index", "--no-assume-unchanged", "media/new.png");
  expect((await shrink()).status).toBe(0);
  expect(files()).toEqual([
    "META-INF/books.xml",
    "collections/demo.collection.xml",
    "modules/m2/index.cnxml",
    "notes.txt",
  ]);
  expect(files(out)).toEqual(files());
  expect((await new Steps(folder, { params: { print: false } }).run("site")).list().join()).toContain("page-m2");
});

test("validate takes several folders, and is as strict as POET when asked", async () => {
  const lax = book(para('<term>t</term> <link url=" https://example.org">a</link> <link document="m99">b</link>'));
  const folders = [tempFolder(book()), tempFolder(lax)];
  const found = async (...flags) => {
    const { status, stdout } = await nisaba(["validate", ...folders, "--json", ...flags]);
    const { diagnostics } = JSON.parse(stdout);
    expect(diagnostics[0].file).toBe(join(folders[1], M1));
    return [status, ...diagnostics.map(({ severity, code }) => `${severity} ${code}`)];
  };
  expect(await found()).toEqual([0, "warning space-round-url", "warning link-outside-repository"]);
  expect(await found("--poet")).toEqual([
    111,
    "warning missing-term-id",
    "error space-round-url",
    "error link-outside-repository",
  ]);
});

test("validate says what a build would: of a file that git ignores, of two pages with one address, and of a program", async () => {
  const pages = { m1: page("m1", "", { title: "Twin" }), m2: page("m2", "", { title: "Twin" }) };
  const twins = tempFolder(repositoryFiles([{ slug: "b", entries: ["m1", "m2"] }], pages));
  expect([(await nisaba(["validate", twins])).stdout, (await nisaba(["validate", twins, "--quick"])).status]).toEqual([
    expect.stringContaining("[shared-page-address]"),
    0,
  ]);
  writeFiles(twins, { "styles/default.js": "export default () => { throw new Error('It ran.'); };" });
  expect(await nisaba(["validate", twins])).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("--allow-recipes"),
  });
  expect((await nisaba(["validate", twins, "--allow-recipes"])).stdout).toContain("It ran.");
  commit(twins, { ".gitignore": "m2/" });
  expect((await nisaba(["validate", twins])).stdout).toContain("[missing-page]");
});
