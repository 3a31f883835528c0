import { expect, test } from "vitest";
import { book, check } from "../content/source/checks/support.ts";
import { bookWithGuide, GUIDE_SLUG } from "../support/ancillaries.ts";
import { page, repositoryFiles } from "../support/books.ts";
import { tempFolder } from "../support/folders.ts";
import { Steps } from "../support/steps.ts";

const BOOKS = [
  { slug: "a", style: "psychology", entries: ["m1"] },
  { slug: "b", style: "dummy", entries: ["m1"] },
];
const OPERATOR = {
  "webview-generic.css": '.generic { background: url("img/a b.png?v=1") }\n/*# sourceMappingURL=maps/generic.map */',
  "psychology-web.css":
    '.operator { content: "url(none.png)"; background: url(data:,x), url(https://x.example/y) } /* url(no) */',
  "img/a b.png": "picture",
  "maps/generic.map": "{}",
  "psychology-rex-web.css": ".other {}",
};

/** For each book: the address of its sheet, that sheet's text, and all the files under resources/styles. */
async function sheets(own, supplied) {
  const folder = tempFolder({ ...repositoryFiles(BOOKS, { m1: page("m1", "") }), ...own });
  const steps = new Steps(folder, { params: { print: false, webStyles: supplied && tempFolder(supplied) } });
  const found = [];
  for (const { slug } of BOOKS) {
    const out = await steps.run("jsonify", slug);
    const { style_href: href } = out.json(out.list("contents").find((file) => /^[^:]*json$/.test(file)));
    for (const file of out.list("contents").filter((one) => one.endsWith(".xhtml"))) {
      expect(out.text(file)).toContain(`href="${href}"`);
    }
    const files = out.list("resources/styles").map((file) => file.slice("resources/styles/".length));
    found.push({ href, text: out.text(href.slice(3)), files });
  }
  return found;
}

test("an operator's folder gives a book the sheet of its style, or else the generic one, with what that names", async () => {
  const [a, b] = await sheets({}, OPERATOR);
  expect(a).toMatchObject({ href: "../resources/styles/psychology-web.css", text: OPERATOR["psychology-web.css"] });
  expect(b).toEqual({
    href: "../resources/styles/webview-generic.css",
    text: OPERATOR["webview-generic.css"],
    files: ["img/a b.png", "maps/generic.map", "psychology-web.css", "webview-generic.css"],
  });
});

test("a repository's sheet comes first, and never takes the place of one that other books use", async () => {
  const own = { "styles/webview-generic.css": '@import "more.css";', "styles/more.css": "a { b: url(f.woff2) }" };
  const [a] = await sheets({ ...own, "styles/f.woff2": "1" }, OPERATOR);
  const [, folder] = /styles\/(\w{12})\/webview-generic\.css$/.exec(a.href);
  expect(a.text).toBe(own["styles/webview-generic.css"]);
  expect(a.files).toEqual(expect.arrayContaining([`${folder}/more.css`, `${folder}/f.woff2`, "webview-generic.css"]));
  const [later] = await sheets({ ...own, "styles/f.woff2": "2" });
  expect(later.href).not.toBe(a.href);
});

test("a file that a sheet lacks is named, with the line", async () => {
  const css = "a {}\nb { c: url(../media/lever.png) }\nd { e: url( 'f.woff' ) }";
  expect(check({ ...book(), "styles/default-web.css": css, "styles/defualt-web.css": "" })).toMatchObject([
    { code: "missing-sheet-file", file: "styles/default-web.css", line: 2 },
    { code: "missing-sheet-file", line: 3, message: expect.stringContaining('"f.woff"') },
    { code: "unused-web-sheet", file: "styles/defualt-web.css", hint: expect.stringContaining("default-web.css") },
  ]);
  await expect(sheets({}, { "webview-generic.css": css })).rejects.toThrow("webStyles: webview-generic.css:2");
  await expect(sheets({}, { "other.css": "" })).rejects.toThrow("has neither");
});

test("an ancillary takes a supplied sheet too", async () => {
  const steps = new Steps(tempFolder(bookWithGuide()), { params: { print: false, webStyles: tempFolder(OPERATOR) } });
  const out = await steps.run("ancillary", GUIDE_SLUG);
  expect(out.text(`${GUIDE_SLUG}/resources/combined-style.css`)).toMatch(/^\.generic/);
  expect(out.has(`${GUIDE_SLUG}/resources/img/a b.png`)).toBe(true);
});
