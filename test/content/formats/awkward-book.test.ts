import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { NS, parseXml } from "../../../content/xml/index.ts";
import { assetPath } from "../../../support/assets.ts";
import { epubcheck } from "../../support/epubcheck.ts";
import { tempFolder } from "../../support/folders.ts";
import { FORMATS, read } from "../../support/formats.ts";
import { findProgram, need } from "../../support/needs.ts";
import { readPdf } from "../../support/pdf.ts";
import { Steps } from "../../support/steps.ts";
import { FILES, PAGES } from "./awkward-book.ts";

const steps = new Steps(tempFolder(FILES));
const [exhibits, text] = Object.values(PAGES).map((cnxml) => parseXml(cnxml).child("content"));
const all = [exhibits, text].flatMap((content) => content.findAll(() => true));

function used(ns) {
  const elements = all.filter((element) => element.ns === ns);
  return new Set(elements.flatMap((element) => [element.name, ...element.attributes().map(([name]) => `@${name}`)]));
}

test("the book has every element and attribute that the grammar allows in a page's content", () => {
  const folder = assetPath("schemas/grammars/cnxml");
  const grammar = readdirSync(folder)
    .filter((file) => !/^(common|bibtexml)/.test(file))
    .map((file) => readFileSync(`${folder}/${file}`));
  const names = [...grammar.join().matchAll(/<(element|attribute) name="([\w-]+)"/g)].map(([, kind, name]) =>
    kind === "element" ? name : `@${name}`,
  );
  expect(names.length).toBeGreaterThan(150);
  expect(names.filter((name) => !used(NS.cnxml).has(name))).toEqual([]);
});

test("it has every element of Presentation MathML 3, and every attribute that one can have", () => {
  const elements = `math mi mn mo mtext mspace ms mglyph mrow mfrac msqrt mroot mstyle merror mpadded mphantom mfenced menclose
    msub msup msubsup munder mover munderover mmultiscripts mprescripts none mtable mtr mlabeledtr mtd maligngroup
    malignmark mstack mlongdiv msgroup msrow mscarries mscarry msline maction semantics annotation annotation-xml`;
  const attributes = `accent accentunder actiontype align alignmentscope alt altimg altimg-height altimg-valign altimg-width
    alttext bevelled cd cdgroup charalign charspacing class close columnalign columnlines columnspacing columnspan
    columnwidth crossout decimalpoint denomalign depth dir display displaystyle edge encoding equalcolumns equalrows
    fence form frame framespacing groupalign height href id indentalign indentalignfirst indentalignlast indentshift
    indentshiftfirst indentshiftlast indenttarget infixlinebreakstyle largeop leftoverhang length linebreak
    linebreakmultchar linebreakstyle lineleading linethickness location longdivstyle lquote lspace mathbackground
    mathcolor mathsize mathvariant maxsize maxwidth minlabelspacing minsize movablelimits mslinethickness name notation
    numalign open overflow position rightoverhang rowalign rowlines rowspacing rowspan rquote rspace scriptlevel
    scriptminsize scriptsizemultiplier selection separator separators shift side src stackalign stretchy style
    subscriptshift superscriptshift symmetric valign voffset width xref`;
  const names = [...elements.split(/\s+/), ...attributes.split(/\s+/).map((name) => `@${name}`)];
  expect(names.filter((name) => !used(NS.mathml).has(name))).toEqual([]);
});

/** What a format has to put together from attributes. */
const GENERATED = [
  "IV. anchor V. bilge",
  "Stage 1: cast Stage 2: drift",
  "z. eddy aa. fathom",
  "(A) galley",
  "-1. hatch 0. inlet",
  "– jetty,",
  "→ lagoon",
  "Port: left H2O: water",
  "Knot = speed",
  "• Caution: reef",
  "Pick ii. mast; iii. net now.",
  "«oar»",
  "quay",
  "Chart 1.1",
  "Plate 1.1",
  "Description of the picture",
  "[q↗]",
];
const GENERATED_IN_TEXT = ["Leg: davit", "c. tack", "Repeat from c twice.", "Case 1.1", "Lemma 1.1", "737"];
/** The lines that are warned of. */
const EVERYWHERE = ["m1:39", "m1:40"];
const WARNED = { site: [], epub: [], docx: ["m1:41"], pptx: ["m1:41"], pdf: ["m1:41"], imscc: ["m1:12"] };

test.for(FORMATS)(
  "the %s has its words, numbers, pictures, labels and marks, and warns of the rest",
  async (format, context) => {
    if (format === "pdf") need(context, "poppler-utils", findProgram("pdftotext"));
    const reading = await read(steps, format);
    const shown = format === "pptx" ? [exhibits] : [exhibits, text];
    const written = shown
      .flatMap((content) => content.findAll(() => true))
      .flatMap(({ children }) => children.filter(({ kind }) => kind === "text"));
    const words = written.flatMap(({ value }) => value.replace("\\frac", "").match(/\p{L}{3,}|\d{3}/gu) ?? []);
    const wanted = [...words, ...GENERATED, ...(format === "pptx" ? [] : GENERATED_IN_TEXT)];
    expect(wanted.filter((phrase) => !reading.text.includes(phrase))).toEqual(
      words.filter((word) => word === "unseen"),
    );
    expect(reading.pictures.toSorted()).toEqual(["In a cell", "Lower", "Upper"]);
    const warnings = steps.diagnostics.filter(({ message }) => message.toLowerCase().startsWith(`the ${format} `));
    expect(new Set(warnings.map(({ code }) => code))).toEqual(new Set(["not-shown"]));
    expect(warnings.map(({ file, line }) => `${file.split("/")[1]}:${line}`).sort()).toEqual(
      [...EVERYWHERE, ...WARNED[format]].sort(),
    );
  },
);

test("EPUBCheck accepts it", async (context) => {
  expect(await epubcheck(context, (await steps.run("epub")).read("demo.epub"))).toEqual([]);
});

test("veraPDF accepts it", async (context) => {
  const pdf = readPdf(context, (await steps.run("pdf")).read("demo.pdf"));
  expect([pdf.claimsUa(), pdf.violations(context)]).toEqual([true, []]);
});
