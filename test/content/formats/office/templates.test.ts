import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { makeDocuments } from "../../../../content/formats/office/docx/index.ts";
import { chooseTemplate } from "../../../../content/formats/office/ooxml/template.ts";
import { makeDecks } from "../../../../content/formats/office/pptx/index.ts";
import { bakedBook, img, resourceOf } from "../../../support/baked.ts";
import { collection, page, png, smallRepository } from "../../../support/books.ts";
import { named, Unpacked, w } from "../../../support/packages.ts";
import { Steps } from "../../../support/steps.ts";

const PAGES = {
  tides: `<ol><li>ebb</li></ol><figure>${img("wide", "A tide\n chart")}</figure>`,
  waves: "<p>Swell</p>",
};
const made = (make, bytes, source = bakedBook(PAGES)) =>
  [...make(source, () => {}, bytes && { file: "templates/default", bytes })].map(([, data]) => new Unpacked(data));

/** One of our own files after someone has edited it, which is how most templates come about. */
function edited(make, changes, added = {}) {
  const [file] = made(make);
  const parts = Object.entries(changes).map(([part, change]) => [part, Buffer.from(change(file.text(part)))]);
  return zipSync({ ...file.files, ...Object.fromEntries(parts), ...added });
}

test.each([
  [["default.docx", "es.docx", "es-MX.dotx", "demo.docx"], "demo.docx"],
  [["default.docx", "es.docx", "ES-mx.dotx"], "ES-mx.dotx"],
  [["default.docx", "es.docx", "demo.pptx"], "es.docx"],
  [["default.docx", "pl.docx", "~$es.docx"], "default.docx"],
  [["pl.docx"], undefined],
])("of %j a Mexican book takes %s", (files, chosen) => {
  expect(chooseTemplate(files, "Word", { slug: "demo", language: "es-MX" })).toBe(chosen);
});

test("a document takes the template's styles by their names, its paper and its lists", () => {
  const template = edited(makeDocuments, {
    "word/styles.xml": (xml) =>
      xml
        .replace(/<w:style [^>]*"Caption">.*?<\/w:style>/, "")
        .replaceAll('"Heading1"', '"Nagwek1"')
        .replaceAll("17405C", "AA0011")
        .replaceAll("en-US", "pl-PL"),
    "word/document.xml": (xml) => xml.replace(/<w:pgSz.*?>/, '<w:pgSz w:w="9000" w:h="13000"/>'),
  });
  const [file] = made(makeDocuments, template);
  const styles = new Map(
    file
      .xml("word/styles.xml")
      .elements("style")
      .map((style) => [style.attr(w("styleId")), style]),
  );
  expect(styles.get("Heading1").find(named("color")).attr(w("val"))).toBe("AA0011");
  expect([styles.has("Nagwek1"), styles.has("Caption")]).toEqual([false, true]);
  expect(file.text("word/styles.xml")).not.toContain("pl-PL");
  expect(file.xml("word/document.xml").find(named("pgSz")).attr(w("w"))).toBe("9000");
  expect(Number(file.xml("word/document.xml").find(named("extent")).attr("cx")) / 635).toBe(9000 - 2880);
  const lists = file.xml("word/numbering.xml").elements();
  expect(lists.map(({ name }) => name)).toEqual(["abstractNum", "abstractNum", "num", "num"]);
  expect(new Set(lists.slice(2).map((list) => list.attr(w("numId")))).size).toBe(2);
});

test("a header keeps what was added to it, and still names each page's own chapter and address", () => {
  const addLine = (xml) => xml.replace(/<\/w:\w+>$/, "<w:p><w:r><w:t>Harbour College</w:t></w:r></w:p>$&");
  const template = edited(makeDocuments, { "word/header.xml": addLine, "word/footer.xml": addLine });
  const [, second] = made(makeDocuments, template, bakedBook(PAGES, { title: "Other" }));
  const lines = (part) =>
    second
      .xml(part)
      .elements()
      .map((line) => line.text());
  expect(lines("word/header.xml")).toEqual(["Other · 1 Salt & Water", "Harbour College"]);
  expect(lines("word/footer.xml")).toEqual(["Share & Enjoy · Read online1", "Harbour College"]);
  const link = second.xml("word/footer.xml").findAll(named("hyperlink")).at(-1).attributeList[1];
  expect(second.target("word/footer.xml", link)).toBe("https://books.example/demo/pages/waves");
});

