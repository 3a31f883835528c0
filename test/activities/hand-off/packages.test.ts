import { zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { checkHandOff } from "../../../activities/hand-off/check.ts";
import { makeEpub } from "../../../content/formats/epub/index.ts";
import { makeDocuments } from "../../../content/formats/office/docx/index.ts";
import { makeDecks } from "../../../content/formats/office/pptx/index.ts";
import { AWKWARD_PAGES, bakedBook } from "../../support/baked.ts";
import { tempFolder } from "../../support/folders.ts";
import { Unpacked } from "../../support/packages.ts";
import { declarationOf, filesIn } from "../../support/steps.ts";

const source = () => bakedBook(AWKWARD_PAGES);
const inFolder = (files) => Object.fromEntries([...files].map(([name, bytes]) => [`demo/${name}`, bytes]));
const OUTPUTS = {
  epub: { "demo.epub": makeEpub(source(), () => {}) },
  docx: inFolder(makeDocuments(source(), () => {})),
  pptx: inFolder(makeDecks(source(), () => {})),
};
const metadata = filesIn(tempFolder({ "demo.baked-metadata.json": JSON.stringify({ book: source().metadata }) }));

async function violations(step, files) {
  const handOff = { book: "demo", output: filesIn(tempFolder(files)), input: () => metadata };
  return (await checkHandOff(await declarationOf(step), handOff)).map(({ message }) => message).join("\n");
}

/** The step's output with one entry of each file changed, added, or (without a text) taken out. */
function damaged(step, entry, pattern, text) {
  const damage = (bytes) => {
    const { files } = new Unpacked(bytes);
    if (text === undefined) delete files[entry];
    else
      files[entry] = Buffer.from(
        Buffer.from(files[entry] ?? "")
          .toString()
          .replace(pattern, text),
      );
    return zipSync(files, { level: 0 });
  };
  return Object.fromEntries(Object.entries(OUTPUTS[step]).map(([name, bytes]) => [name, damage(bytes)]));
}

test.each(["epub", "docx", "pptx"])("a sound %s passes, and a cut one does not", async (step) => {
  expect(await violations(step, OUTPUTS[step])).toBe("");
  const [name, bytes] = Object.entries(OUTPUTS[step])[0];
  expect(await violations(step, { ...OUTPUTS[step], [name]: bytes.subarray(0, 900) })).toContain("invalid zip data");
});

describe("a fault is named", () => {
  const [OPF, PAGE, DOCUMENT] = ["EPUB/package.opf", "EPUB/pages/tables.xhtml", "word/document.xml"];
  test.each([
    ["epub", "mimetype", "epub", "pub", "does not begin with an uncompressed mimetype"],
    ["epub", "EPUB/book.css", "", undefined, "lists EPUB/book.css, which is missing"],
    ["epub", "EPUB/stray.txt", "", "x", "does not list EPUB/stray.txt"],
    ["epub", OPF, /<dc:title>[^<]*/, "<dc:title>", "has no title"],
    ["epub", OPF, ' properties="nav"', "", "no navigation document"],
    ["epub", OPF, ' properties="mathml"', "", "wrong about MathML in EPUB/pages/formulas.xhtml"],
    ["epub", OPF, 'idref="item-1"', 'idref="gone"', 'spine names "gone"'],
    ["epub", OPF, /<itemref[^>]*>/g, "", "spine is empty"],
    ["epub", PAGE, "#held", "#gone", "refers to nesting.xhtml#gone"],
    ["epub", PAGE, 'id="row"', 'id="foot"', 'uses the id "foot" twice'],
    ["epub", PAGE, "</table>", "", `rule epub-package: ${PAGE}:`],
    ["docx", "word/styles.xml", "", undefined, "refers to styles.xml, which is missing"],
    ["docx", "word/stray.bin", "", "x", "word/stray.bin has no content type"],
    ["docx", "_rels/.rels", "", undefined, "names no main document"],
    ["docx", DOCUMENT, 'r:embed="', 'r:embed="x', "uses the relationship xrId"],
    ["docx", DOCUMENT, '"Heading1"', '"Gone"', 'style "Gone" is not defined'],
    ["docx", DOCUMENT, 'w:anchor="row"', 'w:anchor="gone"', 'bookmark "gone" is not defined'],
    ["docx", DOCUMENT, 'Reference w:id="1"', 'Reference w:id="9"', 'footnote "9" is not defined'],
    ["docx", DOCUMENT, 'numId w:val="1"', 'numId w:val="99"', 'list "99" is not defined'],
    ["pptx", "ppt/slides/slide2.xml", "Chapter outline", " ", "slide2.xml has no title"],
    ["pptx", "ppt/slides/slide2.xml", "", undefined, "refers to slides/slide2.xml, which is missing"],
  ])("%s, %s: %s", async (step, entry, pattern, text, message) => {
    expect(await violations(step, damaged(step, entry, pattern, text))).toContain(message);
  });

  test("docx: a page without its file", async () => {
    const { "demo/tables.docx": _, ...rest } = OUTPUTS.docx;
    expect(await violations("docx", rest)).toContain("The page tables has no document.");
  });
});
