import { expect, test } from "vitest";
import {
  bake,
  chapters,
  contents,
  equation,
  example,
  exercise,
  figure,
  note,
  para,
  section,
  table,
  texts,
} from "./samples.ts";

const keys = (book) => book.search("$compositePage").map((page) => page.attr("data-uuid-key"));

test("algebra-1 numbers the lessons of its units, and their pages from nought", async () => {
  const entries = [
    { title: "Getting Started", entries: [{ title: "Welcome", entries: ["m1"] }] },
    { title: "Supporting All Learners", entries: [{ title: "Tips", entries: ["m2"] }] },
    {
      title: "Lines",
      entries: [
        { title: "Are You Ready?", entries: ["m3"] },
        { title: "Slopes", entries: ["m4", "m5"] },
        { title: "Project 1", entries: ["m6"] },
      ],
    },
    { title: "Research in Practice", entries: [{ title: "Sources", entries: ["m7"] }] },
  ];
  const pages = { m1: "", m2: figure(), m3: "", m4: "", m5: figure() + equation(), m6: "", m7: "" };
  const book = await bake("algebra-1", pages, { entries });
  expect(contents(book).filter((entry) => /^(Unit|Lesson|\d)/.test(entry))).toEqual([
    "Unit 1 Lines",
    "Lesson 1.1 Slopes",
    "1.1.0 Page m4",
    "1.1.1 Page m5",
  ]);
  expect(texts(book, "figcaption, .os-equation-number")).toEqual(["Figure 2.0", "Figure 1.1.0", "(4.1)"]);
});

test("pl-marketing counts references apart from other footnotes, and lists them at the chapter's end", async () => {
  const footnote = (id: string, className = "") => `<footnote id="${id}" class="${className}">${id}</footnote>`;
  const m1 = para(footnote("first", "reference") + footnote("aside") + footnote("second", "reference"));
  const book = await bake("pl-marketing", { m1 }, { language: "pl" });
  expect(texts(book, "[role=doc-noteref]")).toEqual(["1", "i", "2"]);
  expect(texts(book, ".os-references-container aside")).toEqual(["1first", "2second"]);
  expect(book.diagnostics).toEqual([]);
});

test("pl-nursing has its suggested reading before the glossary", async () => {
  const content = ["review-questions", "suggested-reading", "chapter-summary"].map((name) => section(name, para("x")));
  const book = await bake("pl-nursing", { m1: content.join("") }, { language: "pl" });
  expect(keys(book)).toEqual([".chapter-summary", ".suggested-reading", ".review-questions", ".solutions1"]);
});

test("otto-book is chemistry", async () => {
  const pages = { m1: note("everyday-life", para("Salt.")) + section("exercises", exercise("Q", "A")) };
  expect(contents(await bake("otto-book", pages))).toEqual([
    "Chapter 1 First Things",
    "1.1 Page m1",
    "Exercises",
    "Answer Key",
    "Chapter 1",
  ]);
});

test("books that share pages each leave out the other's parts", async () => {
  const pages = { m1: section("coreq-skills", example(para("Warm up."))) + example(para("Go.")) };
  expect(texts(await bake("precalculus", pages), "$example")).toEqual(["Example 1 Go."]);
  expect(texts(await bake("precalculus-coreq", pages), "$example")).toEqual(["Example 1 Warm up.", "Example 1 Go."]);
  const story = { m1: note("student-story", para("Once.")) };
  expect(texts(await bake("college-success", story), "$note")).toEqual([]);
  expect(texts(await bake("hs-college-success", story), "$note p")).toEqual(["Once."]);
});

test("a section of exercises is framed where it stands", async () => {
  const m1 =
    section("section-exercises", exercise("Q1")) + para("Between.") + section("section-exercises", exercise("Q2"));
  const book = await bake("calculus", { m1 });
  expect(texts(book, "$page > :is(p, .os-eos)")).toEqual([
    "Section 1.1 Exercises1. Q1",
    "Between.",
    "Section 1.1 Exercises2. Q2",
  ]);
});

test("a solution that no answer key takes stays, linked to its problem", async () => {
  const book = await bake("astronomy", { m1: section("review-questions", exercise("Q", "A", "q")) });
  expect(texts(book, ".os-eoc $exercise > *")).toEqual(["1. Q", "1. A"]);
  expect(book.search("a.os-number").map((link) => link.attr("href").replace(/.*_/, ""))).toEqual(["q-solution", "q"]);
});

test("an appendix's rule holds inside a section whose rule is for chapters only", async () => {
  const pages = { m1: "", m2: { className: "appendix", content: section("self-check-questions", exercise("Q")) } };
  const book = await bake("economics", pages, { entries: [...chapters(["m1"]).entries, "m2"] });
  expect(texts(book, "$exercise")).toEqual(["Exercise A1Q"]);
});

test("a table's title can stay inside its caption", async () => {
  const m1 = table('id="t"', "From a survey.").replace("<tgroup", "<title>Sleep</title>$&");
  const book = await bake("psychology", { m1 });
  expect(texts(book, ".os-caption")).toEqual(["Sleep From a survey."]);
});

test("unwrapping leaves no white space that would shift a reader's highlight", async () => {
  const content = `<list id="l"><item>\n  ${para("jeden")}\n</item></list><para id="t">\n<title>Cel</title>dwa</para>`;
  const meanings = `<meaning id="a">\n${para("ruch")}\n${para("")}</meaning><meaning id="b">${para("morze")}</meaning>`;
  const after = `<glossary><definition id="d"><term>fala</term>${meanings}</definition></glossary>`;
  const book = await bake("pl-psychology", { m1: { content, after } }, { language: "pl" });
  expect(book.search("$page li, dd, p[id$=_t]").map((each) => each.text())).toEqual([
    "jeden",
    "Celdwa",
    "ruch",
    "morze",
  ]);
});
