import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv } from "ajv";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { validateFolder } from "../../../../content/tools/authoring/validate.ts";
import { composeEdition } from "../../../../content/tools/edition/index.ts";
import { editionSchema } from "../../../../scripts/edition-schema.ts";
import { assetPath } from "../../../../support/assets.ts";
import { page, png } from "../../../support/books.ts";
import { inFolder, sourceBook } from "../../../support/editions.ts";
import { listFiles, tempFolder } from "../../../support/folders.ts";
import { FORMATS, read } from "../../../support/formats.ts";
import { hashesIn } from "../../../support/installation.ts";
import { Unpacked } from "../../../support/packages.ts";
import { Steps } from "../../../support/steps.ts";

const HEAD = `title: Mine
sources:
  a: { repository: a, pageUrl: "https://a.example/{book}/{page}" }
  b: { repository: b, address: "https://b.example/" }
contents:
`;
const MIXED = `${HEAD}  - { from: a, chapter: 2 }
  - { from: a, chapter: 1, without: [1.2], title: Warmth & more }
  - title: Extras
    contents:
      - { file: own/hello.cnxml }
      - { from: b, page: Page m1, title: Borrowed }
`;
const OWN = { "own/hello.cnxml": page("x", '<para id="p">As in <link document="b:m1" target-id="f"/>.</para>') };

async function compose(yaml: string, more = {}) {
  const books = {
    ...inFolder("a", sourceBook("alpha")),
    ...inFolder("b", sourceBook("beta", { licence: "by-sa/3.0", shade: 2 })),
  };
  const folder = tempFolder({ "edition.yaml": yaml, ...books, ...OWN, ...more });
  const fetch = async ({ repository }) => ({ folder: join(folder, repository) });
  const { composition, diagnostics } = await composeEdition(join(folder, "edition.yaml"), { fetch });
  const root = tempFolder();
  composition?.saveTo(root);
  return {
    root,
    diagnostics,
    said: diagnostics.map(({ file, line, code, message, hint }) => `${file}:${line} ${code} ${message} ${hint}`),
  };
}

test("an edition is numbered anew, and a link to what it leaves out has the source's label and address", async () => {
  const { root, diagnostics } = await compose(MIXED);
  const steps = new Steps(root);
  const site = await steps.run("site");
  expect([diagnostics, steps.diagnostics]).toEqual([[], []]);
  expect(site.list("mine/pages").map((file) => file.slice(11, -5))).toEqual(
    expect.arrayContaining([
      "1-1-page-m3",
      "1-2-page-m4",
      "1-key-terms",
      "2-1-page-m1",
      "3-1-page-x",
      "3-2-borrowed",
      "sources-and-licenses",
    ]),
  );
  const linksOf = (name: string) =>
    [
      ...site
        .text(`mine/pages/${name}.html`)
        .match(/<p id="p".*?<\/p>/s)[0]
        .matchAll(/<a [^>]*?href="([^"]*)"[^>]*>([^<]*)/g),
    ].map(([, href, text]) => [href, text]);
  expect(linksOf("1-1-page-m3")).toEqual([
    ["2-1-page-m1.html#f", "Figure 2.1"],
    ["https://a.example/alpha/1-2-page-m2#f", "Figure 1.2 (Book alpha)"],
    ["https://a.example/alpha/1-2-page-m2", "these words"],
  ]);
  expect(linksOf("3-1-page-x")).toEqual([["3-2-borrowed.html#f", "Figure 3.1"]]);
  expect(site.text("mine/index.html")).toContain("Warmth &amp; more");
  // Both sources call their picture a.png.
  expect(site.list("mine/resources").filter((file) => file.endsWith(".png"))).toHaveLength(2);

  for (const format of FORMATS) {
    const text =
      format === "pptx"
        ? new Unpacked((await steps.run(format)).read((await steps.run(format)).list()[0])).text(
            "ppt/slides/slide1.xml",
          )
        : (await read(steps, format)).text;
    for (const words of ["Book alpha", "Writer of beta", "Attribution-ShareAlike 3.0", "https://b.example/"])
      expect(text, format).toContain(words);
    expect(text, format).toMatch(/with changes|selected, rearranged/);
  }
  expect((await read(steps, "epub")).text).toContain("licensed under Creative Commons Attribution-ShareAlike 4.0");
});

