import { describe, expect, test } from "vitest";
import { makeEpub } from "../../../../content/formats/epub/index.ts";
import { selfContainedSvg } from "../../../../content/formats/epub/svg.ts";
import { innerXml } from "../../../../content/xml/index.ts";
import { AWKWARD_PAGES, bakedBook, call, footnote, img, resourceOf } from "../../../support/baked.ts";
import { lostFrom, NOTHING_LOST, substanceOf } from "../../../support/fidelity.ts";
import { named, substanceOfEpub, Unpacked } from "../../../support/packages.ts";

const epubOf = (source) => new Unpacked(makeEpub(source, () => {}));
const awkward = epubOf(bakedBook(AWKWARD_PAGES));

function metadata(epub, property) {
  const entries = epub.xml("EPUB/package.opf").child("metadata").elements();
  return entries.filter((entry) => (entry.attr("property") ?? entry.name) === property).map((entry) => entry.text());
}

test("awkward markup loses no word, picture or formula", () => {
  expect(lostFrom(substanceOf(bakedBook(AWKWARD_PAGES).root), substanceOfEpub(awkward))).toEqual(NOTHING_LOST);
});

test("the contents nest, and lead to the pages", () => {
  const chapter = awkward.xml("EPUB/nav.xhtml").find(named("ol")).elements()[1];
  expect(chapter.findAll(named("a")).map((link) => [link.text(), link.attr("href").split("#")[0]])).toEqual([
    ["1 Salt & Water", "pages/nesting.xhtml"],
    ["1.1 nesting", "pages/nesting.xhtml"],
    ["1.2 tables", "pages/tables.xhtml"],
    ["1.3 formulas", "pages/formulas.xhtml"],
  ]);
  expect(awkward.text("EPUB/pages/tables.xhtml")).toContain('<a href="nesting.xhtml#held">elsewhere</a>');
});

test("the metadata is escaped once, and dated by the commit", () => {
  expect(metadata(awkward, "title")).toEqual(["Tides & <Currents>"]);
  expect(metadata(awkward, "rights")).toEqual(["Share & Enjoy, https://licenses.example/by?a=1&b=2"]);
  expect(metadata(awkward, "dcterms:modified")).toEqual(["2024-05-17T09:30:00Z"]);
});

test("the cover is the book's own, or a drawn one", () => {
  const coverOf = (epub) =>
    epub
      .xml("EPUB/package.opf")
      .find((item) => item.attr("properties") === "cover-image")
      .attr("href");
  expect(coverOf(awkward)).toBe("cover.svg");
  const source = { ...bakedBook({ a: "" }), cover: resourceOf("wide") };
  const epub = epubOf(source);
  expect(Buffer.from(epub.files[`EPUB/${coverOf(epub)}`])).toEqual(source.readResource(source.cover));
});

test("pictures are stored as they are", () => {
  expect(Buffer.from(awkward.bytes).includes(bakedBook({}).readResource(resourceOf("wide")))).toBe(true);
});

test("an SVG picture loses what EPUB forbids, and keeps its drawing", () => {
  const svg = awkward.xml(`EPUB/pictures/${resourceOf("drawing")}.svg`);
  expect(svg.elements().map(({ name }) => name)).toEqual(["circle"]);
  expect(svg.attributeList).toEqual(["width", "60", "height", "30"]);
});

test("an SVG picture with entities of its own is read", () => {
  const drawn =
    '<!DOCTYPE svg [<!ENTITY ns "http://www.w3.org/2000/svg"><!ENTITY st "fill:red">]><svg xmlns="&ns;"><g style="&st;"/></svg>';
  expect(selfContainedSvg(Buffer.from(drawn))).toBe(
    '<svg xmlns="http://www.w3.org/2000/svg"><g style="fill:red"/></svg>',
  );
});

test("a broken SVG picture gets a warning at its place", () => {
  const source = bakedBook({ a: `<p data-sm="./modules/m1/index.cnxml:7:1">${img("drawing")}</p>` });
  const warnings = [];
  makeEpub({ ...source, readResource: () => Buffer.from("<svg>") }, (warning) => warnings.push(warning));
  expect(warnings).toMatchObject([{ code: "svg-malformed", file: "modules/m1/index.cnxml", line: 7 }]);
});

test("a footnote in a note's title goes to the end of the page, and links back", () => {
  const epub = epubOf(
    bakedBook({ a: `<div data-type="note"><h3>Tide${call("n")}${footnote("n", "Twice a day")}</h3></div><p>More</p>` }),
  );
  const body = epub.xml("EPUB/pages/a.xhtml").child("body");
  const [mark, note] = [body.find(named("a")), body.elements().at(-1).child("aside")];
  expect([mark.attr("epub:type"), mark.attr("href"), mark.parent.name]).toEqual([
    "noteref",
    `#${note.attr("id")}`,
    "h3",
  ]);
  expect([note.attr("epub:type"), note.find(named("a")).attr("href")]).toEqual(["footnote", `#${mark.attr("id")}`]);
});

test("a table has head, body and foot in that order, and no span leaves its group", () => {
  const table = awkward.xml("EPUB/pages/tables.xhtml").find(named("table"));
  expect(table.elements().map(({ name }) => name)).toEqual(["caption", "thead", "tbody", "tfoot"]);
  expect(table.child("tbody").find(named("td")).attr("rowspan")).toBe("2");
});

test("a formula is MathML without mfenced or annotations", () => {
  const math = awkward.xml("EPUB/pages/formulas.xhtml").findAll(named("math"))[1];
  expect(innerXml(math)).toBe('<mrow><mo>[</mo><mi mathvariant="italic">𝑥</mi><mo>;</mo><mi>y</mi><mo>)</mo></mrow>');
});

describe("accessibility metadata", () => {
  const facts = (markup, more) => {
    const epub = epubOf(bakedBook({ a: markup }, more));
    return (name) => metadata(epub, `schema:${name}`);
  };

  test("of plain text", () => {
    const of = facts("<p>Words</p>");
    expect([of("accessMode"), of("accessModeSufficient"), of("accessibilityHazard")]).toEqual([
      ["textual"],
      ["textual"],
      ["none"],
    ]);
    expect(of("accessibilityFeature").join()).not.toMatch(/MathML|alternativeText|index/);
  });

  test("of described pictures and formulas", () => {
    const of = facts(`${img("wide")}<m:math><m:mi>x</m:mi></m:math>`);
    expect([of("accessMode"), of("accessModeSufficient")]).toEqual([
      ["textual", "visual"],
      ["textual", "textual,visual"],
    ]);
    expect(of("accessibilityFeature")).toEqual(expect.arrayContaining(["MathML", "alternativeText"]));
  });

  test("does not claim that text is enough when a picture has no description", () => {
    const of = facts(img("wide") + img("drawing", ""), { language: "pl" });
    expect(of("accessModeSufficient")).toEqual(["textual,visual"]);
    expect(of("accessibilityFeature")).not.toContain("alternativeText");
    expect(of("accessibilityHazard")).toContain("unknownFlashingHazard");
    expect(of("accessibilitySummary")[0]).toContain("Ilustracje bez tekstu alternatywnego: 1 z 2.");
  });
});

test("a long description that is written in place of its address joins the alt text", () => {
  const markup = `<span data-type="media" data-longdesc="It rises twice.">${img("wide", "A tide.")}</span>`;
  const epub = new Unpacked(makeEpub(bakedBook({ tides: markup }), () => {}));
  expect(
    epub
      .xml("EPUB/pages/tides.xhtml")
      .find(({ name }) => name === "img")
      .attr("alt"),
  ).toBe("A tide. It rises twice.");
});
