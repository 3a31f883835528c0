import { describe, expect, test } from "vitest";
import { bake, chapters, contents, example, exercise, note, para, section, texts } from "./samples.ts";

const quiz = (...names: string[]) => section("quiz", names.map((name) => exercise(`Q${name}`, `A${name}`)).join(""));
const BOTH = { chapterPages: [{ kind: "solutions" }], bookPages: [{ kind: "solutions" }] };

describe("solutions", () => {
  test.each([
    ["stay", { page: ["1. Aa"], chapter: [], book: [] }],
    ["discard", { page: [], chapter: [], book: [] }],
    ["chapter", { page: [], chapter: ["1. Aa"], book: [] }],
    ["book", { page: [], chapter: [], book: ["1. Aa"] }],
  ])("%s", async (solutions, expected) => {
    const book = await bake({ ...BOTH, exercises: { ".quiz": { solutions } } }, { m1: quiz("a") });
    const [page, chapter, end] = ["$page", ".os-eoc", ".os-eob"].map((place) => texts(book, `${place} $solution`));
    expect({ page, chapter, book: end }).toEqual(expected);
  });

  test("a moved solution and its exercise link to each other", async () => {
    const book = await bake("default", { m1: exercise("Why?", "So.", "why") + exercise("Open.") });
    const [problem, solution] = book.search("a.os-number").map((number) => number.attr("href"));
    expect(texts(book, `[id="${problem.slice(1)}"]`)).toEqual(["1.1 So."]);
    expect(texts(book, `[id="${solution.slice(1)}"]`)).toEqual(["1.1 Why?"]);
    expect(texts(book, "$problem > span.os-number")).toEqual(["1.2"]);
  });

  test("can be kept for every other exercise", async () => {
    const exercises = { ".quiz": { solutions: "book", keep: "odd" } };
    expect(texts(await bake({ ...BOTH, exercises }, { m1: quiz("a", "b", "c") }), "$solution")).toEqual([
      "1. Aa",
      "3. Ac",
    ]);
  });

  test("in an example they stay, whatever holds around it", async () => {
    const book = await bake("default", { m1: example(exercise("Q", "A")) });
    expect(texts(book, "$example $solution")).toEqual(["SolutionA"]);
    expect(contents(book)).not.toContain("Answer Key");
  });

  test("the answer key has a page for each chapter, in the style's areas", async () => {
    const pages = {
      m1: note("checkpoint", exercise("Qc", "Ac")) + section("section-exercises", exercise("Q1", "A1")),
      m2: section("section-exercises", exercise("Q2", "A2")),
      m3: para("None."),
    };
    const book = await bake("calculus", pages, chapters(["m1", "m2"], ["m3"]));
    expect(texts(book, ".os-solution-area > *")).toEqual([
      "Checkpoint",
      "1.1 Ac",
      "Section 1.1 Exercises",
      "1. A1",
      "Section 1.2 Exercises",
      "2. A2",
    ]);
    expect(book.search(".os-eob").map((each) => each.attr("data-uuid-key"))).toEqual([
      ".solutions",
      ".solutions1",
      ".solutions2",
    ]);
  });
});

describe("exercises are numbered", () => {
  const pages = { m1: section("drill", exercise("d1")) + quiz("1"), m2: section("drill", exercise("d2")) + quiz("2") };
  const problems = async (rule: object) => {
    const style = { chapterPages: [{ collect: "drill" }, { collect: "quiz" }], exercises: { ".drill, .quiz": rule } };
    return texts(await bake(style, pages), "$problem");
  };

  test("where they end up, or where they were written", async () => {
    expect(await problems({})).toEqual(["1. d1", "2. d2", "3. Q1", "4. Q2"]);
    expect(await problems({ order: "source" })).toEqual(["1. d1", "3. d2", "2. Q1", "4. Q2"]);
  });

  test("anew on each generated page", async () => {
    expect(await problems({ number: { reset: "page" } })).toEqual(["1. d1", "2. d2", "1. Q1", "2. Q2"]);
  });
});

describe("notes", () => {
  test("get a fixed or a numbered label, and keep their own title below it", async () => {
    const notes = { tip: { en: "Tip", es: "Consejo" }, law: { label: "Ley", number: {} } };
    const content =
      note("tip", "<title>Rest</title>") +
      note("law", para("a")) +
      note("law", para("b")) +
      note("other", "<title>Own</title>");
    const book = await bake({ notes }, { m1: content }, { language: "es" });
    expect(texts(book, "$note > .os-title")).toEqual(["Consejo", "Ley 1.1", "Ley 1.2"]);
    expect(texts(book, ".os-subtitle")).toEqual(["Rest"]);
  });

  test("can take the number of the example before them", async () => {
    const content = example(para("a")) + example(para("b")) + note("try", exercise("Q", "A"));
    const book = await bake("statistics", { m1: content });
    expect(texts(book, "$note")).toEqual(["Try It 1.2Q"]);
  });
});
