import { describe, expect, test } from "vitest";
import { positionOf } from "../../../content/xml/index.ts";
import type { Exercise } from "../../../schemas/exercise.ts";
import { page, png, repositoryFiles, uuidOf } from "../../support/books.ts";
import { assemble, oneBook } from "./assemble.ts";
import { markupOf } from "./cnxml/convert.ts";

const [M1, M2, M3] = ["m1", "m2", "m3"].map(uuidOf);
const embed = (url: string, id = "e") =>
  `<exercise id="${id}"><problem><para><link class="os-embed" url="${url}"/></para></problem></exercise>`;
const fetched = (...items: Exercise[]) => ({ fetched: { "nickname:x": { url: "u", reply: { items }, pictures: {} } } });
const X = oneBook({ m1: page("m1", embed("#exercise/x")) });

async function stem(html: string) {
  const { ofType, diagnostics } = await assemble(X, fetched({ questions: [{ id: 1, stem_html: html }] }));
  return { html: markupOf(ofType("question-stem")[0]), diagnostics };
}

test("an exercise of the service has its parts, and the position of its link", async () => {
  const question = {
    id: 7,
    formats: ["multiple-choice"],
    stem_html: "Why?",
    answers: [{ content_html: "So", correctness: "1.0", feedback_html: "Yes" }, { content_html: "No" }],
    collaborator_solutions: [{ solution_type: "detailed", content_html: "<p>Thus" }],
  };
  const { ofType } = await assemble(X, fetched({ stimulus_html: "Look", questions: [question] }));
  const [exercise] = ofType("injected-exercise");
  expect(markupOf(exercise).replaceAll("data-type=", "")).toBe(
    `<div "exercise-stimulus">Look</div><div "exercise-question" data-is-answer-order-important="false" data-formats="multiple-choice" id="auto_${M1}_7"><div "question-stem">Why?</div><ol "question-answers" type="a"><li "question-answer" data-correctness="1.0"><div "answer-content">So</div><div "answer-feedback">Yes</div></li><li "question-answer" data-correctness=""><div "answer-content">No</div></li></ol><div "question-solution" data-solution-source="collaborator" data-solution-type="detailed">\n<p>Thus</p>\n</div></div>`,
  );
  expect(exercise && positionOf(exercise)).toEqual({ file: "modules/m1/index.cnxml", line: 9, column: 33 });
});

test("of several exercises with one name the first is shown, with a warning", async () => {
  const exercise = (uid: string) => ({ uid, questions: [{ id: 1, stem_html: uid }] });
  const { ofType, diagnostics } = await assemble(X, fetched(exercise("4@1"), exercise("9@2")));
  expect(ofType("question-stem").map((stem) => stem.text())).toEqual(["4@1"]);
  expect(diagnostics).toMatchObject([
    { code: "ambiguous-exercise", line: 9, message: expect.stringContaining("4@1, 9@2") },
  ]);
});

test("a link to an embedded exercise leads to its first question", async () => {
  const files = oneBook({ m1: page("m1", `${embed("#exercise/x")}<link target-id="e"/>`) });
  const { linksIn } = await assemble(files, fetched({ questions: [{ id: 7 }, { id: 8 }] }));
  expect(linksIn()).toEqual([`#auto_${M1}_7`]);
});

test.for([
  ["offline", {}, "--offline"],
  ["unknown to the service", fetched(), "nickname"],
] as const)("an exercise that is %s leaves a placeholder, which links still reach", async ([, options, hint]) => {
  const files = oneBook({ m1: page("m1", `${embed("#exercise/x")}<link target-id="e"/>`) });
  const { ofType, diagnostics, linksIn } = await assemble(files, options);
  expect(ofType("missing-exercise").map((span) => [span.text(), `#${span.attr("id")}`])).toEqual([
    ["MISSING EXERCISE: tag:x", linksIn()?.[0]],
  ]);
  expect(diagnostics).toMatchObject([{ code: "missing-exercise", line: 9, hint: expect.stringContaining(hint) }]);
});

