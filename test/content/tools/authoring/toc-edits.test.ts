import { expect, test } from "vitest";
import type { Repository, TocEntry } from "../../../../content/source/repository/index.ts";
import { applyEdits } from "../../../../content/tools/authoring/edits.ts";
import {
  addChapter,
  addPage,
  type Change,
  moveEntry,
  removeEntry,
  renameEntry,
} from "../../../../content/tools/authoring/toc-edits.ts";
import { page, repositoryFiles } from "../../../support/books.ts";
import { check, type Files, inMemory } from "../../source/checks/support.ts";

const B = "collections/b.collection.xml";
const plain = repositoryFiles(
  [
    { slug: "a", entries: ["m1", { title: "One", entries: ["m2", "m3"] }] },
    { slug: "b", entries: ["m3"] },
  ],
  Object.fromEntries(["m1", "m2", "m3"].map((id) => [id, page(id, "")])),
);
// The second book is on one line, and has other prefixes.
const FILES = {
  ...plain,
  [B]: String(plain[B])
    .replaceAll("\n", "")
    .replace(/col:|:col/g, "")
    .replace(/\bmd\b/g, "meta"),
};

function edit(...plans: ((repository: Repository) => Change)[]) {
  const files: Files = { ...FILES };
  for (const plan of plans) {
    const { edits, newPage } = plan(inMemory(files));
    for (const source of new Set(edits.map((one) => one.source))) {
      files[source.file] = applyEdits(
        source.text,
        edits.filter((one) => one.source === source).map((one) => one.edit),
      );
    }
    if (newPage) files[newPage.file] = newPage.text;
  }
  expect(check(files).filter(({ code }) => code !== "no-pages")).toEqual([]);
  const repository = inMemory(files);
  const show = (entries: TocEntry[]): string =>
    entries.map((entry) => (entry.kind === "page" ? entry.id : `${entry.title}[${show(entry.entries)}]`)).join(" ");
  return { files, toc: repository.books.map((book) => show(repository.collection(book).entries)).join(" | ") };
}

test.each<[string, (repository: Repository) => Change, string]>([
  ["a new page", (r) => addPage(r, { book: "a", parent: [1], index: 1, title: "Q & A" }), "m1 One[m2 m00004 m3] | m3"],
  ["an existing page", (r) => addPage(r, { book: "b", id: "m1" }), "m1 One[m2 m3] | m3 m1"],
  ["a chapter", (r) => addChapter(r, { book: "b", index: 0, title: "<New>" }), "m1 One[m2 m3] | <New>[] m3"],
  [
    "a move down",
    (r) => moveEntry(r, { book: "a", path: [1, 0], to: { book: "a", parent: [1] } }),
    "m1 One[m3 m2] | m3",
  ],
  [
    "a move in",
    (r) => moveEntry(r, { book: "a", path: [0], to: { book: "a", parent: [1], index: 1 } }),
    "One[m2 m1 m3] | m3",
  ],
  [
    "a move to its own place",
    (r) => moveEntry(r, { book: "a", path: [0], to: { book: "a", index: 0 } }),
    "m1 One[m2 m3] | m3",
  ],
  [
    "a move to another book",
    (r) => moveEntry(r, { book: "a", path: [1, 0], to: { book: "b", index: 0 } }),
    "m1 One[m3] | m2 m3",
  ],
  ["a new title", (r) => renameEntry(r, { book: "a", path: [1], title: " R&D " }), "m1 R&D[m2 m3] | m3"],
  ["a removal", (r) => removeEntry(r, { book: "a", path: [1], expect: "One" }), "m1 | m3"],
])("%s", (_name, plan, toc) => {
  expect(edit(plan).toc).toBe(toc);
});

test("a new chapter takes entries, indented below it", () => {
  const { files, toc } = edit(
    (r) => addChapter(r, { book: "a", title: "Two" }),
    (r) => moveEntry(r, { book: "a", path: [0], to: { book: "a", parent: [2] } }),
  );
  expect(toc).toBe("One[m2 m3] Two[m1] | m3");
  expect(files["collections/a.collection.xml"]).toContain(
    '\n  <col:content>\n    <col:module document="m1"/>\n  </col:content>\n',
  );
});

test("renaming a page changes its two titles and nothing else", () => {
  const { files } = edit((r) => renameEntry(r, { book: "a", path: [0], title: "A < B" }));
  expect(files["modules/m1/index.cnxml"]).toBe(page("m1", "", { title: "A &lt; B" }));
});

test.each<[string, (repository: Repository) => Change]>([
  ["into itself", (r) => moveEntry(r, { book: "a", path: [1], to: { book: "a", parent: [1] } })],
  ["already holds the page m3", (r) => moveEntry(r, { book: "a", path: [1], to: { book: "b" } })],
  ['already has "One"', (r) => addChapter(r, { book: "a", title: "One" })],
  ["cannot hold", (r) => addPage(r, { book: "a", parent: [0], title: "T" })],
  ["Give it a title", (r) => addPage(r, { book: "a", title: " " })],
  ["no entry 1.5", (r) => removeEntry(r, { book: "a", path: [1, 5] })],
  ["in the meantime", (r) => removeEntry(r, { book: "a", path: [0], expect: "m2" })],
])("refuses: %s", (message, plan) => {
  expect(() => edit(plan)).toThrow(message);
});