test("ids are the same in every build, and in any order", async () => {
  const [one, again, other] = await Promise.all(
    [MIXED, MIXED, `${HEAD}  - { from: b, chapter: 1 }\n  - { from: a, chapter: 1 }`].map((yaml) => compose(yaml)),
  );
  expect(hashesIn(again.root)).toEqual(hashesIn(one.root));
  const uuid = ({ root }, id: string) =>
    /<uuid[^>]*>([^<]+)/.exec(readFileSync(join(root, `modules/${id}/index.cnxml`), "utf8"))[1];
  expect(uuid(other, "a--m1")).toBe(uuid(one, "a--m1"));
  expect(uuid(other, "a--m1")).not.toBe(uuid(other, "b--m1"));
});

test("without an address, a link to what is left out is plain text, with a warning", async () => {
  const { root, said } = await compose(
    "title: Mine\nsources: { a: { repository: a } }\ncontents: [{ from: a, chapter: 2 }]",
  );
  expect(said[0]).toMatch(/^a\/modules\/m3\/index.cnxml:9 link-left-out .*"Figure 1.1 \(Book alpha\)"/);
  expect(said.at(-1)).toMatch(/^edition.yaml:2 incomplete-attribution .* no address/);
  expect(readFileSync(join(root, "modules/a--m3/index.cnxml"), "utf8")).toContain(
    "See Figure 1.1 (Book alpha) and Figure 1.2 (Book alpha), or these words.",
  );
});

test("the checks point at the real files, with their own columns and text", async () => {
  const files = inFolder("a", sourceBook("alpha", { text: '<link target-id="nowhere"/>' }));
  const { root } = await compose(
    `${HEAD}  - { from: a, chapter: 2 }\n  - { from: a, chapter: 1, title: Light of alpha }\nstyle: statistic`,
    files,
  );
  const { diagnostics } = await validateFolder(root);
  const of = (code: string) => diagnostics.find((one) => one.code === code);
  const column = String(files["a/modules/m3/index.cnxml"]).split("\n")[8].indexOf('<link target-id="nowhere"') + 1;
  expect(of("missing-link-target")).toMatchObject({ file: "a/modules/m3/index.cnxml", line: 9, column });
  expect(of("missing-link-target").frame).toContain('"m2">these');
  expect(of("repeated-chapter-title")).toMatchObject({
    file: "edition.yaml",
    line: 7,
    frame: expect.stringContaining("from: a"),
  });
  expect(of("unknown-style")).toMatchObject({ file: "edition.yaml", line: 8 });
});

test("an exercise's private part stays apart, and an iframe brings its folder", async () => {
  const text =
    '<link url="{INTERACTIVES_ROOT}/q"/><media id="i" alt="Toy"><iframe src="../../media/toy/index.html" width="9" height="9"/></media>';
  const files = {
    ...sourceBook("alpha", { text }),
    "media/toy/index.html": "",
    "media/toy/toy.js": "",
    "media/unused.png": "",
  };
  const h5p = {
    "interactives/q/metadata.json": '{"context": ["m3#f", "m1"]}',
    "private/interactives/q/content.json": "{}",
  };
  const { root } = await compose(`${HEAD}  - { from: a, page: m3 }`, inFolder("a", { ...files, ...h5p }));
  expect(listFiles(root).filter((file) => /^(media|private)/.test(file))).toEqual([
    "media/a/media/a.png",
    "media/a/media/toy/index.html",
    "media/a/media/toy/toy.js",
    "private/interactives/a--q/content.json",
  ]);
  expect(readFileSync(join(root, "interactives/a--q/metadata.json"), "utf8")).toBe('{"context": ["a--m3#f", "m1"]}');
});

