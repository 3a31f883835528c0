import { expect, test } from "vitest";
import { makeDecks } from "../../../../content/formats/office/pptx/index.ts";
import { bakedBook, call, caption, footnote, img } from "../../../support/baked.ts";
import { named, Unpacked } from "../../../support/packages.ts";

function slidesOf(pages, facts) {
  const [[name, bytes], ...others] = makeDecks(bakedBook(pages, facts), () => {});
  expect([name, others]).toEqual(["1-salt-water.pptx", []]);
  const deck = new Unpacked(bytes);
  return deck.names(/^ppt\/slides\/slide/).map((part) => {
    const root = deck.xml(part);
    const [title, text] = root
      .findAll(named("sp"))
      .filter((shape) => !/ftr|sldNum/.test(shape.find(named("ph"))?.attr("type")));
    const rows = root.findAll(named("tr")).map((row) => row.elements("tc").map((cell) => cell.text()));
    const alts = root.findAll(named("pic")).map((picture) => picture.find(named("cNvPr")).attr("descr"));
    return { root, title: title.text(), lines: text?.findAll(named("p")).map((p) => p.text()), rows, alts };
  });
}

const exhibit = (markup) => slidesOf({ tides: markup }).slice(2);
const table = (rows, words = "Depths") =>
  `<div class="os-table"><table>${rows}</table>${caption("Table", "1.1", words, "div")}</div>`;

function boxOf(shape) {
  const [[x, y], [width, height]] = shape
    .find(named("xfrm"))
    .elements()
    .map((e) => e.attributes().map(([, value]) => value / 12700));
  return { x, y, right: x + width, bottom: y + height, ratio: width / height };
}

test("a deck has a title, an outline, the objectives, and each figure and table", () => {
  const slides = slidesOf({
    tides: `<div data-type="abstract"><h3 data-type="title">Goals</h3><ul><li>Swim</li><li>Sail</li></ul></div><p>Running text</p>
      <figure>${img("wide", "Ebb &amp; flow")}${caption("Figure", "1.1", "A tide")}</figure>`,
    waves: `${table("<tr><td>9</td></tr>")}<div data-type="example"><h3>Example 1.4</h3><table><tr><td>8</td></tr></table></div>`,
  });
  expect(slides).toMatchObject([
    { title: "1 Salt & Water", lines: ["Tides & <Currents>"] },
    { title: "Chapter outline", lines: ["1.1 tides", "1.2 waves"] },
    { title: "1.1 Goals", lines: ["Swim", "Sail"] },
    { title: "Figure 1.1", lines: ["Figure 1.1 A tide"], alts: ["Ebb & flow"] },
    { title: "Table 1.1", lines: ["Table 1.1 Depths"], rows: [["9"]] },
    { title: "Example 1.4: Table", rows: [["8"]] },
  ]);
  expect(slides[4].root.find(named("graphicFrame")).find(named("cNvPr")).attr("descr")).toBe("Table 1.1: 9");
});

test.each([
  ["es", ["Esquema del capítulo", "1.1 Objetivos de aprendizaje"]],
  ["pl", ["Treść rozdziału", "1.1 Cele dydaktyczne"]],
])("a book in %s gets its own labels", (language, titles) => {
  const slides = slidesOf({ tides: '<div data-type="abstract">Swim</div>' }, { language });
  expect(slides.slice(1).map(({ title }) => title)).toEqual(titles);
});

test("a book without chapters gets one deck", () => {
  const source = bakedBook({ tides: "" });
  const chapter = source.root.child("body").elements()[0];
  chapter.replaceWith(chapter.elements("div"));
  expect([...makeDecks(source, () => {})].map(([name]) => name)).toEqual(["demo.pptx"]);
});

