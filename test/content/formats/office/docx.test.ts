import { expect, test } from "vitest";
import { makeDocuments } from "../../../../content/formats/office/docx/index.ts";
import { AWKWARD_PAGES, bakedBook, caption, img } from "../../../support/baked.ts";
import { lostFrom, NOTHING_LOST, substanceOf } from "../../../support/fidelity.ts";
import { joined, m, named, r, substanceOfOffice, Unpacked, w } from "../../../support/packages.ts";

const DOCUMENT = "word/document.xml";

function documentsOf(pages, facts) {
  const files = [...makeDocuments(bakedBook(pages, facts), () => {})];
  return Object.fromEntries(files.map(([name, bytes]) => [name, new Unpacked(bytes)]));
}

const setting = (element, name, attribute = "val") => element.find(named(name))?.attr(w(attribute));
const awkward = documentsOf(AWKWARD_PAGES);

/** The second page of a chapter, without its heading. */
function page(markup, facts) {
  const file = documentsOf({ first: "", second: markup }, facts)["second.docx"];
  const body = file.xml(DOCUMENT).child("body");
  const paragraphs = body.findAll(named("p")).slice(1);
  return { file, body, paragraphs, lines: paragraphs.map((p) => [setting(p, "pStyle"), p.text()]) };
}

test("each page is a file, and awkward markup loses no word, picture or formula", () => {
  expect(Object.keys(awkward)).toEqual(["nesting.docx", "tables.docx", "formulas.docx"]);
  const written = joined(Object.values(awkward).map((file) => substanceOfOffice(file)));
  expect(lostFrom(substanceOf(bakedBook(AWKWARD_PAGES).root), written)).toEqual(NOTHING_LOST);
});

test("the first page of a chapter begins with the chapter's title", () => {
  const paragraphs = awkward["nesting.docx"].xml(DOCUMENT).findAll(named("p")).slice(0, 2);
  expect(paragraphs.map((p) => [setting(p, "pStyle"), p.text()])).toEqual([
    ["Title", "1 Salt & Water"],
    ["Heading1", "1.1 nesting"],
  ]);
});

test("headings have Word's own styles, also through those of boxes", () => {
  const { lines, file } = page(
    '<section><h3>Ebb</h3><div data-type="example"><h3>Example 1</h3><p>Low</p></div></section>',
  );
  expect(lines).toEqual([
    ["Heading2", "Ebb"],
    ["Heading3Example", "Example 1"],
    ["BodyText", "Low"],
    ["BoxEnd", ""],
  ]);
  const style = (id) => file.xml("word/styles.xml").find((element) => element.attr(w("styleId")) === id);
  expect([setting(style("Heading2"), "name"), setting(style("Heading2"), "outlineLvl")]).toEqual(["heading 2", "1"]);
  expect(setting(style("Heading3Example"), "basedOn")).toBe("Heading3");
});

test("a paragraph's title has a line of its own", () => {
  expect(page('<p><span data-type="title">Neap</span>Twice a month</p>').lines).toEqual([
    ["Label", "Neap"],
    ["BodyText", "Twice a month"],
  ]);
});

test("white space folds as in a browser, but not in code", () => {
  const { lines, paragraphs } = page("<p>\n a <em> b </em>\n<b>c</b>d <br/> </p><pre>x\n  y</pre>");
  expect(lines).toEqual([
    ["BodyText", "a b cd"],
    ["Code", "x  y"],
  ]);
  expect(paragraphs.map((p) => p.findAll(named("br")).length)).toEqual([0, 1]);
});

test("each list counts on its own, with its marks and its start", () => {
  const { paragraphs, file } =
    page(`<ol type="a" start="3" data-mark-prefix="(" data-mark-suffix=")"><li><p>one</p><p>more</p>
    <ul><li>inner</li></ul></li><li>two</li></ol><ol><li>again</li></ol><ol><li><span class="token">ⓐ</span> own</li></ol>`);
  const numbering = file.xml("word/numbering.xml");
  const marks = paragraphs.map((p) => {
    const list = numbering.elements("num").find((num) => num.attr(w("numId")) === setting(p, "numId"));
    const levels = list && numbering.elements("abstractNum")[Number(setting(list, "abstractNumId"))].elements("lvl");
    const level = levels?.[Number(setting(p, "ilvl"))];
    return (
      level &&
      [setting(p, "numId"), setting(level, "numFmt"), setting(level, "lvlText"), setting(list, "startOverride")].join(
        " ",
      )
    );
  });
  expect(marks).toEqual([
    "1 lowerLetter (%1) 3",
    undefined,
    "2 bullet ◦ 1",
    "1 lowerLetter (%1) 3",
    "3 decimal %1. 1",
    "4 none  1",
  ]);
});