test("a deck takes the template's size, master and theme, but none of its slides", () => {
  const halve = (xml) => xml.replace(/\b(c?x)="(\d+)"/g, (_, name, length) => `${name}="${Math.round(length / 2)}"`);
  const layouts = [1, 2, 3, 4].map((n) => [`ppt/slideLayouts/slideLayout${n}.xml`, halve]);
  const template = edited(makeDecks, {
    ...Object.fromEntries(layouts),
    "ppt/presentation.xml": halve,
    "ppt/theme/theme1.xml": (xml) => xml.replace("17405C", "AA0011"),
  });
  const [deck] = made(makeDecks, template, bakedBook({ other: `<figure>${img("drawing")}</figure>` }));
  expect(deck.text("ppt/theme/theme1.xml")).toContain("AA0011");
  expect(deck.names(/^ppt\/media/)).toEqual([`ppt/media/${resourceOf("drawing")}.svg`]);
  const [at, size] = deck.xml("ppt/slides/slide3.xml").find(named("pic")).find(named("xfrm")).elements();
  const width = Number(deck.xml("ppt/presentation.xml").child("sldSz").attr("cx"));
  expect(width).toBe(480 * 12700);
  expect(Number(at.attr("x")) + Number(size.attr("cx"))).toBeLessThan(width);
});

test.each([
  ["is no archive", makeDocuments, () => Buffer.from("<html>Not found</html>"), /Word template, because it is damaged/],
  ["is cut short", makeDecks, () => edited(makeDecks, {}).slice(0, 3000), /PowerPoint template, because it is damaged/],
  ["is another archive", makeDecks, () => zipSync({ a: new Uint8Array(1) }), /not an Office file/],
  ["is of the other program", makeDocuments, () => edited(makeDecks, {}), /another program/],
  [
    "has a broken part",
    makeDocuments,
    () => edited(makeDocuments, { "word/styles.xml": (xml) => xml.slice(0, 900) }),
    /styles.xml is damaged/,
  ],
  [
    "has no place for text",
    makeDecks,
    () =>
      edited(makeDecks, {
        "ppt/slideMasters/_rels/slideMaster1.xml.rels": (xml) => xml.replace(/<Relationship [^>]*Layout[23].*?>/g, ""),
      }),
    /no layout with a title and a text/,
  ],
])("a template that %s is refused", (_, make, bytes, reason) => {
  const diagnostics = [
    { code: "template-unusable", file: "templates/default", message: expect.stringMatching(reason) },
  ];
  expect(() => made(make, bytes())).toThrow(
    expect.objectContaining({ diagnostics: diagnostics.map((each) => expect.objectContaining(each)) }),
  );
});

test("the title slide has the cover, and a figure's slide has its alt text as notes", () => {
  const [deck] = made(makeDecks, undefined, { ...bakedBook(PAGES), cover: resourceOf("icon") });
  expect(deck.xml("ppt/slides/slide1.xml").find(named("pic")).find(named("cNvPr")).attr("descr")).toBe(
    "Cover of Tides & <Currents>",
  );
  expect(deck.names(/^ppt\/notesSlides\/notes/).map((part) => deck.xml(part).text())).toEqual(["A tide chart"]);
  expect(deck.text("ppt/slides/_rels/slide3.xml.rels")).toContain("../notesSlides/notesSlide1.xml");
});

test("the steps find the repository's templates, and name the collection's authors", async () => {
  const book = collection({ slug: "demo", language: "pl", entries: [{ title: "Start", entries: ["m1"] }] });
  const recoloured = (make, part) => edited(make, { [part]: (xml) => xml.replace("17405C", "AA0011") });
  const steps = new Steps(
    smallRepository(
      { m1: page("m1", '<para id="p">Text</para>') },
      {
        "collections/demo.collection.xml": book.replace("<col:collection", '$& authors="A. Ebb &amp; B. Flow"'),
        "cover/demo-cover.png": png(),
        "templates/pl.docx": recoloured(makeDocuments, "word/theme/theme1.xml"),
        "templates/default.potx": recoloured(makeDecks, "ppt/theme/theme1.xml"),
      },
    ),
  );
  for (const [step, themes] of [
    ["docx", 1],
    ["pptx", 1],
    ["epub", 0],
  ]) {
    const output = await steps.run(step);
    const file = new Unpacked(output.read(output.list()[0]));
    expect(
      file
        .xml(file.names(/core\.xml|\.opf/)[0])
        .find(named("creator"))
        .text(),
    ).toBe("A. Ebb & B. Flow");
    expect(file.names(/theme1/).filter((part) => file.text(part).includes("AA0011"))).toHaveLength(themes);
  }
});
