import { expect, test } from "vitest";
import { assetPath } from "../../support/assets.ts";
import { boxFont } from "../content/formats/pdf/box-font.ts";
import { page, png, repositoryFiles, smallRepository } from "../support/books.ts";
import { lostFrom, NOTHING_LOST, substanceOf } from "../support/fidelity.ts";
import { tempFolder } from "../support/folders.ts";
import { readPdf } from "../support/pdf.ts";
import { Steps, TEST_COMMIT } from "../support/steps.ts";

const example = new Steps(assetPath("examples/how-far"));
const examplePdf = async (context) => readPdf(context, (await example.run("pdf")).read("how-far.pdf"));

test("the example book's PDF has all its words, pictures and formulas", async (context) => {
  const pdf = await examplePdf(context);
  const root = (await example.run("link")).xml("how-far.linked-print.xhtml");
  // The index names pages, where the baked book names sections.
  for (const link of root.findAll((element) => element.hasClass("os-term-section-link"))) link.remove();
  // A drawing is no longer a file in a PDF, so a picture is known by its alt text.
  const alts = new Map(root.findAll(({ name }) => name === "img").map((img) => [img.attr("src"), img.attr("alt")]));
  const book = substanceOf(root, (src) => alts.get(src));
  expect(book.pictures.length * book.formulas.length).toBeGreaterThan(0);
  expect(lostFrom(book, { ...(await pdf.tagged()), pictures: pdf.alts("Figure") })).toEqual(NOTHING_LOST);
  expect(pdf.pages()[3]).toContain(`Version: ${TEST_COMMIT.version}`);
  expect(example.diagnostics).toEqual([]);
});

test("veraPDF passes the example book as PDF/UA-1", async (context) => {
  expect((await examplePdf(context)).violations(context)).toEqual([]);
});

test("a repository's style and fonts are used, and a warning names the line of the CNXML", async (context) => {
  const book = { slug: "demo", style: "own", entries: ["m1"] };
  const steps = new Steps(
    tempFolder({
      ...repositoryFiles([book], { m1: page("m1", '<para id="a">潮</para>\n<para id="b">汐</para>') }),
      "styles/own.yaml": "extends: default\nprint:\n  pageSize: a5\n  fonts: { body: Box Gothic }\n",
      "fonts/japanese/Box.TTF": boxFont("Box Gothic", "潮"),
      "fonts/japanese/._Box.TTF": "left by macOS",
      "fonts/OFL.txt": "The licence.",
    }),
  );
  const pdf = readPdf(context, (await steps.run("pdf")).read("demo.pdf"));
  expect(pdf.run("pdfinfo")).toContain("419.53 x 595.28 pts");
  expect(pdf.run("pdffonts")).toContain("BoxGothic");
  expect(steps.diagnostics).toMatchObject([{ code: "pdf-missing-glyph", file: "modules/m1/index.cnxml", line: 10 }]);
});

test("an image for print takes the place of the one for the screen, if a PDF can hold it", async (context) => {
  const media = (id: string, print: string) =>
    `<media id="${id}" alt="A wave"><image mime-type="image/png" src="../../media/screen.png"/>
     <image mime-type="image/png" for="pdf" print-width="1in" src="../../media/${print}"/></media>`;
  const files = { "media/screen.png": png(40, 30), "media/fine.png": png(300, 150), "media/old.eps": "%!PS-Adobe-3.0" };
  const steps = new Steps(smallRepository({ m1: page("m1", media("a", "fine.png") + media("b", "old.eps")) }, files));
  const pdf = readPdf(context, (await steps.run("pdf")).read("demo.pdf"));
  expect(pdf.run("pdfimages", "-list")).toMatch(/-\n.* 300 +150 .* 300 +300 .*\n.* 40 +30 .*\n$/);
  expect(pdf.alts("Figure")).toEqual(["A wave", "A wave"]);
});