describe("an exercise's HTML", () => {
  test.for([
    ["a&nbsp;<b>b<br>c", "a\u00A0<b>b<br/>c</b>"],
    ['<script>x()</script><a href="javascript:x()" onclick="x()">a</a><form>b</form>', "<a>a</a>b"],
    ['<div data-type="page" data-sm="./x:1:1">a\u0001</div>', "<div>a</div>"],
    ['<img src="https://gone.example/a.png" alt="A map">', '<span data-type="missing-picture">[A map]</span>'],
    ["<math><msup><mi>x</mi></msup></math>", "<math><msup><mi>x</mi><mrow/></msup></math>"],
    ['<pre lang="python">pass</pre>', '<pre lang="python"><span class="hljs-keyword">pass</span></pre>'],
  ])("%s", async ([html = "", xhtml]) => expect((await stem(html)).html).toBe(xhtml));

  test("has its TeX as MathML", async () => {
    const { html } = await stem('<span data-math="\\frac{a}{2}">a/2</span><div data-math="x&lt;1"></div>');
    expect(html).toMatch(/^<math display="inline"><semantics><mfrac><mi>a<\/mi><mn>2<\/mn><\/mfrac><annotation /);
    expect(html).toMatch(/<math display="block">.*<mo>&lt;<\/mo>/);
  });

  test("aligns TeX's columns without a style sheet", async () => {
    const { html } = await stem('<div data-math="\\begin{aligned} a &amp;= 1 \\end{aligned}"></div>');
    expect(html.match(/columnalign="\w+"/g)).toEqual(['columnalign="right"', 'columnalign="left"']);
  });

  test("keeps TeX that cannot be read, with a warning", async () => {
    expect(await stem('<span data-math="\\frak{"></span>')).toMatchObject({
      html: "<span>\\frak{</span>",
      diagnostics: [{ code: "malformed-tex", file: "modules/m1/index.cnxml", line: 9 }],
    });
  });
});

describe("an exercise's context", () => {
  const figures = (...ids: string[]) => ids.map((id) => `<figure id="${id}"/>`).join("");
  const files = repositoryFiles(
    [
      { slug: "one", entries: ["m2", "m1"] },
      { slug: "two", entries: ["m3"] },
    ],
    {
      m1: page("m1", embed("#exercise/x") + figures("all")),
      m2: page("m2", figures("all", "near")),
      m3: page("m3", figures("all", "near", "far")),
    },
  );
  const context = async (...tags: string[]) => {
    const { ofType, linksIn, diagnostics } = await assemble(files, fetched({ tags, questions: [] }));
    return [...(linksIn(ofType("injected-exercise")[0]) ?? []), ...diagnostics.map(({ code }) => code)];
  };

  test.for([
    [["context-cnxfeature:all"], [`#auto_${M1}_all`]],
    [["context-cnxfeature:near"], [`#auto_${M2}_near`]],
    [["context-cnxfeature:far"], [`/contents/${M3}#far`]],
    [["context-cnxfeature:all", `context-cnxmod:${M2}`], [`#auto_${M2}_all`]],
    [["context-cnxfeature:all", `context-cnxmod:${M2}`, `context-cnxmod:${M1}`], [`#auto_${M1}_all`]],
    [["context-cnxfeature:near", `context-cnxmod:${uuidOf("elsewhere")}`], [`#auto_${M2}_near`]],
    [[`context-cnxfeature:${M2}`], [`#page_${M2}`]],
    [[`context-cnxmod:${M2}`, "context-cnxfeature:"], []],
    [["context-cnxfeature:gone"], ["missing-exercise-context"]],
  ])("%j", async ([tags = [], expected]) => expect(await context(...tags)).toEqual(expected));
});

