import { beforeAll, expect, test } from "vitest";
import { UNSTAMPED } from "../../support/stamp.ts";
import { page, png, repositoryFiles, uuidOf } from "../support/books.ts";
import { tempFolder } from "../support/folders.ts";
import { Steps, TEST_COMMIT } from "../support/steps.ts";

const definition = (id, term, meaning) =>
  `<glossary><definition id="${id}"><term>${term}</term><meaning id="${id}-m">${meaning}</meaning></definition></glossary>`;

const PAGES = {
  m1: page(
    "m1",
    `<para id="p1"><term>Gases</term> expand, as does a <term target-id="gas">vapour</term>.<footnote id="f1">Mostly.</footnote>
  See <link document="m4" target-id="ciepło">heat</link> and <link document="m2"/>. \uF061 is <m:math><m:mi>c</m:mi></m:math>.</para>
<figure id="site-main"><media id="pic" alt="A &amp; B"><image mime-type="image/png" src="../../media/fig 3 – 1.png"/></media></figure>
<media id="sim" alt="A simulation"><iframe src="../../media/the sim/index.html"/></media>
<para id="p2"><link url="https://example.org/?a=1&amp;b=2">Out</link>, <link url="notes.html">elsewhere</link>,
  <link resource="../../media/data.csv">data</link></para>`,
    {
      title: "Boyle's Law &amp; <emphasis>p</emphasis> &lt; 1",
      after: definition("gas", "gas", "what fills its vessel"),
    },
  ),
  m2: page("m2", '<para id="p1">A <term>gas</term> again.</para>', {
    title:
      'The <m:math><m:msup><m:mi>x</m:mi><m:mn>2</m:mn></m:msup></m:math> <term id="t">Rule</term><footnote id="f">Named so.</footnote>, <link target-id="p1">Again</link>',
    className: "noindex",
  }),
  m3: page("m3", '<para id="p1">Now <term>gas</term> is fuel.</para>', { after: definition("gas", "gas", "petrol") }),
  m4: page("m4", '<para id="p1">O <term>cieple</term> i <term>energii</term>.</para>', {
    title: "Ciepło",
    after: definition("ciepło", "energia (ang. energy)", "zdolność do pracy"),
  }),
};
const BOOKS = [
  {
    slug: "demo",
    title: "Heat &amp; Work",
    entries: [
      { title: "Gases", entries: ["m1", "m2"] },
      { title: "Fuels", entries: ["m3"] },
    ],
  },
  { slug: "ciepło", language: "pl", entries: [{ title: "Wstęp", entries: ["m4"] }] },
  { slug: "plain", style: "dummy", entries: ["m2"] },
];

const NAME = `${uuidOf("demo")}@${TEST_COMMIT.version}`;
let steps: Steps;
const sitePage = async (slug, name) => (await steps.run("site", slug)).text(`${slug}/pages/${name}.html`);

beforeAll(() => {
  const media = {
    "media/fig 3 – 1.png": png(),
    "media/the sim/index.html": '<script src="sim.js"></script>',
    "media/the sim/sim.js": "",
    "media/data.csv": "a,b\n",
  };
  steps = new Steps(tempFolder({ ...repositoryFiles(BOOKS, PAGES), ...media }));
});

test("the web archive has the commit's version and date, and the steps before it have neither", async () => {
  const [pages, archive] = [await steps.run("disassemble"), await steps.run("jsonify")];
  const everything = (folder) =>
    folder
      .list()
      .map((file) => file + folder.text(file))
      .join();
  for (const value of Object.values(TEST_COMMIT)) expect(everything(pages)).not.toContain(value);
  for (const value of [...Object.values(UNSTAMPED), "data-sm"]) expect(everything(archive)).not.toContain(value);
  expect(archive.json(`contents/${NAME}.json`)).toMatchObject({
    title: "Heat & Work",
    revised: TEST_COMMIT.date,
    style_name: "default",
    repo_schema_version: 1,
  });
  expect(archive.list("resources")).toEqual(
    expect.arrayContaining(["resources/abc1234/the sim/sim.js", "resources/styles/webview-generic.css.map"]),
  );
});