test.for([
  ["  - { from: a, chapter: 3 }", /:6 not-in-source .*nothing called "3".*1 Heat of alpha; 2 Light/],
  ["  - { from: a, chapter: 1, without: [1.10] }", /:6 not-in-source .*nothing called "1.10"/],
  ["  - { from: a, chapter: Heat of alpah }", /Did you mean "Heat of alpha"/],
  ["  - { from: a, chaptre: 1 }", /:6 invalid-edition "contents.chaptre" is not a known key. Did you mean "chapter"/],
  ["  - { from: c }", /:6 invalid-edition There is no source "c"/],
  ["  - { chapter: 1 }", /:6 .*no "from"/],
  ["  - { from: a, chapter: 1, page: 1.1 }", /"chapter" and "page" cannot stand in one entry/],
  ["  - { from: a, chapter: 1 }\n  - { from: a, page: 1.1 }", /:7 .*m1 is in the edition already, by line 6/],
  ["  - { file: ../secret.cnxml }", /:6 .*no file ..\/secret.cnxml in the edition's folder/],
  ["  - just words", /:6 .*Each item of "contents" must be a map/],
  ["  - &x { title: T, contents: [*x] }", /not valid YAML/],
  ["  - { from: b }\nlicense: CC BY 4.0", /:7 license-conflict .*cannot be under CC BY 4.0. Write "CC BY-SA 4.0"/],
] as const)("refuses %s", async ([entries, expected]) => {
  const { said, root } = await compose(HEAD + entries);
  expect([said, listFiles(root)]).toEqual([[expect.stringMatching(expected)], []]);
});

test.for([
  ["by/3.0", "by/4.0", "licenses/by/4.0"],
  ["by-nc/4.0", "by/2.0", "licenses/by-nc/4.0"],
  ["by-nc/4.0", "by-nc-sa/3.0", "licenses/by-nc-sa/4.0"],
  ["by-sa/4.0", "by-nc/4.0", /"Book alpha" \(CC BY-SA 4.0\) cannot be combined with "Book beta" \(CC BY-NC 4.0\)/],
  ["by-nc-sa/4.0", "by-sa/4.0", /cannot be combined/],
  ["by-sa/1.0", "by-sa/4.0", /cannot be combined/],
  ["by/4.0", "by-nc-nd/4.0", /:4 license-conflict "Book beta" \(CC BY-NC-ND 4.0\) may not be adapted/],
  ["by/4.0", "all-rights", /not known to allow adaptation/],
] as const)("%s with %s", async ([a, b, expected]) => {
  const books = {
    ...inFolder("a", sourceBook("alpha", { licence: a })),
    ...inFolder("b", sourceBook("beta", { licence: b })),
  };
  const { root, said } = await compose(`${HEAD}  - { from: a }\n  - { from: b }`, books);
  if (typeof expected === "string")
    expect(readFileSync(join(root, "collections/mine.collection.xml"), "utf8")).toContain(expected);
  else expect(said).toEqual([expect.stringMatching(expected)]);
});

test("a holder's permission stands in for a licence, and is shown", async () => {
  const yaml = `${HEAD.replace("repository: b,", "repository: b, permission: Letter of 3 May,")}  - { from: b }`;
  const { root } = await compose(yaml, inFolder("b", sourceBook("beta", { licence: "by-nd/4.0" })));
  expect(readFileSync(join(root, "modules/attribution/index.cnxml"), "utf8")).toContain(
    "Used with permission: Letter of 3 May",
  );
});

test("the JSON Schema is up to date, and takes what an editor reads", () => {
  const schema = JSON.parse(readFileSync(assetPath("schemas/edition.schema.json"), "utf8"));
  expect(schema).toEqual(editionSchema());
  const check = new Ajv().compile(schema);
  expect([check(parse(MIXED)), check(parse(MIXED.replace("file:", "fiel:")))]).toEqual([true, false]);
});

test("an edition in one of OpenStax's styles is not said to be at openstax.org", async () => {
  const steps = new Steps((await compose(`${MIXED}style: statistics`)).root, { params: { pageUrl: "" } });
  expect((await steps.run("link")).json("mine.publishing.json")).toMatchObject({ openstax: false, pageUrl: "" });
});

test("a page of one's own may be Markdown, whose pictures must lie in the edition's folder", async () => {
  const outside = join(tempFolder({ "secret.png": png(9) }), "secret.png");
  const files = { "hello.md": `# Hello\n\n![](dot.png)\n\n![Far](${outside})`, "dot.png": png() };
  const yaml = "title: Mine\ncontents: [{ title: One, contents: [{ file: hello.md }] }]";
  const [{ root, said }, again] = [await compose(yaml, files), await compose(yaml, files)];
  expect(said).toEqual([expect.stringMatching(/^hello.md:5 not-imported .*secret.png" was not found/)]);
  expect(hashesIn(again.root)).toEqual(hashesIn(root));
  expect(listFiles(root).filter((file) => file.endsWith(".png"))).toEqual(["media/own--hello-md/media/dot.png"]);
  expect((await validateFolder(root)).diagnostics).toMatchObject([
    { code: "missing-alt-text", file: "hello.md", line: undefined },
    { line: 5 },
  ]);
});
