import { Book, Oven, styleFromConfig } from "nisaba";
import { describe, expect, test } from "vitest";
import { chapter, page, xhtml } from "../recipes/samples.ts";
import { texts } from "./samples.ts";

const choice = (text: string, correctness: number) =>
  `<li data-type="question-answer" data-correctness="${correctness}">${text}<div data-type="answer-feedback">Hint</div></li>`;
const CHOICES = `<ol data-type="question-answers">${choice("x", 0)}${choice("y", 1)}</ol>`;
const solution = (text: string) => `<div data-type="question-solution"> ${text}</div>`;
const question = (id: string, stem: string, rest = "") =>
  `<div data-type="exercise-question" id="${id}"><div data-type="question-stem">${stem}</div>${rest}</div>`;
const injected = (...content: string[]) => `<div data-type="injected-exercise">${content.join("")}</div>`;

async function bake(content: string, config: object) {
  const style = { exercises: { $page: { solutions: "book" } }, bookPages: [{ kind: "solutions" }], ...config };
  const book = new Book(xhtml(chapter(page("p", `<div data-type="document-title">Tides</div>${content}`))));
  await new Oven({ check: true }).bake(book, await styleFromConfig(style, "own.yaml"));
  expect(book.diagnostics).toEqual([]);
  return book;
}

test.each([
  [{ answerLetters: "none" }, ["Because"]],
  [{ answerLetters: "only", letterCase: "upper" }, ["B", "B"]],
  [{ answerLetters: "with-solution" }, ["b", "b. Because"]],
  [{ answerLetters: "with-solution", letterSuffix: ")" }, ["b)", "b) Because"]],
])("with %j the answer key reads %j, and no choice gives the answer away", async (questions, answers) => {
  const content = injected(question("q1", "One", CHOICES), question("q2", "Two", CHOICES + solution("Because")));
  const book = await bake(content, { questions });
  expect(texts(book, ".os-eob .os-solution-container")).toEqual(answers);
  expect(book.body.text()).not.toContain("Hint");
});

describe("an exercise in parts", () => {
  const content = injected(
    '<div data-type="exercise-stimulus">Look.</div>',
    question("q1", "One"),
    question("q2", '<img src="a"/>', solution("Two")),
  );
  const letters = (book: Book) =>
    book.search(".problem-letter").map((mark) => `${mark.text()}${mark.attr("href") ?? ""}`);

  test("has one number, and each part with a solution links to it and back", async () => {
    const book = await bake(content, { questions: { partLetter: "(a)" }, openings: { elements: "$book" } });
    expect(texts(book, "[data-type=exercise-question]")).toEqual(["1. Look.(a) One(b)"]);
    expect(letters(book)).toEqual(["(a)", "(b)#q2-solution", "(b)#q2"]);
    expect(book.firstOrThrow(".has-first-element").attr("data-type")).toBe("question-stem");
  });

  test.each([
    ["discard", ["A.", "B."]],
    ["stay", ["A.", "B.", "B."]],
  ])("has no links where its solutions %s", async (solutions, expected) => {
    const book = await bake(content, { questions: { partLetter: "A." }, exercises: { $page: { solutions } } });
    expect(letters(book)).toEqual(expected);
  });
});

test("the answer key can have an area for each numbered note, or each section", async () => {
  const content = ["q1", "q2"].map(
    (id) => `<div data-type="note" class="try">${injected(question(id, "?", solution(id)))}</div>`,
  );
  const notes = { try: { label: "Try", number: {} } };
  const withArea = (area: object) =>
    bake(content.join(""), { notes, bookPages: [{ kind: "solutions", areas: [area] }] });
  expect(texts(await withArea({ cluster: "note" }), ".os-solution-area > .os-note-number")).toEqual(["1.1", "1.2"]);
  expect(texts(await withArea({ cluster: "section" }), ".os-solution-area > h3")).toEqual(["1.1 Tides"]);
});