describe("an H5P exercise", () => {
  function h5p(library: string, content: unknown, more: Record<string, string | Uint8Array> = {}) {
    return {
      ...oneBook({ m1: page("m1", embed("{INTERACTIVES_ROOT}/q")), m2: page("m2", '<figure id="f"/>') }),
      "interactives/q/h5p.json": JSON.stringify({ mainLibrary: library }),
      "interactives/q/content.json": JSON.stringify(content),
      ...more,
    };
  }
  const answersOf = ({ ofType }: Awaited<ReturnType<typeof assemble>>) =>
    ofType("question-answer").map((answer) => `${answer.text()} ${answer.attr("data-correctness")}`);

  test("may be a set of questions, with pictures, tags and a context", async () => {
    const questions = [
      { library: "H5P.TrueFalse 1.8", params: { question: '<img src="media/a b.png">', correct: "false" } },
      { library: "H5P.Blanks 1.14", params: { questions: ["<p>Ice is *cold/cool:brr*.</p>"] } },
      { library: "H5P.Essay 1.5", params: { taskDescription: "Write", keywords: [{ keyword: "a<b" }] } },
    ];
    const metadata = { blooms: 2, books: [{ name: "b", lo: ["1-2"] }], context: ["m2#f"] };
    const more = { "interactives/q/media/a b.png": png(), "interactives/q/metadata.json": JSON.stringify(metadata) };
    const result = await assemble(h5p("H5P.QuestionSet", { questions }, more));
    const { ofType, resources, linksIn, diagnostics } = result;
    expect(diagnostics).toEqual([]);
    expect(ofType("exercise-question").map((each) => each.attr("id"))).toEqual(
      [1, 2, 3].map((n) => `auto_${M1}_q_question${n}`),
    );
    expect(answersOf(result)).toEqual(["True 0.0", "False 1.0", "a<b 1.0"]);
    expect(ofType("question-stem").map(markupOf)).toEqual([
      `<img src="../resources/${[...resources.paths.keys()]}"/>`,
      "<p>Ice is ________.</p>",
      "Write",
    ]);
    expect(ofType("question-solution").map(markupOf)).toEqual(["cold/cool"]);
    expect(ofType("injected-exercise")[0]?.attr("data-tags")).toBe("blooms:2 book-slug:b lo:b:1-2");
    expect(linksIn()).toEqual([`#auto_${M2}_f`]);
  });

  test("shows its private part only when that is asked for", async () => {
    const secret = { answers: [{ correct: false }, { correct: true }], detailedSolution: "Because" };
    const more = { "private/interactives/q/content.json": JSON.stringify(secret) };
    const files = h5p("H5P.MultiChoice", { question: "Q", answers: [{ text: "a" }, { text: "b" }] }, more);
    const [usual, full] = [await assemble(files), await assemble(files, { privateAnswers: true })];
    expect(answersOf(usual)).toEqual(["a ", "b "]);
    expect(usual.html.text()).not.toContain("Because");
    expect(answersOf(full)).toEqual(["a 0.0", "b 1.0"]);
    expect(full.html.text()).toContain("Because");
  });

  test("of another kind leaves a placeholder", async () => {
    const { ofType, diagnostics } = await assemble(h5p("H5P.DragQuestion", {}));
    expect(ofType("unsupported-library")[0]?.text()).toBe("UNSUPPORTED LIBRARY: H5P.DragQuestion");
    expect(diagnostics).toMatchObject([{ code: "unsupported-h5p", line: 9 }]);
  });

  test.for(["utf8", "utf16le"] as const)("is read with a byte-order mark in %s", async (encoding) => {
    const more = { "interactives/q/content.json": Buffer.from('\uFEFF{"question":\r\n"Żółw?"}', encoding) };
    expect((await assemble(h5p("H5P.MultiChoice", {}, more))).ofType("question-stem")[0]?.text()).toBe("Żółw?");
  });

  test("with broken JSON is an error that names the place", async () => {
    const { diagnostics } = await assemble(h5p("H5P.Essay", {}, { "interactives/q/content.json": '{\n"a": 1,\n}' }));
    expect(diagnostics).toMatchObject([{ code: "malformed-h5p", file: "interactives/q/content.json", line: 3 }]);
  });
});
