import { expect, test } from "vitest";
import { planShrink } from "../../../../content/tools/authoring/shrink.ts";
import { page, png, repositoryFiles } from "../../../support/books.ts";
import { check, type Files, inMemory, para, picture } from "../../source/checks/support.ts";

const A = "collections/a.collection.xml";
const FILES: Files = {
  ...repositoryFiles(
    [
      { slug: "a", entries: ["m1", { title: "One", entries: ["m2", "m3"] }, { title: "Two", entries: ["m4"] }] },
      { slug: "b", entries: [{ title: "Uno", entries: ["m5", "m6"] }, "m7"] },
      { slug: "c", entries: ["m7"] },
    ],
    {
      m1: page("m1", picture("../../media/one.png")),
      m2: page("m2", para('<link url="{INTERACTIVES_ROOT}/quiz"/>')),
      m3: page("m3", para('<link document="m5"/>')),
      m4: page("m4", picture("../../media/four.png")),
      m5: page("m5", para('<link document="m4" target-id="pic"/><link document="m3"/><link document="m7"/>')),
      m6: page("m6", ""),
      m7: page("m7", ""),
    },
  ),
  "media/one.png": png(),
  "media/four.png": png(),
  "cover/c-cover.jpg": png(),
  "interactives/quiz/h5p.json": "{}",
  "interactives/quiz/content.json": "{}",
  "interactives/quiz/metadata.json": '{"context": ["m1#pic"]}',
};

function shrink(selections: string[], files = FILES) {
  const plan = planShrink(inMemory(files), selections);
  const kept = Object.entries(files).filter(([path]) => !plan.remove.includes(path));
  return { plan, result: Object.fromEntries([...kept, ...plan.rewrite]) };
}

test("links are followed in turn and across books, and the result is sound", () => {
  const { plan, result } = shrink(["a:1.1"]);
  expect(plan.books).toEqual([
    { slug: "a", chosen: ["m3"], linked: ["m4"] },
    { slug: "b", chosen: [], linked: ["m5", "m7"] },
  ]);
  expect(
    Object.keys(result)
      .filter((path) => !path.startsWith("modules/"))
      .sort(),
  ).toEqual(["META-INF/books.xml", A, "collections/b.collection.xml", "media/four.png"]);
  expect(check(result)).toEqual([]);
});

test("an H5P exercise keeps its files and the pages that it is about", () => {
  const { plan } = shrink(["a:1.0", "c"]);
  expect(plan.books).toMatchObject([{ linked: ["m1"] }, { slug: "c", chosen: ["m7"] }]);
  expect(plan.remove.filter((path) => /^(?:inter|cover)/.test(path))).toEqual([]);
});

test("a collection loses only the entries' lines, whatever its encoding and line ends", () => {
  const text = `<?xml version="1.0" encoding="windows-1252"?>\n${FILES[A]}`
    .replace("Book a", "Física <!-- a > b -->")
    .replaceAll("\n", "\r\n");
  const { result } = shrink(["a:0,2"], { ...FILES, [A]: Buffer.from(text, "latin1") });
  const expected = text
    .replace("windows-1252", "UTF-8")
    .replace(/<col:subcollection><md:title>One.*?<\/col:subcollection>\r\n/s, "");
  expect(Buffer.from(result[A]).toString()).toBe(expected);
});

test.each([
  ["aa:0", 'Did you mean "a"'],
  ["a:3", "The book has the entries 0 to 2"],
  ["a:1.2", "Entry 1 has the entries 0 to 1"],
  ["a:0.0", "no entries of its own"],
  ["a:-1", "counted from 0"],
  ["a:", "counted from 0"],
])("%s is refused", (selection, message) => {
  expect(() => shrink([selection])).toThrow(message);
});
