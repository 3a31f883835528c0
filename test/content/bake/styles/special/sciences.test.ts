import { expect, test } from "vitest";
import { bake, contents, link, media, para, section, table, texts } from "../samples.ts";

const list = (attributes: string, ...items: string[]) =>
  `<list ${attributes}>${items.map((item) => `<item>${item}</item>`).join("")}</list>`;

test("organic chemistry has running heads, subtitled pages, captions above mechanisms and marked links", async () => {
  const mechanism = `<figure id="steps" class="mechanism-figure"><title>MECHANISM</title>${media()}<caption>Two steps.</caption></figure>`;
  const content = para(link("steps") + link("values")) + mechanism + table('id="values"');
  const book = await bake("organic-chemistry", { m1: content + section("chemistry-matters", para("x"), "Soap") });
  expect(texts(book, "p[class^=folio]")).toEqual([
    "1 • First Things",
    "1.1 • Page m1",
    "1 • Chemistry Matters",
    "1 • Chemistry Matters",
    "Answer Key",
    "Answer Key",
  ]);
  expect(contents(book)).toContain("Chemistry Matters—Soap");
  expect(texts(book, ".has-mechanism-figure > *")).toEqual(["Figure 1.1 MECHANISM", "Two steps.", ""]);
  expect(texts(book, "a.figure-target-label, a.table-target-label")).toEqual(["Figure 1.1", "Table 1.1"]);
});

test("the items of labs are numbered through the chapter", async () => {
  const lab = (...items: string[]) => section("labs-assessments", list('id="tasks" list-type="enumerated"', ...items));
  const book = await bake("computer-science", { m1: lab("Sort", "Search"), m2: lab("Hash") });
  expect(texts(book, ".os-eoc $exercise")).toEqual(["1. Sort", "2. Search", "3. Hash"]);
});

test("key terms are separated by commas", async () => {
  const terms = section("key-terms", list('id="terms" display="inline"', "axon", "soma"));
  expect(texts(await bake("neuroscience", { m1: terms }), ".os-eoc [data-type=list]")).toEqual(["axon,soma"]);
});

test("a unit can have its number in the contents only", async () => {
  const entries = [{ title: "Data", entries: [{ title: "Means", entries: ["m1"] }] }];
  const book = await bake("data-science", { m1: "" }, { entries });
  expect([contents(book)[0], ...texts(book, "$unit > h1")]).toEqual(["Unit 1 Data", "Data"]);
});
