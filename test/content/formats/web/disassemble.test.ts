import { expect, test } from "vitest";
import { disassemble, writeDocument } from "../../../../content/formats/web/disassemble.ts";
import { uuidOf } from "../../../support/books.ts";
import { auto, bakedBook, generated, group, metadataOf, page, REVISED } from "./baked-book.ts";

function takeApart(parts) {
  const html = bakedBook(parts);
  const diagnostics = [];
  const book = disassemble(html, metadataOf(html), (diagnostic) => diagnostics.push(diagnostic));
  const values = (index, name) =>
    book.pages[index].html
      .child("body")
      .findAll((e) => e.attr(name))
      .map((e) => e.attr(name));
  return { ...book, diagnostics, values };
}
const file = (id) => `./${uuidOf("demo")}@abc1234:${id}.xhtml`;

test("ids lose their prefix and nothing else, also where attributes name them", () => {
  const content = `<p id="${auto("a", "a_b")}"/><p id="auto_page_${uuidOf("a")}_term1" aria-describedby="${auto("a", "a_b")}"/>`;
  const { values } = takeApart([page("a", "One", content)]);
  expect(values(0, "id")).toEqual([`page_${uuidOf("a")}`, "a_b", "term1"]);
  expect(values(0, "aria-describedby")).toEqual(["a_b"]);
});

test("ids that collide on a generated page get its counter, and links follow", () => {
  const ids = [auto("a", "x"), auto("a", "y"), auto("b", "x"), auto("c", "x"), auto("c", "y")];
  const { values, pages } = takeApart([
    page("a", "One", `<a href="#${auto("c", "y")}">moved</a>`),
    generated("answers", "Answers", ids.map((id) => `<p id="${id}"/>`).join("")),
  ]);
  expect(values(1, "id")).toEqual(["answers", "x", "y", "x0", "x1", "y1"]);
  expect(Object.fromEntries(pages[0].html.find(({ name }) => name === "a").attributes())).toEqual({
    href: `${file(pages[1].fields.id)}#y1`,
    "data-page-slug": "answers",
    "data-page-uuid": pages[1].fields.id,
    "data-page-fragment": "y1",
  });
});

test("links lead within the page, to a page, to its title, and to a chapter's first page", () => {
  const title = `page_${uuidOf("b")}_title`;
  const targets = [
    auto("a", "é"),
    encodeURIComponent(auto("a", "é")),
    `page_${uuidOf("a")}`,
    `page_${uuidOf("b")}`,
    title,
    "chapter1",
  ];
  const links = `<p id="${auto("a", "é")}"/>${targets.map((id) => `<a href="#${id}">x</a>`).join("")}`;
  const { values } = takeApart([
    page("a", "One", links),
    group("chapter", "1", "C", [page("b", "Two", `<h2 id="${title}"/>`)]),
  ]);
  expect(values(0, "href")).toEqual(["#é", "#é", `#page_${uuidOf("a")}`, ...Array(3).fill(file(uuidOf("b")))]);
});

test("a link to what is on no page keeps its words, and is reported where the author wrote it", () => {
  const { pages, diagnostics } = takeApart([
    page("a", "One", '<p data-sm="./modules/a/index.cnxml:7:3"><a href="#toc">see</a></p>'),
  ]);
  expect(diagnostics).toMatchObject([{ code: "link-outside-pages", file: "modules/a/index.cnxml", line: 7 }]);
  expect(String(writeDocument(pages[0].html))).toContain("<p><span>see</span></p>");
});

test("a page is a document of its own, without positions, metadata or prefixed MathML", () => {
  const math = '<m:math xmlns:m="http://www.w3.org/1998/Math/MathML" data-sm="./x:1:1"><m:mi>x</m:mi></m:math>';
  const [{ html, fields }] = takeApart([page("a", "R &amp; D", math)]).pages;
  expect(fields).toEqual({
    slug: "r-d",
    title: "R & D",
    abstract: null,
    id: uuidOf("a"),
    revised: REVISED,
    noindex: false,
  });
  const text = String(writeDocument(html));
  expect(text).toContain("<title>R &amp; D</title>");
  expect(text).toContain('href="../resources/styles/webview-generic.css"');
  expect(text).toContain('<math xmlns="http://www.w3.org/1998/Math/MathML"><mi>x</mi></math>');
  expect(text).not.toMatch(/data-sm|"metadata"/);
});

test("the table of contents links to pages only", () => {
  const { toc } = takeApart([group("chapter", "1", "C", [page("a", "One")])]);
  expect(toc.findAll(({ name }) => name === "a").map((link) => link.attr("href"))).toEqual([file(uuidOf("a"))]);
});
