import { expect, test } from "vitest";
import { Catalogue } from "../../activities/images/catalogue.ts";
import { inspectRepository } from "../../content/source/checks/index.ts";
import { Preview } from "../../content/tools/preview/preview.ts";
import { publishStep } from "../../schemas/publish.ts";
import { declaredSteps } from "../../service/steps.ts";
import { OID_NAMESPACE, uuid5 } from "../../support/uuid.ts";
import { planSteps } from "../../workflows/graph.ts";
import { changed, check } from "../content/source/checks/support.ts";
import { ancillary, BOOK, bookWithGuide, GUIDE_ID, GUIDE_SLUG } from "../support/ancillaries.ts";
import { page, repositoryFiles, uuidOf } from "../support/books.ts";
import { tempFolder } from "../support/folders.ts";
import { Steps } from "../support/steps.ts";

const folder = tempFolder(bookWithGuide());
const steps = new Steps(folder, { params: { print: false } });
const [M1, M2] = ["modules/m1/index.cnxml", "modules/m2/index.cnxml"];

test("an ancillary is taken out of its book before the numbering, also in the preview", async () => {
  const pages = (await steps.run("site")).list("demo/pages").filter((file) => /\d/.test(file));
  expect(pages).toEqual(["demo/pages/1-1-page-m1.html", "demo/pages/1-2-page-m3.html"]);
  const preview = new Preview(folder);
  const { site, diagnostics } = await preview.book("demo");
  expect([site.paths.get(uuidOf("m3")), diagnostics]).toEqual(["pages/1-2-page-m3.html", []]);
  const guide = (await preview.book(GUIDE_SLUG)).site.file("index.html");
  expect(guide).toContain('href="../demo/pages/1-2-page-m3.html#last"');
});

test("its folder has the page alone, its pictures, and enki's ids", async () => {
  const out = await steps.run("ancillary", GUIDE_SLUG);
  const html = out.xml(`${GUIDE_SLUG}/index.html`);
  const titles = html.findAll((element) => element.attr("data-type") === "document-title");
  expect(titles.map((title) => title.text().trim())).toEqual(["Teacher's Guide"]);
  expect(html.find(({ name }) => name === "nav")).toBeUndefined();
  const addresses = html.findAll(({ name }) => name === "a").map((link) => link.attr("href"));
  expect(addresses).toEqual(["https://books.example/demo/pages/1-2-page-m3#last", expect.stringMatching(/^#.*_f$/)]);
  const picture = html.find(({ name }) => name === "img").attr("src");
  expect(out.list().map((file) => file.replace(GUIDE_SLUG, "."))).toEqual(
    [
      "./index.html",
      "./metadata.json",
      picture,
      `${picture}.json`,
      "./resources/combined-style.css",
      "./resources/init.js",
    ].sort(),
  );

  const relations = [`https://openstax.org/orn/book:page/${BOOK}:${uuidOf("m1")}`, "https://openstax.org/orn/book/x"]
    .map((orn) => ({ id: uuid5(OID_NAMESPACE, `${BOOK}:${GUIDE_ID}:${orn}`), type: "practice", orn }))
    .sort((a, b) => (a.id < b.id ? -1 : 1));
  expect(out.json(`${GUIDE_SLUG}/metadata.json`)).toEqual({
    id: GUIDE_ID,
    name: "Teacher's Guide",
    slug: GUIDE_SLUG,
    description: "How to teach it.",
    subject_name: "Math",
    relations,
  });
  const baked = (await steps.run("bake-meta", GUIDE_SLUG)).json(`${GUIDE_SLUG}.baked-metadata.json`);
  expect(Object.values(baked).at(-1)).toMatchObject({ id: uuid5(OID_NAMESPACE, GUIDE_ID), language: "en" });
  expect(steps.diagnostics).toEqual([]);
});

test("it goes with its book's web archive, and into no other format or publishing place", async () => {
  const { facts } = await inspectRepository(folder);
  const declared = declaredSteps(new Catalogue(), {});
  const plan = (request) => planSteps([...declared, publishStep(declared)], request, facts);
  const own = (request) =>
    plan(request).flatMap(({ book, declaration }) => (book?.ancillaryOf ? declaration.name : []));
  const all = ["assemble", "assemble-meta", "bake", "bake-meta", "link", "ancillary"];
  expect(own({ formats: ["web", "site", "pdf"], books: ["demo"] })).toEqual(all);
  expect(own({ formats: ["pdf"] })).toEqual([]);
  const alone = plan({ formats: ["web"], books: [GUIDE_SLUG] }).map(({ key }) => key);
  expect(alone).toEqual(expect.arrayContaining(["fetch", "fetch-metadata", "bake-meta:demo"]));
  expect(alone).not.toContain("jsonify:demo");
});

test("a book of ancillaries alone is dropped, and two of one title get a folder each", async () => {
  const books = [
    { slug: "a", entries: ["m1", "m2"] },
    { slug: "b", entries: ["m2", "m3"] },
  ];
  const pages = { m1: page("m1", ""), m2: ancillary("m2", "Key", ""), m3: ancillary("m3", "Łódź", "") };
  const { facts, diagnostics } = await inspectRepository(tempFolder(repositoryFiles(books, pages)));
  expect(diagnostics).toEqual([]);
  expect(facts.books.map(({ slug, ancillaryOf }) => [slug, ancillaryOf])).toEqual([
    ["a", undefined],
    ["super--key", "a"],
    ["super--key-2", "b"],
    ["super--lodz", "b"],
  ]);
});

test("a link to an ancillary keeps its words, with a warning", async () => {
  const files = changed(bookWithGuide(), M1, "First.", 'Read the <link document="m2"/>.');
  expect(check(files)).toMatchObject([{ code: "link-to-ancillary", file: M1, line: 9 }]);
  const site = await new Steps(tempFolder(files), { params: { print: false } }).run("site");
  expect(site.text("demo/pages/1-1-page-m1.html")).toContain("Read the Teacher's Guide.");
});

test.each([
  [' class="super"', "", "warning super-without-class"],
  [' class="super"', ' class="super preface"', "warning super-without-class"],
  ["https://openstax.org/orn/book/x", "chapter 3", "error malformed-ancillary-tag"],
  [' type="practice"', "", "error malformed-ancillary-tag"],
])("validate notices when %s becomes '%s'", (from, to, problem) => {
  const found = check(changed(bookWithGuide(), M2, from, to));
  expect(found.map(({ severity, code }) => `${severity} ${code}`)).toEqual([problem]);
});
