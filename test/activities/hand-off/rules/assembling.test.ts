import { describe, expect, test } from "vitest";
import { checkHandOff } from "../../../../activities/hand-off/check.ts";
import { page, png, smallRepository } from "../../../support/books.ts";
import { tempFolder } from "../../../support/folders.ts";
import { declarationOf, filesIn, Steps } from "../../../support/steps.ts";

type Texts = Record<string, string | undefined>;

const content = '<para id="p"><link target-id="p"/></para><media alt="a"><image src="../../media/a.png"/></media>';
const steps = new Steps(smallRepository({ m1: page("m1", content) }, { "media/a.png": png() }));

/** What the hand-off says of a step's real output after some change to it. */
async function verdict(step: string, change: (files: Texts) => Texts) {
  const real = await steps.run(step);
  const files = Object.fromEntries(real.list().map((file) => [file, real.text(file)]));
  const changed = Object.entries({ ...files, ...change(files) }).filter(([, text]) => text !== undefined);
  const output = filesIn(tempFolder(Object.fromEntries(changed) as Record<string, string>));
  const found = await checkHandOff(await declarationOf(step), { book: "demo", output, input: () => output });
  return found.map(({ message }) => message).join("\n");
}

const edit = (file: string, from: string | RegExp, to: string) => (files: Texts) => ({
  [file]: files[file]?.replace(from, to),
});
const named = (pattern: RegExp, text?: string) => (files: Texts) => ({
  [Object.keys(files).find((file) => pattern.test(file)) ?? ""]: text,
});

describe("fetch-metadata", () => {
  const PAGE = "modules/m1/index.cnxml";
  test.for([
    ["source-fields: It needs one md:revised", edit(PAGE, /md:revised/g, "md:x")],
    ["source-fields: It needs one md:canonical-book-uuid", edit(PAGE, /md:canonical-book-uuid/g, "md:x")],
    ["source-fields: It needs one md:version", edit("collections/demo.collection.xml", /md:version/g, "md:x")],
    ['local-resources: The src "../../media/', edit(PAGE, "../resources/", "../../media/")],
    ["local-resources: The resource", named(/^resources\/\w{40}$/)],
    ["schema:sidecar", named(/^resources\/\w{40}\.json$/, "{}")],
    ["listed-resources: It does not list", () => ({ "resources.json": "{}" })],
    ["listed-resources: resources/", named(/^resources\/\w{40}\.json$/)],
    ["schema:resources", () => ({ "resources.json": '{"a":{}}' })],
    ["schema:covers", () => ({ "covers.json": '{"demo":"cover.jpg"}' })],
    ["schema:h5p", () => ({ "h5p.json": '{"q":{}}' })],
    ["schema:page-uuids", () => ({ "page-uuids.json": '{"m1":"1"}' })],
    ["webview-generic.css, rule declared-outputs", named(/\.css$/)],
  ] as const)("%s", async ([fault, change]) => expect(await verdict("fetch-metadata", change)).toContain(fault));
});

describe("assemble", () => {
  const change = (from: string | RegExp, to: string) => edit("demo.assembled.xhtml", from, to);
  const METADATA = '<div data-type="metadata"><h1 data-type="document-title">T</h1></div>';
  const composite = (id: string) => `<div data-type="composite-page" ${id}>${METADATA}</div>`;
  const compositeChapter = (inside: string) => `<div data-type="composite-chapter">${METADATA}${inside}</div></body>`;

  test("what baking adds passes", async () => {
    expect(await verdict("assemble", change("</body>", compositeChapter(composite('id="c"'))))).toBe("");
  });

  test.for([
    ["a cut-off file", "well-formed", change("</html>", "")],
    ["a repeated id", "unique-ids", change("<img", '<img id="toc"')],
    ["a dangling link", "no-dangling-links: The link", change(/href="#auto_/, 'href="#gone_')],
    ["no table of contents", "book-structure", change('<nav id="toc">', "<nav>")],
    [
      "a page without a date",
      "book-structure",
      change(/<span data-type="revised"[^>]*><\/span>(?=<span data-type="canon)/, ""),
    ],
    ["a page without its prefix", "book-structure", change(/page_/g, "")],
    ["a chapter without a title", "book-structure", change('<h1 data-type="document-title">', "<h1>")],
    ["a page inside a paragraph", "book-structure", change("[link]</a>", `[link]</a>${composite('id="c"')}`)],
    ["a composite page without an id", "book-structure", change("</body>", compositeChapter(composite("")))],
    ["an empty unit", "book-structure", change("</body>", `<div data-type="unit">${METADATA}</div></body>`)],
  ] as const)("%s", async ([, rule, changed]) => expect(await verdict("assemble", changed)).toContain(`rule ${rule}`));

  test("a fault of structure names the page that it comes from", async () => {
    const said = await verdict("assemble", change('data-type="canonical-book-uuid"', ""));
    expect(said).toMatch(/canonical-book-uuid.*It comes from modules\/m1\/index.cnxml:1/);
  });
});

test.for([
  ["assemble-meta", "schema:assembled-metadata", edit("demo.assembled-metadata.json", '"revised"', '"date"')],
  ["fetch-exercises", "schema:exercises", () => ({ "exercises.json": '{"tag:t":{"url":"u"}}' })],
] as const)("%s", async ([step, rule, change]) => expect(await verdict(step, change)).toContain(rule));
