import { describe, expect, test } from "vitest";
import { strictAddress } from "../../../content/book/addresses.ts";
import { dateOf, displaySize, drawCover, openBook, WEB_PICTURES } from "../../../content/book/index.ts";
import { headingLevels, Sheets } from "../../../content/book/sheets.ts";
import { wordsFor } from "../../../content/languages/index.ts";
import { h, parseFragment, parseXml } from "../../../content/xml/index.ts";
import { bakedBook, img, resourceOf } from "../../support/baked.ts";
import { lostFrom, substanceOf } from "../../support/fidelity.ts";

const HERE = "https://books.example/demo/pages/tides";

function open(markup, source = bakedBook({ tides: markup })) {
  const warnings = [];
  const book = openBook(source, { name: "EPUB", pictureTypes: WEB_PICTURES }, (warning) => warnings.push(warning));
  const page = book.pages[0];
  const links = page.element.findAll(({ name }) => name === "a").map((link) => [link.attr("href"), link.text()]);
  return { book, page, links, warnings };
}

describe("parts", () => {
  test("have the slugs of the web archive, and no hidden metadata", () => {
    const { book, page } = open("<p>Text</p>");
    expect(book.parts.map(({ slug, title }) => [slug, title])).toEqual([["1-salt-water", "1 Salt & Water"]]);
    expect([page.slug, page.title, book.addressOf(book.parts[0])]).toEqual(["tides", "1.1 tides", HERE]);
    expect(page.element.text()).not.toContain("Hidden");
  });

  test("a generated page is not named after the first section that it collects", () => {
    const source = bakedBook({ tides: "" });
    const markup = `<div data-type="composite-page"><h3 data-type="title">Problems</h3><section><a><h4 data-type="document-title">1.1 Tides</h4></a></section></div>`;
    source.root
      .find((element) => element.attr("data-type") === "chapter")
      .append(parseXml(markup.replace(">", ' xmlns="http://www.w3.org/1999/xhtml">')));
    expect(open("", source).book.pages.at(-1).title).toBe("Problems");
  });

  test("a generated page with a plain title shows it once", () => {
    const source = bakedBook({ tides: "" });
    const markup = `<div data-type="composite-page"><h3 data-type="title">Key Terms</h3><div data-type="metadata"><h1 data-type="document-title">Key Terms</h1></div></div>`;
    source.root.child("body").elements()[0].append(parseFragment(markup));
    source.metadata.tree.contents[0].contents.push({ id: "generated@", slug: "1-key-terms" });
    const page = open("", source).book.pages[1];
    expect([page.slug, page.element.text()]).toEqual(["1-key-terms", "Key Terms"]);
  });

  test("heading levels follow the nesting, and skip none", () => {
    const { page } = open(`<div data-type="note"><h2>a</h2></div>
      <section><h4>b</h4><section><h6>c</h6><div data-type="example"><h3>d</h3></div></section></section><h3>e</h3><h4>f</h4><h3>g</h3>`);
    expect([...headingLevels(page).values()]).toEqual([1, 2, 2, 3, 4, 2, 3, 2]);
  });

  test("ids that differ only in what a bookmark cannot hold get different names", () => {
    const ids = ["a-b", "a.b", "A_B", "9 ż", "x".repeat(60), "x".repeat(61)];
    const sheets = new Sheets(open(ids.map((id) => `<a id="${id}" href="#${id}">x</a>`).join("")).book);
    const names = ids.map((id) => sheets.target(`#${id}`).name.toLowerCase());
    expect(new Set(names).size).toBe(ids.length);
    for (const name of names) expect(name).toMatch(/^[a-z]\w{0,39}$/);
  });
});

