import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { page, png, smallRepository } from "../support/books.ts";
import { nisaba } from "../support/cli.ts";
import { tempFolder } from "../support/folders.ts";
import { hashesIn } from "../support/installation.ts";

test("an import adds to a book, changes only its collection, and leaves it valid", async () => {
  const book = smallRepository({ m7: page("m7", '<para id="p">Old</para>') }, { "media/a.png": png(2, 2) });
  const cwd = tempFolder({
    "new.md": "# First Things\n## Again\n![Grey](a.png)",
    "more.md": "# Added\nText",
    "a.png": png(),
    "bad.docx": "no",
  });
  const before = hashesIn(book);
  const refused = await nisaba(["import", "new.md", "bad.docx", "--into", book], { cwd });
  expect([refused.status, refused.stderr, hashesIn(book)]).toEqual([
    1,
    expect.stringContaining("bad.docx: error"),
    before,
  ]);

  expect((await nisaba(["import", "new.md", "--into", book], { cwd })).stderr).toContain('"First Things (2)"');
  await nisaba(["import", "more.md", "--into", book, "--chapter", "First Things"], { cwd });
  const after = hashesIn(book);
  const collection = "collections/demo.collection.xml";
  expect(Object.keys(after).filter((file) => after[file] !== before[file])).toEqual([
    collection,
    "media/a-2.png",
    "modules/m00008/index.cnxml",
    "modules/m00009/index.cnxml",
  ]);
  expect(readFileSync(join(book, collection), "utf8")).toMatch(/"m7".*"m00009".*First Things \(2\).*"m00008"/s);
  expect((await nisaba(["validate", book])).stdout).toContain("No problems");
});
