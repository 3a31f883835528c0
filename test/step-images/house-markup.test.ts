import sharp from "sharp";
import { expect, test } from "vitest";
import { page, png, repositoryFiles } from "../support/books.ts";
import { tempFolder } from "../support/folders.ts";
import { read } from "../support/formats.ts";
import { findProgram, need } from "../support/needs.ts";
import { named, Unpacked, w } from "../support/packages.ts";
import { Steps } from "../support/steps.ts";

const STYLE = `extends: default
notes: { drill: Drill, lab: Lab }
labels: { en: { site: { serach: Find } } }
directions: [add-annotation-icons, number-steps]
citations: { footnotes: .reference }
exercises:
  .set: { solutions: book, problem: [os-text: EB, os-number: "%{number}", os-divider: ". "] }
chapterPages:
  - { name: references, title: Sources, select: aside.reference }
bookPages:
  - { kind: solutions }
`;
const cells = (...entries) =>
  `<row>${entries.map((entry) => (entry.startsWith("<entry") ? entry : `<entry>${entry}</entry>`)).join("")}</row>`;
const table = (id, rows, more = "") =>
  `<table id="${id}" summary="${id}" ${more}><tgroup cols="2"><tbody>${rows}</tbody></tgroup></table>`;
const picture = '<media id="step" alt="A step"><image mime-type="image/jpeg" src="../../media/ink.jpg"/></media>';
const CONTENT = `<para id="a" class="public-domain">Quoted<footnote id="n" class="reference">Almanac of 1802</footnote></para>
<para id="b" class="student-sample">Written</para>
<para id="c" class="annotation visual-icon">Looking</para><para id="d" class="annotation auditory-icon">Listening</para>
<note id="e" class="drill"><para id="e1">One</para></note><note id="f" class="lab"><para id="f1">Two</para></note>
<list id="i" class="circled" list-type="enumerated"><item><span class="token">ⓐ</span>Fore</item><item><newline/><span class="token">ⓑ</span>Aft</item></list>
<list id="g" class="stepwise" list-type="enumerated"><item><para id="g1">Moor.</para></item></list>
${table("outer", cells("Start", picture) + cells("Inside", table("inner", cells("Oban", "May"), 'class="unnumbered"')))}
${table("wide", cells('<entry rotate="1">Depth</entry>', '<entry align="char" char=",">1,25</entry>') + cells('<code id="k">finally</code>', '<entry align="char" char=",">30,5</entry>'), 'orient="land"')}
<para id="h"><link target-id="answer">The answer</link> and <link document="m2">another book</link></para>
<section id="s" class="set"><exercise id="x"><problem id="x1"><para id="x2">Post it.</para></problem><solution id="answer"><para id="x3">Done.</para></solution></exercise></section>`;
const books = [
  { slug: "demo", style: "house", entries: [{ title: "Ebb", entries: ["m1"] }] },
  { slug: "other", entries: ["m2"] },
];
const steps = new Steps(
  tempFolder({
    ...repositoryFiles(books, { m1: page("m1", CONTENT), m2: page("m2", '<para id="p">Far</para>') }),
    "styles/house.yaml": STYLE,
    "media/ink.jpg": await sharp(png(300, 40)).withIccProfile("cmyk").jpeg().toBuffer(),
  }),
  { params: { pageUrl: "" } },
);
const opened = async (format, name) => {
  const output = await steps.run(format);
  return new Unpacked(output.read(output.list().find((file) => file.includes(name))));
};

test.for(["site", "epub", "docx", "pdf"] as const)(
  "the %s has the icons, whole numbers, and references on their page",
  async (format, context) => {
    if (format === "pdf") need(context, "poppler-utils", findProgram("pdftotext"));
    const { text } = await read(steps, format);
    for (const phrase of [
      /👁 Looking/,
      /👂 Listening/,
      /Fore b Aft/,
      /EB1\. Post it\./,
      /Sources.{0,40} 1\.? Almanac of 1802/,
    ])
      expect(text).toMatch(phrase);
  },
);

