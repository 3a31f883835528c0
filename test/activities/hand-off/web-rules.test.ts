import { describe, expect, test } from "vitest";
import { checkHandOff } from "../../../activities/hand-off/check.ts";
import { UNSTAMPED } from "../../../support/stamp.ts";
import { uuidOf } from "../../support/books.ts";
import { tempFolder } from "../../support/folders.ts";
import { declarationOf, filesIn, TEST_COMMIT } from "../../support/steps.ts";

const [BOOK, ONE, TWO] = ["demo", "one", "two"].map(uuidOf);
const NAME = `${BOOK}@abc1234`;
const revised = TEST_COMMIT.date;
const node = (id, slug) => ({ id: `${id}@`, title: slug, slug });
const book = (contents = [node(ONE, "one")]) => ({
  ...{ title: "Demo", revised, slug: "demo", id: BOOK, version: "abc1234", language: "en" },
  license: { url: "", name: "" },
  tree: { id: NAME, title: "Demo", slug: "demo", contents },
});
const fields = { slug: "one", title: "One", abstract: null, id: ONE, revised, noindex: false };
const xhtml = (body = "") => `<html xmlns="http://www.w3.org/1999/xhtml"><body>${body}</body></html>`;
const webBook = {
  ...book(),
  content: xhtml(),
  repo_schema_version: 1,
  style_name: "default",
  style_href: "../resources/a.css",
};
const link = (attributes) => xhtml(`<a href="./${NAME}:${ONE}.xhtml" data-book-uuid="${BOOK}" ${attributes}/>`);
const PAGE = `${NAME}:${ONE}`;

/** For each step: a sound output, then changes to it with the rule that must object. `undefined` removes a file. */
const CASES = {
  "bake-meta": [
    { "demo.baked-metadata.json": { [NAME]: book() }, "demo.link-targets.json": {} },
    ["schema:baked-metadata", { "demo.baked-metadata.json": { [NAME]: { ...book(), language: undefined } } }],
    ["schema:baked-metadata", { "demo.baked-metadata.json": { [NAME]: book([node(ONE, "Not a slug")]) } }],
    ["schema:link-targets", { "demo.link-targets.json": { [ONE]: { canonical: true } } }],
    ["unique-slugs", { "demo.baked-metadata.json": { [NAME]: book([node(ONE, "one"), node(TWO, "one")]) } }],
    ["unique-slugs", { "demo.baked-metadata.json": { [NAME]: book([node(ONE, "one"), node(ONE, "two")]) } }],
    ["unique-slugs", { "demo.baked-metadata.json": {} }],
  ],
  link: [
    { "demo.linked.xhtml": link('data-book-slug="demo" data-page-slug="one"') },
    ["book-links", { "demo.linked.xhtml": link('data-book-slug="demo" data-page-slug="two"') }],
    ["book-links", { "demo.linked.xhtml": link('data-book-slug="other" data-page-slug="one"') }],
    ["book-links", { "demo.linked.xhtml": link('data-book-slug="demo" data-page-slug="one"').replace(ONE, TWO) }],
    ["book-links", { "demo.linked.xhtml": xhtml(`<a href="/contents/${ONE}"/>`) }],
    ["book-links", { "demo.linked.xhtml": "<html>" }],
    ["book-links", { "demo.linked-print.xhtml": xhtml('<a data-needs-rex-link="true"/>') }],
  ],
  disassemble: [
    {
      "demo.disassembled-metadata.json": { book: book(), pages: [fields] },
      [`${NAME}.xhtml`]: xhtml(`<a href="./${PAGE}.xhtml#a"/>`),
      [`${PAGE}.xhtml`]: xhtml('<a id="a" href="#a"/>'),
    },
    [
      "schema:disassembled-metadata",
      { "demo.disassembled-metadata.json": { book: book(), pages: [{ ...fields, title: 1 }] } },
    ],
    ["listed-pages", { "demo.disassembled-metadata.json": { book: book(), pages: [] } }],
    ["well-formed", { [`${NAME}.xhtml`]: "<html>" }],
    ["unique-ids", { [`${PAGE}.xhtml`]: xhtml('<p id="a"/><p id="a"/>') }],
    ["page-links", { [`${PAGE}.xhtml`]: xhtml() }],
    ["page-links", { [`${NAME}.xhtml`]: xhtml('<a href="#nowhere"/>') }],
    ["page-links", { [`${NAME}.xhtml`]: xhtml(`<a href="./${NAME}:${TWO}.xhtml"/>`) }],
  ],
  jsonify: [
    {
      [`contents/${NAME}.json`]: webBook,
      [`contents/${NAME}.xhtml`]: xhtml(),
      [`contents/${PAGE}.json`]: { ...fields, content: xhtml('<img src="../resources/a%20b"/>') },
      [`contents/${PAGE}.xhtml`]: xhtml(),
      "resources/a b": "",
      "resources/a.css": "",
    },
    ["schema:web-book", { [`contents/${NAME}.json`]: { ...webBook, style_name: undefined } }],
    ["schema:web-page", { [`contents/${PAGE}.json`]: { ...fields, noindex: "no", content: xhtml() } }],
    ["whole-archive", { [`contents/${PAGE}.json`]: { ...fields, revised: UNSTAMPED.date, content: xhtml() } }],
    ["whole-archive", { [`contents/${PAGE}.xhtml`]: undefined }],
    ["whole-archive", { "resources/a b": undefined }],
    ["whole-archive", { "resources/a.css": undefined }],
  ],
  site: [
    {
      "demo/index.html": '<a href="pages/one.html#a">One</a>',
      "demo/pages/one.html": '<img id="a" src="../resources/a.png"><a href="../../other/pages/two.html">Two</a>',
      "demo/resources/a.png": "",
    },
    ["site-links", { "demo/resources/a.png": undefined }],
    ["site-links", { "demo/pages/one.html": "<p>No id</p>" }],
    ["site-links", { "demo/pages/one.html": '<p id="a"></p><p id="a"></p>' }],
  ],
};

function folderOf(files) {
  const present = Object.entries(files).filter(([, data]) => data !== undefined);
  const texts = present.map(([name, data]) => [name, typeof data === "string" ? data : JSON.stringify(data)]);
  return filesIn(tempFolder(Object.fromEntries(texts)));
}

async function brokenRules(step, files) {
  const inputs = folderOf({ "demo.baked-metadata.json": { [NAME]: book() } });
  const found = await checkHandOff(await declarationOf(step), {
    book: "demo",
    output: folderOf(files),
    input: () => inputs,
  });
  return found.map(({ message }) => /rule (\S+):/.exec(message)?.[1]);
}

describe.each(Object.entries(CASES))("%s", (step, [sound, ...faults]) => {
  test("a sound output passes", async () => expect(await brokenRules(step, sound)).toEqual([]));
  test.each(faults)("%s objects (%#)", async (rule, change) => {
    expect(await brokenRules(step, { ...sound, ...change })).toContain(rule);
  });
});
