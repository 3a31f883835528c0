import { expect, test } from "vitest";
import { linkBook } from "../../../content/book/link.ts";
import { linkTargets } from "../../../content/book/metadata.ts";
import { outlineOf } from "../../../content/book/outline.ts";
import { uuid5 } from "../../../support/uuid.ts";
import { bookOf } from "../../../support/web-names.ts";
import { uuidOf } from "../../support/books.ts";
import { auto, bakedBook, generated, metadataOf, page } from "../formats/web/baked-book.ts";

const books = ["álgebra", "zoology"].map((slug) => {
  const shared = page("shared", "Sets", `<p id="${auto("shared", "kept")}"/>`, { canonical: "álgebra" });
  const html = bakedBook([shared, generated("terms", "Terms", `<dl id="${auto("shared", "moved")}"/>`)], slug);
  return { book: bookOf(metadataOf(html)), targets: linkTargets(outlineOf(html)) };
});

function link(attributes, pageUrl?) {
  const html = bakedBook([page("a", "One", `<a id="it" ${attributes} data-sm="./modules/a/index.cnxml:9:2">see</a>`)]);
  const diagnostics = [];
  linkBook(html, { books, pageUrl, report: (diagnostic) => diagnostics.push(diagnostic) });
  const element = html.find((candidate) => candidate.attr("id") === "it");
  return { ...Object.fromEntries(element.attributes()), name: element.name, diagnostics };
}
const to = (fragment = "") => `href="/contents/${uuidOf("shared")}${fragment}"`;
const archive = (id) => `./${uuidOf("álgebra")}@abc1234:${id}.xhtml`;

test("a link to a shared page leads to its canonical book", () => {
  expect(link(to("#kept"))).toMatchObject({
    href: `${archive(uuidOf("shared"))}#kept`,
    "data-book-uuid": uuidOf("álgebra"),
    "data-book-slug": "álgebra",
    "data-page-slug": "sets",
    diagnostics: [],
  });
});

test("it follows what the other book's style moved", () => {
  const href = `${archive(uuid5(uuidOf("álgebra"), "terms"))}#moved`;
  expect(link(to("#moved"))).toMatchObject({ href, "data-page-slug": "terms", diagnostics: [] });
});

test("what that style dropped gives a warning with file and line", () => {
  const place = { severity: "warning", file: "modules/a/index.cnxml", line: 9 };
  expect(link(to("#gone"))).toMatchObject({
    href: archive(uuidOf("shared")),
    diagnostics: [{ code: "linked-place-missing", ...place }],
  });
  expect(link(`href="/contents/${uuidOf("gone")}"`)).toMatchObject({
    name: "span",
    diagnostics: [{ code: "linked-page-missing", ...place }],
  });
});

test("in print, links and placeholders get web addresses", () => {
  const pageUrl = "https://books.example/{book}/{page}";
  expect(link(to("#moved"), pageUrl).href).toBe("https://books.example/%C3%A1lgebra/terms#moved");
  expect(link(to("#moved"), "").href).toBeUndefined();
  const placeholder = link('href="/404" data-needs-rex-link="true"', pageUrl);
  expect(placeholder.href).toBe("https://books.example/demo/one");
  expect(placeholder).not.toHaveProperty("data-needs-rex-link");
});