test("a mistyped word and a link that has nowhere to lead are warned of, and a renamed solution is found", async () => {
  const linked = (await steps.run("link")).text("demo.linked.xhtml");
  expect(linked).toMatch(/href="#[^"]*_x-solution"[^>]*>The answer/);
  expect(steps.diagnostics).toMatchObject([
    { code: "unknown-word", file: "styles/house.yaml", line: 3, hint: expect.stringContaining('"site.search"') },
    { code: "linked-book-not-online", file: "modules/m1/index.cnxml" },
  ]);
});

test("the EPUB tells kinds of note apart, turns and pads cells, and has one word of code in the line", async () => {
  const epub = await opened("epub", "demo");
  const text = epub.text(epub.names(/pages\/1-1/)[0]);
  expect(text.match(/tone-\w+ shape-\w+/g)).toHaveLength(2);
  expect(new Set(text.match(/(tone|shape)-\w+/g)).size).toBe(4);
  expect(text).toMatch(/"turned">Depth.*<code[^>]*>finally<\/code>.*padding-right:1.0ch">30,5/s);
});

test("Word sets passages off, hangs a step's mark, and lays a landscape table on a page of its own", async () => {
  const body = (await opened("docx", "1-1")).xml("word/document.xml");
  const paragraphWith = (words) => body.findAll(named("p")).find((each) => each.text().includes(words));
  const styleOf = (words) => paragraphWith(words).find(named("pStyle")).attr(w("val"));
  expect(["Quoted", "Written", "Looking"].map(styleOf)).toEqual(["Quote", "StudentSample", "Annotation"]);
  expect(paragraphWith("Moor.").text()).toBe("Step 1.Moor.");
  expect(body.findAll(named("pgSz")).map((size) => size.attr(w("orient")))).toEqual([
    undefined,
    "landscape",
    undefined,
  ]);
  expect(paragraphWith("Depth").parent.find(named("textDirection")).attr(w("val"))).toBe("btLr");
  expect(["1,25", "30,5"].map((number) => paragraphWith(number).find(named("ind"))?.attr(w("right")))).toEqual([
    undefined,
    "101",
  ]);
});

test("a slide keeps a picture and a table in their cells, and the picture is no longer CMYK", async () => {
  const deck = await opened("pptx", "1-ebb");
  const slide = deck
    .names(/^ppt\/slides\/slide/)
    .map((part) => deck.xml(part))
    .find((each) => each.text().includes("Oban"));
  const [outer, inner] = slide.findAll(named("graphicFrame"));
  const cornerOf = (shape) => ["x", "y"].map((axis) => Number(shape.find(named("off")).attr(axis)));
  const [left, top] = cornerOf(outer);
  const [column, height] = [Number(outer.find(named("gridCol")).attr("w")), Number(outer.find(named("tr")).attr("h"))];
  const cellOf = (shape) => [cornerOf(shape)[0] > left + column, cornerOf(shape)[1] > top + height];
  expect([cellOf(slide.find(named("pic"))), cellOf(inner)]).toEqual([
    [true, false],
    [true, true],
  ]);
  expect(inner.findAll(named("tc")).map((cell) => cell.text())).toEqual(["Oban", "May"]);
  expect(await sharp(deck.files[deck.names(/media\/.*jpg/)[0]]).metadata()).toMatchObject({
    space: "srgb",
    hasProfile: false,
  });
});

test("the site has the prepared picture, and the web archive the original", async () => {
  const spaceIn = async (step, pattern) => {
    const output = await steps.run(step);
    return (await sharp(output.read(output.list().find((file) => pattern.test(file)))).metadata()).space;
  };
  expect([await spaceIn("site", /\.jpg$/), await spaceIn("jsonify", /^resources\/\w{40}$/)]).toEqual(["srgb", "cmyk"]);
});
