import { strToU8, zipSync } from "fflate";
import temml from "temml";
import { expect, test } from "vitest";
import { check } from "../../../activities/hand-off/rules/cartridge-package.ts";
import { tidyFormula } from "../../../content/book/math/index.ts";
import { texOf } from "../../../content/formats/cartridge/tex.ts";
import { NS, parseXml } from "../../../content/xml/index.ts";
import { publishStep } from "../../../schemas/publish.ts";
import { page, png, repositoryFiles } from "../../support/books.ts";
import { tempFolder } from "../../support/folders.ts";
import { named, Unpacked } from "../../support/packages.ts";
import { declarationOf, filesIn, Steps } from "../../support/steps.ts";

const LIST = (id: string) =>
  `<list id="${id}-l" list-type="enumerated" number-style="lower-alpha"><item>ice</item><item>steam</item><item>rock</item></list>`;
const exercise = (id: string, problem: string, solution: string) =>
  `<exercise id="${id}"><problem id="${id}-p"><para id="${id}-q">${id} ${problem}</para></problem><solution id="${id}-s"><para id="${id}-a">${solution}</para></solution></exercise>`;
const h5p = (name: string, library: string, content: object) => ({
  [`interactives/${name}/h5p.json`]: JSON.stringify({ mainLibrary: library }),
  [`interactives/${name}/content.json`]: JSON.stringify(content),
});
const TEXT = `<para id="p">Half is <m:math><m:mfrac><m:mn>1</m:mn><m:mn>2</m:mn></m:mfrac></m:math>. <link document="m2" target-id="letter">On</link></para>
<figure id="f"><media id="fm" alt="Grey"><image mime-type="image/png" src="../../media/a.png"/></media></figure>`;
const EXERCISES = [
  exercise("letter", `See <link document="m1" target-id="f"/>.${LIST("a")}`, "B"),
  exercise("parts", LIST("b"), "a. cold b. hot c. hard"),
  exercise("open", "Why?", "False friends mislead."),
  '<para id="shared">Use these data for the next two exercises.</para>',
  exercise("words", LIST("c"), "Rock."),
  exercise("claim", "Ice is hot.", "False. It is cold."),
  exercise("later", LIST("d"), "(a)"),
  '<para id="h"><link url="{INTERACTIVES_ROOT}/known"/><link url="{INTERACTIVES_ROOT}/secret"/></para>',
];
const FILES = {
  ...repositoryFiles(
    [
      {
        slug: "demo",
        entries: ["m0", { title: "Unit", entries: [{ title: "Heat &amp; &lt;Work>", entries: ["m1", "m2"] }] }],
      },
    ],
    {
      m0: page("m0", "", { className: "preface" }),
      m1: page("m1", TEXT),
      m2: page("m2", EXERCISES.join("\n")),
    },
  ),
  "media/a.png": png(),
  ...h5p("known", "H5P.MultiChoice", {
    question: "known",
    answers: [
      { text: "x", correct: true },
      { text: "y", correct: false },
      { text: "z", correct: true },
    ],
  }),
  ...h5p("secret", "H5P.TrueFalse", { question: "secret" }),
  "private/interactives/secret/content.json": JSON.stringify({
    correct: "true",
    detailedSolution: "For teachers only",
  }),
};
const steps = new Steps(tempFolder(FILES));

async function cartridge(step: string, from = steps) {
  const output = await from.run(step);
  return new Unpacked(output.read(output.list()[0]));
}

function questionsIn(file: Unpacked) {
  const words = (element) =>
    element
      .find(named("mattext"))
      .text()
      .replace(/<[^>]*>/g, " ")
      .replace(/\s+/g, " ")
      .trim();
  return file
    .xml("questions/bank.xml")
    .findAll(named("item"))
    .map((item) => {
      const tests = item
        .find(named("setvar"))
        .parent.findAll(named("varequal"))
        .filter(({ parent }) => parent.name !== "not");
      const right = item
        .findAll(named("response_label"))
        .filter((label) => tests.some((one) => one.text() === label.attr("ident")));
      return `${words(item.child("presentation"))} = ${right.map(words)}`;
    });
}

test("a chapter is a module, whose pages need no script or style sheet", async () => {
  const file = await cartridge("imscc");
  const modules = file.xml("imsmanifest.xml").find(named("item")).elements("item");
  expect(modules.slice(0, 2).map((item) => item.findAll(named("title")).map((title) => title.text()))).toEqual([
    ["Page m0", "Page m0"],
    ["Chapter 1 Heat & <Work>", "1.1 Page m1", "1.2 Page m2"],
  ]);
  // Moodle looks for this in the file's first 500 bytes.
  expect(file.text("imsmanifest.xml").slice(0, 500)).toContain(
    'xmlns="http://www.imsglobal.org/xsd/imsccv1p1/imscp_v1p1"',
  );
  const html = file.text("pages/1-1-page-m1.html");
  expect(html).not.toMatch(/<(script|style|link|figure|section)\b/);
  expect(html).toMatch(/<span class="accesshide"><math.*?<mfrac>.*?style="display:none">\\\(\\frac\{1\}\{2\}\\\)/);
  expect(html).toContain('href="https://books.example/demo/pages/1-2-page-m2#letter"');
  expect(file.files[/<img src="\.\.\/([^"]+)" alt="Grey"/.exec(html)[1]]).toEqual(new Uint8Array(png()));
});