test("a picture keeps its proportions, and ends above its caption", () => {
  const [{ root }] = exhibit(`<figure>${img("wide")}${caption("Figure", "1.1", "Long words. ".repeat(90))}</figure>`);
  const [picture, words] = [boxOf(root.find(named("pic"))), boxOf(root.findAll(named("sp"))[1])];
  expect(picture.ratio).toBeCloseTo(3);
  expect(picture.bottom).toBeLessThan(words.y);
  expect(words.bottom).toBeLessThan(504);
});

test("a caption that would crowd out its picture follows on a slide of its own", () => {
  const slides = exhibit(`<figure>${img("wide")}${caption("Figure", "1.1", "Long words. ".repeat(200))}</figure>`);
  expect(slides.map(({ title, alts }) => [title, alts.length])).toEqual([
    ["Figure 1.1", 1],
    ["Figure 1.1 (continued)", 0],
  ]);
  expect(slides[1].lines[0].match(/Long/g)).toHaveLength(200);
});

test("subfigures share a slide, each above its own caption", () => {
  const part = (words) => `<figure>${img("icon")}<figcaption>${words}</figcaption></figure>`;
  const [{ root }] = exhibit(`<figure>${part("Low")}${part("High")}${caption("Figure", "1.1", "Both")}</figure>`);
  const shapes = root.find(named("spTree")).elements().slice(3, 8);
  expect(shapes.map((shape) => shape.text() || shape.name)).toEqual(["pic", "Low", "pic", "High", "Figure 1.1 Both"]);
  expect(boxOf(shapes[0]).right).toBeLessThan(boxOf(shapes[2]).x);
});

test("a long table goes on over slides, each with the head and with its part of a spanning cell", () => {
  const numbers = Array.from({ length: 40 }, (_, index) => String(index));
  const body = numbers.map((n) => `<tr>${n === "0" ? '<td rowspan="40">Sea</td>' : ""}<td>${n}</td></tr>`).join("");
  const slides = exhibit(table(`<thead><tr><th colspan="2">Depth</th></tr></thead><tbody>${body}</tbody>`));
  expect(slides.map(({ title }) => title)).toEqual(["Table 1.1", "Table 1.1 (continued)", "Table 1.1 (continued)"]);
  expect(slides.flatMap(({ rows }) => rows.slice(1).map(([, n]) => n))).toEqual(numbers);
  for (const { root, rows } of slides) {
    const [head, covered, sea] = root.findAll(named("tc"));
    expect([head.text(), head.attr("gridSpan"), covered.attr("hMerge")]).toEqual(["Depth", "2", "1"]);
    expect([sea.text(), Number(sea.attr("rowSpan"))]).toEqual(["Sea", rows.length - 1]);
    expect(boxOf(root.find(named("graphicFrame"))).bottom).toBeLessThan(504);
  }
});

test("a table's footnotes join its caption, and its pictures stand in their cells", () => {
  const slides = exhibit(
    table(`<tr><td>${img("icon", "A buoy")}</td></tr>`, `Depths${call("n")}`) + footnote("n", "In fathoms"),
  );
  expect(slides).toMatchObject([{ rows: [[""]], alts: ["A buoy"], lines: ["Table 1.1 Depths1", "1 In fathoms"] }]);
});

test("a numbered list goes on counting on the next slide", () => {
  const slides = exhibit(`<div data-type="abstract"><ol>${"<li>Swim</li>".repeat(20)}</ol></div>`);
  expect(slides.map(({ root }) => Number(root.find(named("buAutoNum")).attr("startAt")))).toEqual([
    1,
    slides[0].lines.length + 1,
  ]);
});

test("a formula is an equation for PowerPoint, and text for other programs", () => {
  const [{ root }] = exhibit(
    table("<tr><td><m:math><m:mfrac><m:mi>a</m:mi><m:mn>2</m:mn></m:mfrac></m:math></td></tr>"),
  );
  expect(root.find(named("Choice")).find(named("oMath")).child("f")).toBeDefined();
  expect(root.find(named("Fallback")).find(named("tc")).text()).toBe("a/2");
});
