import { expect, test } from "vitest";
import { makeEpub } from "../../../content/formats/epub/index.ts";
import { makeDocuments } from "../../../content/formats/office/docx/index.ts";
import { makeDecks } from "../../../content/formats/office/pptx/index.ts";
import { bakedBook } from "../../support/baked.ts";
import { named, Unpacked } from "../../support/packages.ts";
import { FIRST, typeset } from "./pdf/samples.ts";

const MARKUP = `<p>ماء <code>stop(2);</code></p><pre>go(1);</pre><p lang="en">English words.</p>
<table><tr><td>first</td><td>second</td></tr></table>`;
const source = () => bakedBook({ water: MARKUP }, { language: "ar" });

test("an EPUB turns its pages to the left, and its code and English run to the right", () => {
  const epub = new Unpacked(makeEpub(source(), () => {}));
  const page = epub.xml("EPUB/pages/water.xhtml");
  expect(epub.xml("EPUB/package.opf").child("spine").attr("page-progression-direction")).toBe("rtl");
  expect(page.attr("dir")).toBe("rtl");
  expect(page.findAll((element) => element.attr("dir") === "ltr").map(({ name }) => name)).toEqual([
    "code",
    "pre",
    "p",
  ]);
});

test("Word is told of each paragraph, run and table", () => {
  const body = new Unpacked([...makeDocuments(source(), () => {})][0][1]).xml("word/document.xml");
  const having = (name, property) =>
    body.findAll((each) => each.name === name && each.find(named(property))).map((each) => each.text());
  expect(having("p", "bidi").slice(2, 5)).toEqual(["ماء \u200estop(2);\u200e", "first", "second"]);
  expect(having("r", "rtl").filter((text) => /\p{L}/u.test(text))).toEqual(["ماء "]);
  expect(having("tbl", "bidiVisual")).toHaveLength(1);
});

test("so is PowerPoint", () => {
  const slide = new Unpacked([...makeDecks(source(), () => {})][0][1]).xml("ppt/slides/slide3.xml");
  expect([...slide.findAll(named("pPr")), slide.find(named("tblPr"))].map((each) => each.attr("rtl"))).toEqual([
    "1",
    "1",
    "1",
    "1",
  ]);
});

test("in the PDF code is not mirrored, and a table begins on the right", async (context) => {
  const { pdf } = await typeset(context, MARKUP, { language: "ar" });
  const at = Object.fromEntries(
    pdf
      .words()
      .filter(({ page }) => page === FIRST)
      .map(({ word, left }) => [word, left]),
  );
  expect(Object.keys(at)).toEqual(expect.arrayContaining(["stop(2);", "go(1);", "words."]));
  expect(Math.max(at["go(1);"], at.English)).toBeLessThan(120);
  expect(at.first).toBeGreaterThan(at.second);
  const contents = pdf.words().filter(({ page }) => page === 5);
  expect(contents.find(({ word }) => word.includes("Shore")).left).toBeGreaterThan(400);
});