describe("what a file cannot hold becomes a link", () => {
  test.each([
    ['<iframe src="https://www.youtube.com/embed/x"/>', "https://www.youtube.com/embed/x", "Watch the video: Waves"],
    ['<iframe src="../resources/v/sim/index.html"/>', HERE, "Open the interactive content: Waves"],
    ['<video><source src="../resources/film"/></video>', HERE, "Watch the video: Waves"],
    ['<audio src="//sound.example/a.mp3"/>', "https://sound.example/a.mp3", "Listen to the recording: Waves"],
    ['<a href="../resources/sheet">data</a>', HERE, "data"],
    [
      '<a href="/x" data-needs-rex-link="true" data-media="print">Go</a><iframe data-media="screen" src="x"/>',
      HERE,
      "Go",
    ],
    [
      '<a href="/contents/u#t" data-book-slug="żagle" data-page-slug="p">B</a>',
      "https://books.example/%C5%BCagle/pages/p#t",
      "B",
    ],
  ])("%s", (markup, href, text) => {
    expect(open(`<div data-type="media" data-alt="Waves">${markup}</div>`).links).toEqual([[href, text]]);
  });

  test("a picture of another kind, with a warning at its line", () => {
    const { links, warnings, book } = open(
      `<p data-sm="./modules/m1/index.cnxml:12:3">${img("postscript", "A chart")}</p>`,
    );
    expect(links).toEqual([[HERE, "View the picture: A chart"]]);
    expect(warnings).toMatchObject([{ code: "picture-not-embedded", file: "modules/m1/index.cnxml", line: 12 }]);
    expect(book.pictures.size).toBe(0);
  });

  test("a hopeless address keeps its text, with a warning", () => {
    const { links, warnings } = open('<a href="http://">there</a>');
    expect(links).toEqual([[undefined, "there"]]);
    expect(warnings).toMatchObject([{ code: "address-unusable" }]);
  });
});

test.each([
  ["https://a.example/b c|d?e=[1]&f=50%#g#h", "https://a.example/b%20c%7Cd?e=%5B1%5D&f=50%25#g%23h"],
  ["http://a.example/%C5%BC/ż", "http://a.example/%C5%BC/%C5%BC"],
  ["mailto:someone@a.example", "mailto:someone@a.example"],
  ["http://a.example,/", undefined],
  ["javascript:go()", undefined],
])("the strict form of %s", (address, strict) => {
  expect(strictAddress(address)).toBe(strict);
});

test("a label gets a space after it, and a divider none before it", () => {
  const { page } = open(
    `<p><span class="os-term">tide</span><a>Preface</a></p><p><b class="os-number">7</b>\n<span class="os-divider">. </span></p>`,
  );
  expect(page.element.elements("p").map((p) => p.text())).toEqual(["tide Preface", "7. "]);
});

test("labels and dates follow the book's language", () => {
  expect(["en", "es-MX", "pl", "ja"].map((tag) => wordsFor(tag).book.contents)).toEqual([
    "Contents",
    "Contenido",
    "Spis treści",
    "Contents",
  ]);
  const { book } = open("", bakedBook({ tides: "" }, { language: "pl_pl" }));
  expect([book.language, dateOf(book)]).toEqual(["pl-PL", "17 maja 2024"]);
});

test("a picture keeps its proportions within the room", () => {
  const picture = open(img("wide")).book.pictures.get(resourceOf("wide"));
  const size = (attributes) => displaySize(h("img", attributes), picture, { width: 450, height: 600 });
  expect(size({})).toEqual({ width: 450, height: 150 });
  expect(size({ width: 400, height: 400 })).toEqual({ width: 300, height: 100 });
  expect(size({ width: 400, "data-print-width": "2in" })).toEqual({ width: 144, height: 48 });
});

test("a drawn cover holds the whole title in several lines", () => {
  const title = "Tides & <Currents> of the Northern and the Southern Seas";
  const lines = parseXml(drawCover({ title, slug: "demo" }).read()).findAll(({ name }) => name === "text");
  expect(lines.length).toBeGreaterThan(2);
  expect(lines.map((line) => line.text()).join(" ")).toBe(title);
});

test("the comparison of a book with an output names what is lost", () => {
  const read = (markup) => substanceOf(h("div", {}, parseFragment(markup)));
  const book = read('<p>ebb and <b>fl</b>ow and <img src="a"/><m:math><m:mi>x</m:mi><m:mn>2</m:mn></m:math></p>');
  const output = read("<p>ebb and flow <m:math><m:mi>x</m:mi></m:math></p>");
  expect(lostFrom(book, output)).toEqual({ words: ["and"], pictures: ["a"], formulas: ["2x"] });
});