test("questions with a known answer go into the bank, and private answers only into the instructor's", async () => {
  const [student, instructor] = [await cartridge("imscc"), await cartridge("imscc-instructor")];
  const shared = "Use these data for the next two exercises.";
  const known = [
    "letter See Figure 1.1 . Figure 1.1 = steam",
    `${shared} words = rock`,
    `${shared} claim Ice is hot. = False`,
    "later = ice",
    "known = x,z",
  ];
  expect(questionsIn(student)).toEqual(known);
  expect(questionsIn(instructor)).toEqual([...known, "secret = True"]);
  expect(student.text("questions/bank.xml")).toContain("$IMS-CC-FILEBASE$../pictures/");
  const holders = (file: Unpacked) => file.names().filter((name) => file.text(name).includes("For teachers only"));
  expect([holders(student), holders(instructor)]).toEqual([[], ["questions/bank.xml"]]);
  const published = publishStep(await Promise.all(["imscc", "imscc-instructor"].map(declarationOf))).inputs;
  expect(Object.keys(published)).toEqual(["imscc", "book-metadata"]);
});

test("a thin cartridge has only links, and needs the site's address", async () => {
  const file = await cartridge("imscc-thin");
  expect(file.names(/^(?!links\/)/)).toEqual(["imsmanifest.xml"]);
  expect(file.xml("links/1-1-page-m1.xml").child("url").attr("href")).toBe(
    "https://books.example/demo/pages/1-1-page-m1",
  );
  const nowhere = new Steps(tempFolder(FILES), { params: { pageUrl: "" } });
  await expect(nowhere.run("imscc-thin")).rejects.toThrow("no-page-url");
  expect((await cartridge("imscc", nowhere)).text("pages/1-1-page-m1.html")).toContain(
    'href="1-2-page-m2.html#letter"',
  );
});

test.for([
  ["imsmanifest.xml", /1\.1\.0/, "1.3.0", /not one of IMS Common Cartridge 1.1.0/],
  ["imsmanifest.xml", /identifierref="page_/, 'identifierref="gone_', /missing or a question bank/],
  ["imsmanifest.xml", /identifier="item_\w+"/g, 'identifier="same"', /used twice/],
  [
    "imsmanifest.xml",
    /<file href="questions/,
    '<file href="other',
    /other\/bank.xml, which is missing.*does not list questions/,
  ],
  ["imsmanifest.xml", /(question-bank")/, '$1 href="questions/bank.xml"', /one file and no href/],
  ["imsmanifest.xml", /<title>1\.1 Page m1<\/title>/, "", /has no title/],
  ["imsmanifest.xml", /(<file href="pages[^>]*>)(<dependency[^>]*>)/, "$2$1", /may not hold: dependency file/],
  ["questions/bank.xml", /<setvar.*?<\/setvar>/, "", /no choice of the question/],
  ["pages/1-1-page-m1.html", /pictures\//, "gone/", /which is not there/],
] as const)("the hand-off refuses %s with %s replaced", async ([name, from, to, expected]) => {
  const file = await cartridge("imscc");
  const broken = zipSync({ ...file.files, [name]: strToU8(file.text(name).replace(from, to)) });
  const output = filesIn(tempFolder({ "x.imscc": broken }));
  const found = [...(await check("x.imscc", { book: "demo", output, input: () => output }))];
  expect(found.map(({ message }) => message).join(" ")).toMatch(expected);
});

test.for([
  [
    "<mfrac><mrow><mi>x</mi><mo>&lt;</mo><mn>5%</mn></mrow><msqrt><mtext>a_b</mtext></msqrt></mfrac>",
    "\\frac{x\\lt 5\\%}{\\sqrt{\\text{a}\\_\\text{b}}}",
  ],
  [
    "<mover><mi>x</mi><mo>¯</mo></mover><msubsup><mo>∫</mo><mn>0</mn><mi>n</mi></msubsup>",
    "\\overline{x}\\int _{0}^{n}",
  ],
  [
    "<mo>{</mo><mtable><mtr><mtd><mi>a</mi></mtd><mtd><mi>b</mi></mtd></mtr></mtable>",
    "\\left\\{\\begin{array}{cc}{a} & {b}\\end{array}\\right.",
  ],
  ["<mmultiscripts><mi>C</mi><mprescripts/><mn>6</mn><mn>14</mn></mmultiscripts>", "{}_{6}^{14}{C}"],
])("the TeX of %s", ([mathml, tex]) => {
  expect(texOf(tidyFormula(parseXml(`<math xmlns="${NS.mathml}">${mathml}</math>`)))).toBe(tex);
  expect(() => temml.renderToString(tex, { throwOnError: true })).not.toThrow();
});
