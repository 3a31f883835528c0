import { readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, type TestContext, test } from "vitest";
import { exportBuild } from "../../cli/build/export.ts";
import { newBuildId } from "../../store/builds.ts";
import { uuidOf } from "../support/books.ts";
import { listFiles, tempFolder, writeFiles } from "../support/folders.ts";
import { hashesIn } from "../support/installation.ts";
import { newStore, saveFiles } from "../support/stores.ts";

const STEPS = ["web", "site"].map((name) => ({ name, delivers: { format: name, folder: name } }));
const RECORD = ".nisaba-written.json";

async function setUp(context: TestContext, out = tempFolder()) {
  const store = await newStore(context, "folder")();
  async function build(book: string, version: string, { pages = ["a"], uuid = uuidOf(book) } = {}) {
    const outputs = {
      web: {
        [`contents/${uuid}@${version}.json`]: version,
        "resources/shared": "both",
        [`resources/${book}-${version}`]: "",
      },
      site: Object.fromEntries(["index", ...pages].map((name) => [`${book}/${name}.html`, version])),
    };
    const steps = [];
    for (const [name, files] of Object.entries(outputs))
      steps.push({ key: name, name, book, status: "completed", output: await saveFiles(store, files) });
    const record = {
      formatVersion: 1,
      id: newBuildId(),
      status: "completed",
      commit: { version, date: "" },
      steps,
      command: { out },
    };
    await store.builds.save(record);
    return exportBuild(store, record, STEPS, { out, keepSteps: false });
  }
  return { out, build, files: () => listFiles(out).filter((file) => file !== RECORD) };
}

test("a build replaces its own book's files, and leaves another repository's", async (context) => {
  const { build, files } = await setUp(context);
  await build("one", "1", { pages: ["a", "dropped"] });
  await build("two", "1");
  await build("one", "2");
  expect(files()).toEqual(
    [
      ...["one/a", "one/index", "two/a", "two/index"].map((page) => `site/${page}.html`),
      ...[`${uuidOf("one")}@2`, `${uuidOf("two")}@1`].map((name) => `web/contents/${name}.json`),
      ...["one-2", "shared", "two-1"].map((name) => `web/resources/${name}`),
    ].sort(),
  );
  await build("one", "3", { uuid: uuidOf("another book with that slug") });
  expect(files().filter((file) => file.startsWith("web/contents/"))).toHaveLength(3);
});

test("a user's files stay, and so does a page that they changed and the book then dropped", async (context) => {
  const { out, build, files } = await setUp(context);
  await build("one", "1", { pages: ["a", "edited"] });
  const theirs = ["site/one/.git/HEAD", "site/one/CNAME", "site/one/edited.html", "web/contents/notes.txt"];
  writeFiles(out, Object.fromEntries([...theirs, "site/one/a.html"].map((file) => [file, "mine"])));
  symlinkSync("nowhere", join(out, "site/one/link"));
  await build("one", "2");
  expect(files()).toEqual(expect.arrayContaining([...theirs, "site/one/link"]));
  expect(readFileSync(join(out, "site/one/a.html"), "utf8")).toBe("2");
});

test.for([
  ["site/one/index.html", "site/one/index.html"],
  ["site/one", "site/one"],
  ["site/one/a.html/inside", "site/one/a.html"],
])("a user's %s is in the way, at every try, and nothing changes", async ([file, named], context) => {
  const { out, build } = await setUp(context, tempFolder({ [file]: "mine" }));
  const before = hashesIn(out);
  for (const version of ["1", "2"]) await expect(build("one", version)).rejects.toThrow(`holds ${named}, where`);
  expect(hashesIn(out)).toEqual(before);
});

test("a folder without a record, as the first release left it, is taken over by the store's builds", async (context) => {
  const [old, fresh] = [await setUp(context), await setUp(context)];
  await old.build("one", "1", { pages: ["a", "dropped"] });
  rmSync(join(old.out, RECORD));
  writeFiles(old.out, { "site/one/CNAME": "mine" });
  await Promise.all([old.build("one", "2"), fresh.build("one", "2")]);
  expect(hashesIn(old.out)).toEqual({ ...hashesIn(fresh.out), "site/one/CNAME": expect.any(String) });
});

test("without that store, a site of the first release is still known as Nisaba's", async (context) => {
  const site = { "site/one/index.html": "old", "site/one/assets/site.js": 'localStorage.getItem("nisaba-theme")' };
  const { out, build } = await setUp(context, tempFolder(site));
  await build("one", "2");
  expect(readFileSync(join(out, "site/one/index.html"), "utf8")).toBe("2");
});