test("an exercise's number hangs in front of its first paragraph", () => {
  const { lines, paragraphs } = page(`<div data-type="problem"><span class="os-number">7</span>
    <span class="os-divider">. </span><div><p>Why?</p><p>Explain.</p></div></div>`);
  expect(lines.map(([, text]) => text)).toEqual(["7.Why?", "Explain."]);
  expect(paragraphs.map((p) => [setting(p, "ind", "left"), setting(p, "ind", "hanging")])).toEqual([
    ["600", "600"],
    ["600", "0"],
  ]);
});

test("a table has its head first and repeated, its spans, and a paragraph at the end of each cell", () => {
  const table = awkward["tables.docx"].xml(DOCUMENT).find(named("tbl"));
  const sketch = (cell) => {
    const properties = cell.child("tcPr");
    return `${cell.text()}${properties.child("vMerge") ? "↓" : ""}${setting(properties, "gridSpan") ?? ""}`;
  };
  const rows = table.elements("tr");
  expect(rows.map((row) => row.elements("tc").map(sketch))).toEqual([
    ["wide2", "narrow"],
    ["tall↓", "", "inner"],
    ["↓", "short", ""],
    ["foot3"],
  ]);
  expect(rows.map((row) => !!row.child("trPr")?.child("tblHeader"))).toEqual([true, false, false, false]);
  expect(new Set(table.findAll(named("tc")).map((cell) => cell.elements().at(-1).name))).toEqual(new Set(["p"]));
  expect(setting(table, "tblDescription")).toBe("Depths");
});

test("a table of more columns than Word takes becomes several", () => {
  const cells = Array.from({ length: 70 }, (_, index) => `<td>${index}</td>`).join("");
  const tables = page(`<table><tr><td colspan="70">all</td></tr><tr>${cells}</tr></table>`).body.elements("tbl");
  expect(tables.map((table) => table.child("tblGrid").children.length)).toEqual([16, 16, 16, 16, 6]);
  expect(tables.map((table) => setting(table, "gridSpan"))).toEqual(["16", "16", "16", "16", "6"]);
  expect(tables.at(-1).text()).toBe("646566676869");
});

test("a footnote is a real one, with links of its own", () => {
  const file = awkward["tables.docx"];
  const id = setting(file.xml(DOCUMENT), "footnoteReference", "id");
  const note = file.xml("word/footnotes.xml").find((element) => element.attr(w("id")) === id);
  expect(note.text()).toBe(" In fathoms [Six feet]");
  expect(file.target("word/footnotes.xml", note.find(named("hyperlink")).attr(r("id")))).toBe(
    "https://books.example/fathoms",
  );
  expect(file.xml(DOCUMENT).text()).not.toContain("fathoms");
});

test("links lead to bookmarks, also in other files", () => {
  const file = awkward["tables.docx"];
  const links = file.xml(DOCUMENT).findAll(named("hyperlink"));
  const places = links.map((link) => [
    file.target(DOCUMENT, link.attr(r("id"))) ?? "tables.docx",
    link.attr(w("anchor")),
  ]);
  expect(places).toEqual([
    ["tables.docx", "foot"],
    ["tables.docx", "row"],
    ["nesting.docx", "held"],
  ]);
  for (const [name, bookmark] of places) expect(awkward[name].text(DOCUMENT)).toContain(`w:name="${bookmark}"`);
});

test("a figure fits the page, has its alt text, and stays with its caption", () => {
  const { paragraphs, lines, body } = page(
    `<figure>${img("wide", "Ebb &amp; &lt;flow>")}${caption("Figure", "1.1", "A tide")}</figure>`,
  );
  expect(lines).toEqual([
    ["Figure", ""],
    ["Caption", "Figure 1.1 A tide"],
  ]);
  expect(paragraphs[0].find(named("keepNext"))).toBeDefined();
  expect(body.find(named("docPr")).attr("descr")).toBe("Ebb & <flow>");
  expect(body.find(named("extent")).attributeList).toEqual(["cx", String(468 * 12700), "cy", String(156 * 12700)]);
});

test("an equation is displayed and centred, with its number beside it", () => {
  const [equation, number] = awkward["formulas.docx"].xml(DOCUMENT).findAll(named("tc"));
  expect(equation.find(named("oMathPara")).find(named("jc")).attr(m("val"))).toBe("center");
  expect([equation.text(), number.text()]).toEqual(["h", "1.1"]);
});

test.each([
  ["en", "en-US", "12240", "Read online"],
  ["es", "es-ES", "11906", "Leer en línea"],
  ["pl", "pl-PL", "11906", "Czytaj online"],
])("a book in %s gets its language, paper and footer", (language, tag, width, words) => {
  const { file, body } = page("", { language });
  expect([setting(file.xml("word/styles.xml"), "lang"), setting(body, "pgSz", "w")]).toEqual([tag, width]);
  expect(file.xml("word/footer.xml").text()).toContain(`Share & Enjoy · ${words}`);
});
