import { expect, test } from "vitest";
import { barsOf } from "../../content/formats/pdf/print-edition.ts";
import { page, png, repositoryFiles } from "../support/books.ts";
import { tempFolder } from "../support/folders.ts";
import { readPdf } from "../support/pdf.ts";
import { Steps, TEST_COMMIT } from "../support/steps.ts";

const picture = (name, inches) =>
  `<media id="${name}" alt="A"><image src="../../media/dot.png" mime-type="image/png" print-width="${inches}in"/></media>`;
const pages = {
  m1: page(
    "m1",
    `<para id="p">See <link url="https://example.org/tides">the tables</link>.</para>\n${picture("sharp", 1)}\n${picture("blurred", 2)}`,
  ),
  m2: page("m2", '<para id="p">Back to <link document="m1">the start</link>.</para>'),
};
const entries = [
  { title: "Ebb", entries: ["m1"] },
  { title: "Flow", entries: ["m2"] },
];
const stepsFor = (press) =>
  new Steps(
    tempFolder({
      ...repositoryFiles([{ slug: "tides", title: "Tides", style: "press", entries }], pages),
      "media/dot.png": png(300, 30),
      "styles/press.yaml": `extends: default\nprint:\n  pageSize: { width: 6in, height: 9in }\n  press: ${press}\n`,
      "META-INF/publication.yaml": "publisher: Example Press\nisbn: { print: 978-0-306-40615-7 }\n",
    }),
  );

const boxesOf = (pdf, name) =>
  [...pdf.run("pdfinfo", "-box", "-l", "99").matchAll(new RegExp(`${name}: +(.*)`, "g"))].map(([, box]) =>
    box.split(/ +/).map(Number),
  );

test("the printer gets pages with boxes, marks and addresses, and a cover whose spine fits them", async (context) => {
  const steps = stepsFor("{ leafThickness: 5pt, spineAllowance: 4pt }");
  const output = await steps.run("print");
  const [pdf, cover] = ["tides.pdf", "tides.cover.pdf"].map((file) => readPdf(context, output.read(file)));
  const texts = pdf.pages();
  expect(texts.map((text) => text.split("\n")[0])).toEqual([
    "Tides",
    "Tides",
    "Contents",
    "",
    "CHAPTER 1",
    "",
    "CHAPTER 2",
    "",
  ]);
  expect(texts[4]).toContain("See the tables (https://example.org/tides).");
  expect(texts.join()).not.toContain(TEST_COMMIT.version);
  expect([pdf.addresses(), pdf.jumps()]).toEqual([[], []]);
  expect(boxesOf(pdf, "MediaBox")).toEqual(Array(8).fill([0, 0, 486, 702]));
  expect(boxesOf(pdf, "BleedBox")).toEqual(Array(8).fill([18, 18, 468, 684]));
  expect(boxesOf(pdf, "TrimBox")).toEqual(Array(8).fill([27, 27, 459, 675]));
  expect(pdf.drawing(6).match(/stroke-width(="|:)0.25/g)).toHaveLength(8);
  expect(boxesOf(cover, "TrimBox")).toEqual([[27, 27, 27 + 2 * 432 + (4 * 5 + 4), 675]]);
  const titles = cover.words().filter(({ word }) => word === "Tides");
  expect(titles.map(({ left }) => (left < 459 ? "back" : left < 483 ? "spine" : "front")).sort()).toEqual([
    "back",
    "front",
    "spine",
  ]);
  expect(cover.pages()[0]).toContain("ISBN 978-0-306-40615-7");
  expect(steps.diagnostics).toMatchObject([
    { code: "print-low-resolution", line: 11, message: expect.stringContaining("150 dpi") },
  ]);
});

test("a printer that wants no marks gets only the bleed", async (context) => {
  const pdf = readPdf(context, (await stepsFor("{ cropMarks: false, bleed: 6pt }").run("print")).read("tides.pdf"));
  expect([boxesOf(pdf, "MediaBox")[0], boxesOf(pdf, "TrimBox")[0]]).toEqual([
    [0, 0, 444, 660],
    [6, 6, 438, 654],
  ]);
  expect(pdf.drawing(6)).not.toContain("stroke");
});

test("an ISBN of ten digits has the bars of its EAN", () => {
  const bars =
    "101 0111011 0001001 0100111 0111101 0100111 0101111 01010 1011100 1110010 1010000 1100110 1001110 1000100 101";
  for (const isbn of ["9780306406157", "0306406152"]) expect(barsOf(isbn)).toBe(bars.replaceAll(" ", ""));
});
