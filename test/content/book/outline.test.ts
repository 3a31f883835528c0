import { expect, test } from "vitest";
import { outlineOf } from "../../../content/book/outline.ts";
import { slugify } from "../../../support/slug.ts";
import { uuid5 } from "../../../support/uuid.ts";
import { bookOf } from "../../../support/web-names.ts";
import { uuidOf } from "../../support/books.ts";
import { bakedBook, generated, group, metadataOf, page } from "../formats/web/baked-book.ts";

test.each([
  ["4.2 Boyle's Law", "4-2-boyles-law"],
  ["Newton’s ‘Laws’", "newtons-laws"],
  ["AP® Courses", "ap-r-courses"],
  ["Żółć i łąka", "zolc-i-laka"],
  ["¿Qué es un an\u0303o?", "que-es-un-ano"],
  ["α,β-Unsaturated — Ketones", "a-b-unsaturated-ketones"],
  ["ひらがな", "hiragana"],
])("the slug of %s", (title, slug) => expect(slugify(title)).toBe(slug));

test("a slug fits into a file's name", () => expect(slugify("word ".repeat(100))).toHaveLength(199));

test("UUID v5 agrees with RFC 9562's example", () => {
  expect(uuid5("6ba7b810-9dad-11d1-80b4-00c04fd430c8", "www.example.com")).toBe("2ed6657d-e927-568b-95e1-2665a8aea6a2");
});

test("a title without a number takes that of the nearest numbered ancestor", () => {
  const review = group("composite-chapter", "", "Review", [generated("terms", "Key Terms")]);
  const pages = [
    page("a", "20th Century Art"),
    page("b", "Boyle's Law", "", { number: "3.12" }),
    page("c", "?!"),
    review,
  ];
  const { pages: found, children } = outlineOf(
    bakedBook([
      page("p", "Preface"),
      group("unit", "1", "Art", [page("u", "Opener"), group("chapter", "3", "Modern", pages)]),
    ]),
  );
  expect(found.map(({ slug }) => slug)).toEqual([
    "preface",
    "1-opener",
    "3-20th-century-art",
    "3-12-boyles-law",
    `3-${uuidOf("c").slice(0, 8)}`,
    "3-key-terms",
  ]);
  expect(children[1].children[1].slug).toBe("3-modern");
});

test("a generated id follows from the parent's, and from the key, else the class, else the title", () => {
  const pages = [generated("terms", "Key Terms"), generated("other", "Other", "", 'class="os-eoc extra"')];
  const [unit] = outlineOf(bakedBook([group("unit", "1", "Art", [group("chapter", "1", "Modern", pages)])])).children;
  const [chapter] = unit.children;
  expect(unit.id).toBe(uuid5(uuidOf("demo"), "Art"));
  expect(chapter.id).toBe(uuid5(unit.id, "Modern"));
  expect(chapter.children.map(({ id }) => id)).toEqual([uuid5(chapter.id, "terms"), uuid5(chapter.id, "os-eoc extra")]);
});

test("two chapters of one title keep their generated pages apart", () => {
  const chapter = (number) =>
    group("chapter", number, "Review", [generated(`t${number}`, "Terms", "", 'data-uuid-key="t"')]);
  const { pages } = outlineOf(bakedBook([chapter("1"), chapter("2")]));
  expect(pages[0].id).toBe(uuid5(uuid5(uuidOf("demo"), "Review"), "t"));
  expect(pages[1].id).not.toBe(pages[0].id);
});

test("the tree holds titles as markup, and the book's own title is text", () => {
  const book = bookOf(
    metadataOf(bakedBook([page("a", 'A &lt; <em data-sm="./x:1:1">B</em>'), generated("index", "Index")])),
  );
  expect(book).toMatchObject({ title: "Salt & Light", slug: "demo", version: "abc1234", tree: { slug: "salt-light" } });
  expect(book.tree.contents).toEqual([
    {
      id: `${uuidOf("a")}@`,
      title: '<span class="os-text">A &lt; <em>B</em></span>',
      toc_type: "book-content",
      slug: "a-b",
    },
    { id: `${uuid5(uuidOf("demo"), "index")}@abc1234`, title: '<span class="os-text">Index</span>', slug: "index" },
  ]);
});

test("two pages with one slug are an error that names both", () => {
  const found = [];
  metadataOf(
    bakedBook([page("a", "Notes"), page("b", "Notes!"), page("c", "Index"), generated("index", "Index")]),
    found,
  );
  expect(found).toMatchObject([
    { code: "shared-page-address", severity: "error", file: "modules/b/index.cnxml", line: 1 },
    { code: "shared-page-address", file: "modules/c/index.cnxml" },
  ]);
  expect(found[0].message).toContain('"Notes" (modules/a/index.cnxml:1) and "Notes!" (modules/b/index.cnxml:1)');
  expect(found[1].message).toContain("made by the book's style");
});

test("a page that the table of contents leaves out is an error, not a loss", () => {
  const found = [];
  metadataOf(bakedBook([page("a", "Listed"), { ...page("b", "Forgotten"), toc: "" }]), found);
  expect(found).toMatchObject([{ code: "page-not-in-contents", message: expect.stringContaining("Forgotten") }]);
});

test("a book without a table of contents is an error", () => {
  const html = bakedBook([page("a", "One")]);
  html.find(({ name }) => name === "nav").remove();
  expect(() => outlineOf(html)).toThrow("no table of contents");
});