test("a page's JSON holds its XHTML twin", async () => {
  const archive = await steps.run("jsonify");
  const first = archive.json(`contents/${NAME}:${uuidOf("m1")}.json`);
  expect(first).toMatchObject({ slug: "1-1-boyles-law-p-1", title: "Boyle's Law & p < 1", noindex: false });
  expect(first.content).toBe(archive.text(`contents/${NAME}:${uuidOf("m1")}.xhtml`));
  expect(first.content).toContain("α");
  expect(archive.json(`contents/${NAME}:${uuidOf("m2")}.json`)).toMatchObject({
    slug: "1-2-the-x2-rule-again",
    noindex: true,
  });
});

test("a link to another book follows the definition to its glossary, on the site and in print", async () => {
  const target = /ciep%C5%82o\/pages\/1-kluczowe-pojecia/.source;
  expect(await sitePage("demo", "1-1-boyles-law-p-1")).toMatch(new RegExp(`href="../../${target}.html#ciepło"`));
  expect(await sitePage("ciepło", "1-kluczowe-pojecia")).toContain('id="ciepło"');
  const print = (await steps.run("link")).text("demo.linked-print.xhtml");
  expect(print).toMatch(new RegExp(`href="https://books.example/${target}#ciep%C5%82o"`));
});

test("the site escapes once, and has the files that its pages use, with endings", async () => {
  const html = await sitePage("demo", "1-1-boyles-law-p-1");
  expect(html).toContain("<title>1.1 Boyle's Law &amp; p &lt; 1 · Heat &amp; Work</title>");
  expect(html).toMatch(/<img[^>]* alt="A &amp; B"/);
  expect(html).toMatch(/<iframe[^>]* title="A simulation"/);
  expect(html).toContain("</math>.</span>");
  expect(html).not.toMatch(/&amp;(amp|lt);/);
  const resources = (await steps.run("site"))
    .list("demo/resources")
    .map((file) => file.replace(/[0-9a-f]{40}/, "HASH"));
  expect(resources.sort()).toEqual(
    ["HASH.csv", "HASH.png", "abc1234/the sim/index.html", "abc1234/the sim/sim.js"].map(
      (name) => `demo/resources/${name}`,
    ),
  );
});

test("a term gets the definition that it names, else that of its own chapter, in any of its forms", async () => {
  const first = await sitePage("demo", "1-1-boyles-law-p-1");
  expect(first.match(/<a [^>]*href="1-key-terms.html#gas"[^>]*class="[^"]*defined/g)).toHaveLength(2);
  expect(first).toContain("what fills its vessel");
  const later = await sitePage("demo", "2-1-page-m3");
  expect(later).toContain("petrol");
  expect(later).not.toContain("what fills its vessel");
  expect(await sitePage("ciepło", "1-1-cieplo")).toContain("zdolność do pracy");
});

test("each book of a bundle has its own language and style", async () => {
  expect(await sitePage("ciepło", "1-1-cieplo")).toMatch(/<html lang="pl">.*Szukaj.*Dalej/s);
  const plain = await steps.run("site", "plain");
  expect(plain.list("plain/pages")).toEqual(["plain/pages/the-x2-rule-again.html"]);
  expect(plain.text("plain/pages/the-x2-rule-again.html")).toContain('<meta name="robots" content="noindex">');
  expect(plain.text("plain/index.html")).toContain('src="assets/cover.svg"');
});

test("two pages with one slug stop the build, and both are named", async () => {
  const pages = { m1: page("m1", "", { title: "Notes" }), m2: page("m2", "", { title: "Notes" }) };
  const twins = new Steps(tempFolder(repositoryFiles([{ slug: "demo", entries: ["m1", "m2"] }], pages)));
  await expect(twins.run("bake-meta")).rejects.toThrow(
    /modules\/m1\/index.cnxml:\d.*modules\/m2\/index.cnxml:\d.*shared-page-address/,
  );
});
