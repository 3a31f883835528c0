import { styleNames } from "nisaba";
import { expect, test } from "vitest";
import { houseConfig } from "../../../../content/bake/styles/config/house.ts";
import {
  bake,
  chapters,
  contents,
  example,
  exercise,
  figure,
  glossary,
  link,
  note,
  para,
  section,
  table,
  terms,
  texts,
} from "./samples.ts";

const collected = (pages = []) => pages.flatMap((page) => page.collect ?? collected(page.pages));

test.each(styleNames.filter((name) => name !== "dummy"))(
  "%s makes each of its pages, and breaks no link or id",
  async (name) => {
    const config = houseConfig(name);
    const classes = [...new Set(collected([...(config.sectionPages ?? []), ...(config.chapterPages ?? [])]))];
    const notes = Object.keys(config.notes ?? {}).map((key) =>
      note(key.replaceAll(".", " "), `<title>T</title>${exercise("Q", "A")}`),
    );
    const body = [figure("f"), table(), example(exercise("Q", "A")), terms("tide"), para(link("f")), ...notes];
    const sections = classes.map((each) => section(each, para(`In ${each}.`) + exercise("Q", "A")));
    const book = await bake(name, {
      m1: { className: "introduction", content: figure(undefined, { className: "splash" }) },
      m2: { content: [...body, ...sections].join(""), after: glossary("tide") },
    });
    expect(book.diagnostics).toEqual([]);
    const moved = texts(book, ":is(.os-eoc, .os-eos)").join();
    expect(classes.filter((each) => !moved.includes(`In ${each}.`))).toEqual([]);
    const listed = book
      .search("nav li[cnx-archive-uri]:not([cnx-archive-uri=''])")
      .map((item) => item.attr("cnx-archive-uri"));
    expect(listed).toEqual(book.search("$page, $compositePage").map(({ id }) => id));
  },
);

test("steps are numbered, and a formula in a paragraph is marked", async () => {
  const steps = `<list id="l" list-type="enumerated" class="stepwise"><item>Weigh</item><item>Mix</item></list>`;
  const book = await bake("chemistry", { m1: steps + para("<m:math><m:mi>x</m:mi></m:math>") });
  expect(texts(book, ".os-stepwise > li")).toEqual(["Step 1. Weigh", "Step 2. Mix"]);
  expect(texts(book, ".os-math-in-para")).toEqual(["x"]);
});

test("accounting shortens a link to a learning objective", async () => {
  const book = await bake("accounting", { m1: para('<link document="m2" class="lo-reference"/>'), m2: "" });
  expect(texts(book, ".lo-reference")).toEqual(["LO 1.2"]);
  expect(book.firstOrThrow(".lo-reference").attr("aria-label")).toBe("Go to 1.2 Page m2");
});

test("english-composition has a handbook, icons and fixed titles", async () => {
  const marked = `<para id="a" class="annotation visual-icon">Look</para><para id="b" class="student-sample">Mine</para>`;
  const pages = {
    m1: { className: "narrative-trailblazer", title: "A Poet", content: marked + section("drafting", "", "Begin") },
    m2: { className: "handbook", content: section("a", "", "Commas") + section("b", table(), "Colons") },
  };
  const book = await bake("english-composition", pages, { entries: [...chapters(["m1"]).entries, "m2"] });
  expect(texts(book, ".narrative-trailblazer :is(h2, h3)")).toEqual(["1.1 Trailblazer", "A Poet", "Drafting: Begin"]);
  expect(contents(book)).toContain("1.1 A Poet");
  expect(book.firstOrThrow(".os-icons > span").attr("title")).toBe("Visual learning style icon");
  expect(texts(book, "[data-media=screenreader]")).toEqual(["student sample text", "end student sample text"]);
  expect(texts(book, ".os-handbook-outline a, .os-caption-container")).toEqual([
    "H1. Commas",
    "H2. Colons",
    "Table H1",
  ]);
});

test("world-history reads the emphasis that is escaped in a chapter's title", async () => {
  const title = '&lt;emphasis effect="italics"&gt;Mare Nostrum&lt;/emphasis&gt;: A Sea';
  const book = await bake("world-history", { m1: "" }, { entries: [{ title, entries: ["m1"] }] });
  expect(contents(book)[0]).toBe("Chapter 1 Mare Nostrum: A Sea");
});

test("the Polish styles set items and definitions without paragraphs", async () => {
  const content = `<list id="l"><item>${para("jeden")}</item></list>`;
  const after = `<glossary><definition id="d"><term>fala</term><meaning id="m">${para("ruch <emphasis>wody</emphasis><sub>2</sub>")}</meaning></definition></glossary>`;
  const book = await bake("pl-psychology", { m1: { content, after } }, { language: "pl" });
  expect(book.search("$page li *, dd *").map(({ name }) => name)).toEqual(["sub"]);
});

test("only the web variant marks a problem that has a heading", async () => {
  const count = async (platform) =>
    (await bake("statistics", { m1: example(exercise("Q", "A")) }, { platform })).search(".has-problem-title").count();
  expect([await count("web"), await count("print")]).toEqual([1, 0]);
});
