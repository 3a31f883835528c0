import fc from "fast-check";
import { parse } from "parse5";
import { expect, test } from "vitest";
import { editionInFolder } from "../../../content/tools/diff/edition.ts";
import { compare } from "../../../content/tools/diff/index.ts";
import { renumberings } from "../../../content/tools/diff/numbers.ts";
import { findEdits, noCounts, passageOf } from "../../../content/tools/diff/passages.ts";
import { readPage } from "../../../content/tools/diff/reading.ts";
import { writeReport } from "../../../content/tools/diff/report.ts";
import { summaryOf } from "../../../content/tools/diff/summary.ts";
import { h } from "../../../content/xml/index.ts";
import { type Entry, page, png, repositoryFiles } from "../../support/books.ts";
import { nisaba } from "../../support/cli.ts";
import { tempFolder, writeFiles } from "../../support/folders.ts";
import { Steps } from "../../support/steps.ts";

const figure = (id: string, file = "a.png") =>
  `<figure id="${id}"><media id="${id}m" alt="A grey square"><image mime-type="image/png" src="../../media/${file}"/></media></figure>`;
const exercise = (id: string) =>
  `<exercise id="${id}"><problem id="${id}p"><para id="${id}q">Ask ${id}.</para></problem><solution id="${id}s"><para id="${id}a">Tell ${id}.</para></solution></exercise>`;
const practice = (...ids: string[]) =>
  `<section id="pr" class="practice section-exercises">${ids.map(exercise).join("")}</section>`;
const math = (value: string) => `<m:math><m:mi>x</m:mi><m:mo>=</m:mo><m:mn>${value}</m:mn></m:math>`;

const PAGES = {
  m1: `<para id="p">The mean is ${math("1")} in <link url="https://a.example/">most</link> cases.</para>${figure("f1")}${figure("f2")}${practice("e1", "e2")}`,
  m2: `<para id="p">See <link document="m1" target-id="f2"/>.</para><list id="l"><item>One</item></list>${figure("f1")}${practice("e3")}`,
  m3: `<para id="p">Chance.</para>${figure("f1")}${practice("e4")}`,
};
const chapter = (title: string, ...entries: string[]) => ({ title, entries });
const CONTENTS = [chapter("Data", "m1", "m2"), chapter("Luck", "m3")];

async function archive(changed: Record<string, string> = {}, entries: Entry[] = CONTENTS, style = "statistics") {
  const pages = Object.entries({ ...PAGES, ...changed }).map(([id, content]) => [id, page(id, content)]);
  const files = repositoryFiles([{ slug: "demo", style, entries }], Object.fromEntries(pages));
  const repository = tempFolder();
  writeFiles(repository, { ...files, "media/a.png": png(), "media/b.png": png(9, 9) });
  return (await new Steps(repository, { params: { print: false } }).run("jsonify")).root;
}

async function changes(changed?: Record<string, string>, entries?: Entry[], style?: string) {
  const folders = [await archive({}, CONTENTS, style), await archive(changed, entries, style)];
  const editions = folders.map(editionInFolder);
  const diff = await compare(editions[0], editions[1]);
  return { folders, editions, diff, book: diff.books[0], summary: summaryOf(diff.books[0]) };
}

const marked = ({ pieces }) =>
  pieces.map(({ change, text }) => (change ? `${change === "added" ? "+" : "-"}[${text}]` : text)).join("");

test("words, formulas, links and pictures are shown where they change, and a book's text stays text", async () => {
  const m1 = PAGES.m1
    .replace("The mean", "The &lt;script&gt; median")
    .replace(math("1"), math("2").replace("<m:mi>", '<m:mi href="javascript:x">'))
    .replace("a.example", "b.example")
    .replace(figure("f2"), figure("f2", "b.png").replace("grey", "large"));
  const m2 = PAGES.m2.replace('<list id="l"', '<list id="l" list-type="enumerated"');
  const { book, diff, editions, summary, folders } = await changes({ m1, m2 });
  expect(book.changed[0].passages.map(marked)).toEqual([
    "The -[mean]+[<script> median] is -[x = 1]+[x = 2] in most-[https://a.example/]+[https://b.example/] cases.",
    "-[A grey square]+[A large square]",
    "A -[grey]+[large] square",
  ]);
  expect(summary).toEqual([
    "“1.1 Page m1”: 3 words, 1 formula and 1 picture added, 2 words, 1 formula and 1 picture removed.",
    "“1.2 Page m2”: only the layout changed.",
  ]);
  const report = await writeReport(diff, editions);
  const names = (node) => [node.nodeName, ...(node.childNodes ?? []).flatMap(names)];
  expect(names(parse(report)).filter((name) => ["script", "img", "math"].includes(name))).toEqual([
    "math",
    "math",
    "img",
    "img",
  ]);
  expect(report).toContain(Buffer.from(png(9, 9)).toString("base64"));
  expect(report).not.toContain("javascript:");

  const cwd = tempFolder();
  writeFiles(cwd, { "mine.html": "Mine" });
  const run = (...args: string[]) => nisaba(["diff", ...args], { cwd, env: { NISABA_HOME: tempFolder() } });
  const printed = await run(...folders, "--json", "--html", "report.html");
  expect(JSON.parse(printed.stdout)).toEqual(diff);
  expect((await run(...folders, "--html", "report.html")).stdout).toContain("A [-grey-]{+large+} square");
  expect(await run(...folders, "--html", "mine.html")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("not an earlier report"),
  });
  expect((await run(folders[0], "nowhere")).stderr).toContain('"nowhere" is not a book repository');
});

