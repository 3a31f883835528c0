import fc from "fast-check";
import { expect, test } from "vitest";
import { page, png, repositoryFiles } from "../support/books.ts";
import { newWorker, resultsOf } from "../support/builder.ts";
import { tempFolder } from "../support/folders.ts";
import { commit } from "../support/git.ts";

// Every `~` marks a place where an edit may put words.
const content = (id: string, other: string) => `
<para id="first">The first paragraph of ${id}~ is long enough to describe its page to a search engine.~</para>
<para id="mixed">A <term id="term">term ${id}~</term>, some <emphasis>stress~</emphasis>~ and <m:math><m:mi>x~</m:mi></m:math>, see~ <link target-id="figure"/> and <link document="${other}" target-id="figure"/>.<footnote id="foot">A note~.</footnote> <cite id="odd"><cite-title>Title~</cite-title></cite></para>
<figure id="figure"><media alt="Grey~"><image src="../../media/${id}.png" mime-type="image/png"/></media><caption>A caption~</caption></figure>
<!--more-->
<section id="section"><title>Section~</title><para id="link">Read <link url="https://example.org/">https://example.org/~</link> and www.example.com~ today~.</para>
<table id="table" summary="Numbers"><tgroup cols="1"><tbody><row><entry rotate="1">One~</entry></row></tbody></tgroup></table></section>
<section id="summary" class="summary"><title>Summary</title><para id="short">In short~.</para></section>
<section id="exercises" class="review-questions"><title>Questions</title><exercise id="exercise"><problem id="problem"><para id="why">Why~?</para></problem><solution id="solution"><para id="because">Because~.</para></solution></exercise></section>`;
const glossary = (id: string) =>
  `<glossary><definition id="defined"><term>term ${id}</term><meaning id="meaning">What it means~.</meaning></definition></glossary>`;

const IDS = ["m1", "m2", "m3", "m4", "m5"];
const WORDS = [
  " more",
  " é & <so>",
  "\nand a new line",
  " at www.example.net",
  ' data-sm="./modules/m1/index.cnxml:9:1"',
  " \uF061",
  ' "/contents/',
];

function newBooks() {
  return {
    pages: Object.fromEntries(
      IDS.map((id, at) => [
        id,
        page(id, content(id, IDS[(at + 1) % 4]), { title: `Page ${id}~`, after: glossary(id) }),
      ]),
    ),
    chapters: [["m1", "m2"], ["m3"]],
    files: {
      ...Object.fromEntries(IDS.map((id, at) => [`media/${id}.png`, png(4, 3, at)])),
      "styles/own.yaml": "extends: biology\n",
    },
    added: 0,
  };
}

function filesOf({ pages, chapters, files }: ReturnType<typeof newBooks>) {
  const books = [
    { slug: "first", style: "own", entries: chapters.map((entries, at) => ({ title: `Chapter ${at}`, entries })) },
    { slug: "second", entries: [{ title: "Alone", entries: ["m4", "m5"] }] },
  ];
  const written = Object.entries(pages).map(([id, text]) => [id, text.replaceAll("~", "")]);
  return { ...repositoryFiles(books, Object.fromEntries(written)), ...files };
}

const EDITS: Record<string, (books: ReturnType<typeof newBooks>, id: string, choice: number) => void> = {
  words({ pages }, id, choice) {
    const parts = pages[id].split("~");
    const words = WORDS[(choice >> 8) % (2 * WORDS.length)] ?? " and so on";
    const at = choice % (parts.length - 1);
    const isInAttribute = /="[^"<>]*$/.test(parts[at]);
    parts[at] += words
      .replaceAll("&", "&amp;")
      .replaceAll("<", "&lt;")
      .replaceAll('"', isInAttribute ? "&quot;" : '"');
    pages[id] = parts.join("~");
  },
  figure(books, id) {
    const name = `new${++books.added}`;
    books.files[`media/${name}.png`] = png(5, books.added);
    const figure = `<figure id="${name}"><media alt="New"><image src="../../media/${name}.png" mime-type="image/png"/></media></figure>`;
    books.pages[id] = books.pages[id].replace("<figure", `${figure}\n<figure`);
  },
  term(books, id) {
    const name = `new${++books.added}`;
    books.pages[id] = books.pages[id].replace(
      "<!--more-->",
      `<para id="${name}"><term>${name}</term>~ is new.</para>$&`,
    );
  },
  link(books, id, choice) {
    const to = IDS[choice % IDS.length];
    const link = `<para id="new${++books.added}">See <link document="${to}" target-id="${choice & 64 ? "odd" : "solution"}"/>.</para>`;
    books.pages[id] = books.pages[id].replace("<!--more-->", `${link}$&`);
  },
  move({ chapters }) {
    const [from, to] = chapters.toSorted((a, b) => b.length - a.length);
    to.unshift(from.shift());
  },
  style(books) {
    books.files["styles/own.yaml"] = `extends: biology\nlabels: { en: { figure: Picture ${++books.added} } }\n`;
  },
  picture(books, id) {
    books.files[`media/${id}.png`] = png(4 + ++books.added, 3);
  },
  readme(books) {
    books.files["README.md"] = `Edition ${++books.added}\n`;
  },
};

const edit = fc.tuple(
  fc.oneof(
    { arbitrary: fc.constant("words"), weight: 2 },
    { arbitrary: fc.constantFrom(...Object.keys(EDITS)), weight: 1 },
  ),
  fc.constantFrom(...IDS),
  fc.noBias(fc.nat(2 ** 20)),
);

const SEED = Number(process.env.PROPERTY_SEED ?? 19);
const PUSHES = Number(process.env.PROPERTY_PUSHES ?? 8);

test("after each of many random pushes, an incremental build gives the bytes and warnings of one from nothing", async (context) => {
  const [worker, other] = [await newWorker(context), await newWorker(context)];
  const [books, folder] = [newBooks(), tempFolder()];
  const oneOfEach = Object.keys(EDITS).map((name) => [[name, "m1", 1] as const]);
  const random = fc.sample(fc.array(edit, { minLength: 1, maxLength: 2 }), { seed: SEED, numRuns: PUSHES });
  const reusing = new Set<string>();
  for (const [turn, edits] of [[], ...oneOfEach, ...random].entries()) {
    for (const [name, id, choice] of edits) EDITS[name](books, id, choice);
    commit(folder, filesOf(books), new Date(Date.UTC(2024, turn, 9)).toISOString());
    const formats = ["web", "site"];
    const incremental = await worker.build({ url: folder }, { formats });
    const fresh = await other.build({ url: folder }, { formats, fresh: true });
    expect(await resultsOf(worker, incremental), `push ${turn}: ${edits}`).toEqual(await resultsOf(other, fresh));
    expect([...fresh.values()].filter(({ step }) => step.cached || step.reused)).toEqual([]);
    for (const { step } of incremental.values()) if (step.reused?.count) reusing.add(step.name);
  }
  expect([...reusing].sort()).toEqual([
    "assemble",
    "bake",
    "bake-meta",
    "disassemble",
    "fetch",
    "fetch-metadata",
    "link",
    "pictures",
    "site",
  ]);
});
