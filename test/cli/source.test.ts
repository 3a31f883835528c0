import { execFileSync } from "node:child_process";
import { appendFileSync, existsSync } from "node:fs";
import { join } from "node:path";
import { expect, type TestContext, test } from "vitest";
import { prepareSource } from "../../cli/build/source.ts";
import { tempFolder, writeFiles } from "../support/folders.ts";
import { commit, git } from "../support/git.ts";
import { need } from "../support/needs.ts";
import { newStore, useEnvironment } from "../support/stores.ts";

const BOOK = { "META-INF/books.xml": "", "media/a.png": "" };
const SECRETS = { ".env": "KEY=1", "media/keys/id": "" };
const IGNORE = ".env\nkeys/\n";
const below = (folder: string, files: object) =>
  Object.fromEntries(Object.entries(files).map(([file, text]) => [`${folder}/${file}`, text]));

async function stored(context: TestContext, folder: string) {
  const { artifacts } = await newStore(context, "folder")();
  const source = await prepareSource({ kind: "folder", folder }, artifacts, []);
  const files = [...(await artifacts.tree(source.tree)).keys()].filter((file) => !/\.git(ignore|modules)$/.test(file));
  return { ...source, files: files.sort() };
}

test("ignored files stay out of a book in a subfolder, and a tracked one stays in", async (context) => {
  const top = tempFolder();
  commit(top, below("books/one", { ...BOOK, "media/b.pdf": "" }));
  commit(top, { ".gitignore": `${IGNORE}*.pdf\n`, ...below("books/one", SECRETS) });
  const { files, date } = await stored(context, join(top, "books/one"));
  expect([files, date]).toEqual([[...Object.keys(BOOK), "media/b.pdf"], "2024-05-17T09:30:00+00:00"]);
});

test("ignored files stay out of a repository inside the book", async (context) => {
  const folder = tempFolder();
  commit(join(folder, "private"), { ".gitignore": IGNORE, ".env": "", answers: "" });
  commit(folder, BOOK);
  expect((await stored(context, folder)).files).toEqual([...Object.keys(BOOK), "private/answers"]);
});

test("a book that the repository round it ignores as a whole follows its own rules", async (context) => {
  const top = tempFolder();
  commit(top, { ".gitignore": "*\n", ...below("book", { ...BOOK, ...SECRETS, ".gitignore": IGNORE }) });
  expect((await stored(context, join(top, "book"))).files).toEqual(Object.keys(BOOK));
});

test("ignored files stay out of another user's repository, whose programs are not run", async (context) => {
  need(context, "root", process.getuid?.() === 0);
  const [folder, marker] = [tempFolder(), join(tempFolder(), "ran")];
  commit(folder, { ...BOOK, ...SECRETS, ".gitignore": IGNORE });
  git(folder, "config", "filter.theirs.clean", `touch ${marker}; cat`);
  git(folder, "config", "core.fsmonitor", `touch ${marker}; false`);
  appendFileSync(join(folder, ".git/info/attributes"), "* filter=theirs\n");
  writeFiles(folder, BOOK);
  execFileSync("chown", ["-R", "65534", folder]);
  const { files, commit: hash } = await stored(context, folder);
  expect([files, hash, existsSync(marker)]).toEqual([Object.keys(BOOK), undefined, false]);
});

test("ignored files stay out where git is not installed", async (context) => {
  const top = tempFolder();
  commit(top, {
    ".gitignore": `${IGNORE}*.png\n`,
    ...below("book", { ...BOOK, ...SECRETS, "media/.gitignore": "!a.png" }),
  });
  useEnvironment(context, { PATH: tempFolder() });
  expect((await stored(context, join(top, "book"))).files).toEqual(Object.keys(BOOK));
});
