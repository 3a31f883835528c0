import { symlinkSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { inspectRepository } from "../../../../content/source/checks/index.ts";
import { assetPath } from "../../../../support/assets.ts";
import { page, png, repositoryFiles } from "../../../support/books.ts";
import { tempFolder } from "../../../support/folders.ts";
import { BOOKS, book, changed, M1, para, picture } from "./support.ts";

const codes = async (folder: string) =>
  (await inspectRepository(folder)).diagnostics.map(({ code, file }) => `${code} ${file}`);

test("every problem comes at once, with its place and a frame", async () => {
  const files = {
    ...book(`${picture("../../media/gone.png")}\n${para('<link target-id="x"/>')}`),
    "modules/m2/index.cnxml": page("m2", "A & B"),
  };
  const { diagnostics, facts } = await inspectRepository(tempFolder(files));
  expect(diagnostics.map(({ code, line, column }) => [code, line, column])).toEqual([
    ["missing-file", 9, 31],
    ["missing-link-target", 10, 14],
    ["malformed-xml", 9, 3],
  ]);
  expect(diagnostics[2].frame).toContain(">  9 | A & B\n     |   ^");
  expect(facts?.books).toHaveLength(1);
});

test("a book links to the last book that holds a page, and not for a page of its own", async () => {
  const books = [["m1", "m3"], ["m2"], ["m2", "m3"]].map((entries, index) => ({ slug: `b${index}`, entries }));
  const pages = {
    m1: page("m1", para('<link document="m2"/><link document="m3"/>')),
    m2: page("m2", ""),
    m3: page("m3", ""),
  };
  const { facts } = await inspectRepository(tempFolder(repositoryFiles(books, pages)));
  expect(facts?.books.map(({ linksTo }) => linksTo)).toEqual([["b2"], [], []]);
  expect(facts?.embedsExercises).toBe(false);

  pages.m1 = page("m1", para('<link class="os-embed" url="#ost/api/ex/tag"/>'));
  const embedding = await inspectRepository(tempFolder(repositoryFiles(books, pages)));
  expect(embedding.facts).toMatchObject({ embedsExercises: true, books: [{ linksTo: ["b1", "b2"] }, {}, {}] });
});

test("there are no facts without a readable books.xml", async () => {
  expect(await inspectRepository(tempFolder({ ...book(), [BOOKS]: "<container" }))).toMatchObject({
    facts: undefined,
    diagnostics: [{ code: "malformed-xml" }],
  });
});

test("the roots can be moved", async () => {
  const files = changed(book(), BOOKS, "</c", '<var name="PAGES_ROOT" value="/text/pages/"/></c');
  const moved = Object.entries(files).map(([path, text]) => [path.replace("modules/", "text/pages/"), text]);
  expect(await codes(tempFolder(Object.fromEntries(moved)))).toEqual([]);
  expect(await codes(tempFolder(files))).toHaveLength(2);
});

test("symbolic links may stay inside, loop or dangle, but not leave", async () => {
  const folder = tempFolder(book(picture("../../art/same.png")));
  symlinkSync("media", join(folder, "art"));
  symlinkSync("lever.png", join(folder, "media/same.png"));
  symlinkSync("..", join(folder, "media/up"));
  symlinkSync("nothing", join(folder, "media/dangling"));
  expect(await codes(folder)).toEqual([]);

  const leaving = tempFolder(book(picture("../../media/out/a.png")));
  symlinkSync(tempFolder({ "a.png": png() }), join(leaving, "media/out"));
  expect(await codes(leaving)).toEqual(["outside-repository media/out", `outside-repository ${M1}`]);
});

test("huge files are refused unread", async () => {
  const folder = tempFolder(book(picture("../../media/lever.png")));
  truncateSync(join(folder, "media/lever.png"), 513 * 2 ** 20);
  truncateSync(join(folder, "modules/m2/index.cnxml"), 33 * 2 ** 20);
  expect(await codes(folder)).toEqual([`file-too-large ${M1}`, "file-too-large modules/m2/index.cnxml"]);
});

test("the example book has no problem at all", async () => {
  expect(await codes(assetPath("examples/how-far"))).toEqual([]);
});