test("all that one insertion renumbers is one line, and a link to it is no change", async () => {
  const m1 = figure("new") + PAGES.m1.replace(practice("e1", "e2"), practice("e0", "e1", "e2"));
  const { summary } = await changes({ m1 });
  expect(summary).toEqual([
    "“1.1 Page m1”: 4 words and 1 picture added.",
    "“Practice (Chapter 1 Data)”: 2 words added.",
    "“Solutions (Chapter 1 Data)”: 2 words added.",
    "3 figures get other numbers, because Figure 1.1 is new: Figure 1.1–1.3 → 1.2–1.4.",
    "3 exercises and 3 answers get other numbers, because exercise 1 is new: exercise 1–3 → 2–4.",
  ]);
});

test("a new chapter is one line of numbers, and a renamed one keeps its generated pages", async () => {
  const entries = [chapter("First", "m0"), chapter("Numbers", "m1", "m2"), CONTENTS[1]];
  const { book, summary } = await changes({ m0: '<para id="p">New.</para>' }, entries);
  expect(summary).toEqual([
    "The title of a chapter changes from “Data” to “Numbers”.",
    "1 chapter and 1 page are new: “Chapter 1 First” and “1.1 Page m0”.",
    "7 addresses change, such as 1-1-page-m1 → 2-1-page-m1.",
    "2 chapters, 3 pages and 4 figures get other numbers, because chapter 1 is new: chapter 1–2 → 2–3.",
  ]);
  expect(book.addresses).toContainEqual(expect.objectContaining({ before: "1-practice", after: "2-practice" }));
});

test("a page that moves takes its exercises along, and one that is dropped is named", async () => {
  const moved = await changes({}, [chapter("Data", "m1"), chapter("Luck", "m3", "m2")]);
  expect(moved.summary[0]).toBe("“2.2 Page m2” moves from “Chapter 1 Data” to “Chapter 2 Luck”, after “2.1 Page m3”.");
  expect(moved.book.counts).toEqual(noCounts());
  expect(
    moved.book.renumbered.flatMap(({ items }) => items.map(({ kind, before, after }) => [kind, before, after])),
  ).toEqual([
    ["page", "1.2", "2.2"],
    ["figure", "1.3", "2.2"],
    ["exercise", "3", "2"],
    ["answer", "3", "2"],
  ]);
  const dropped = await changes({}, [chapter("Data", "m1"), CONTENTS[1]]);
  expect(dropped.summary[0]).toBe("1 page is removed: “1.2 Page m2”.");
  expect((await changes()).summary).toEqual(["Nothing changes for a reader."]);
});

test("headings and an answer key that spell a chapter's number out follow the chapter", async () => {
  const { book } = await changes({}, CONTENTS.toReversed(), "calculus");
  expect([book.moved.length, book.changed, book.added, book.removed]).toEqual([1, [], [], []]);
  expect(book.addresses).toContainEqual(expect.objectContaining({ before: "chapter-1", after: "chapter-2" }));
});

test("a thousand numbers that run through a book are one line", () => {
  const about = { kind: "figure", label: "Fig.", page: "p" } as const;
  const shifted = Array.from({ length: 1000 }, (_, at) => ({ ...about, before: `${at + 2}`, after: `${at + 1}` }));
  expect(renumberings([...shifted, { ...about, before: "1" }])).toMatchObject([
    { cause: { change: "removed", name: "Fig. 1" }, items: { length: 1000 } },
  ]);
});

test("whatever is edited, the words that are counted make up the difference, and no change goes unseen", () => {
  const paragraph = fc.array(fc.constantFrom("mean", "of", "数", "3.5", "l’eau"), { minLength: 1, maxLength: 14 });
  const text = fc.array(paragraph, { maxLength: 6 });
  const blocks = (one: string[][]) =>
    readPage(
      h(
        "body",
        {},
        one.map((words) => h("p", {}, words.join(" "))),
      ),
    ).blocks;
  const property = fc.property(text, text, (a, b) => {
    const counts = noCounts();
    const [edits] = findEdits([{ title: "", before: blocks(a), after: blocks(b) }]).values();
    const passages = edits.flatMap((edit) => passageOf(edit, counts) ?? []);
    expect(counts.words.added - counts.words.removed).toBe(b.flat().length - a.flat().length);
    expect(passages.length === 0).toBe(JSON.stringify(a) === JSON.stringify(b));
  });
  fc.assert(property, { seed: 17, numRuns: 300 });
});
