import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { assembleBook } from "../../../content/assemble/index.ts";
import { describeResource } from "../../../content/source/resources/index.ts";
import { POSITION_ATTRIBUTE, parseXml, type XmlElement } from "../../../content/xml/index.ts";
import { UNSTAMPED } from "../../../support/stamp.ts";
import { page, png, repositoryFiles, uuidOf } from "../../support/books.ts";
import { assemble, inMemory, oneBook } from "./assemble.ts";

const digest = (algorithm: string, bytes: Uint8Array | string) => createHash(algorithm).update(bytes).digest("hex");
const image = (src: string) => `<media alt="a"><image src="${src}"/></media>`;

test("a sidecar tells a picture's type by its bytes", () => {
  const bytes = png(5, 7);
  expect(describeResource("wrong.jpg", bytes)).toEqual({
    original_name: "wrong.jpg",
    mime_type: "image/png",
    s3_md5: `"${digest("md5", bytes)}"`,
    sha1: digest("sha1", bytes),
    width: 5,
    height: 7,
  });
  const svg = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 30 20"/>';
  expect(describeResource("a.svg", Buffer.from(svg))).toMatchObject({
    mime_type: "image/svg+xml",
    width: 30,
    height: 20,
  });
  expect(describeResource("a.csv", Buffer.from("BM,1\n".repeat(9)))).toMatchObject({
    mime_type: "text/csv",
    width: -1,
    height: -1,
  });
  expect(describeResource("a.png", bytes.subarray(0, 18))).toMatchObject({ mime_type: "image/png", width: -1 });
});

test("pictures, linked files, iframes and covers become resources, and unused files do not", async () => {
  const content = `${image("../../media/fig 3 – é.png")}${image("../../media/fig%203%20–%20é.png")}
    ${image("https://a.example/b.png")}<link resource="../../media/form.pdf#page=2"/>
    <media alt="a"><iframe src="../../media/my sim/index.html?x=1"/></media>`;
  const { html, resources, covers, diagnostics } = await assemble({
    ...oneBook({ m1: page("m1", content) }),
    ["media/fig 3 – é.png".normalize("NFD")]: png(),
    "media/form.pdf": "form",
    "media/unused.png": png(9),
    "media/my sim/index.html": "<p>",
    "media/my sim/js/a.js": "",
    "cover/demo-cover.png": png(2),
  });
  const [picture, form, cover] = [png(), "form", png(2)].map((bytes) => digest("sha1", bytes));
  expect(diagnostics).toEqual([]);
  expect(html.findAll((element) => element.attr("src") !== undefined).map((element) => element.attr("src"))).toEqual([
    `../resources/${picture}`,
    `../resources/${picture}`,
    "https://a.example/b.png",
    `../resources/${UNSTAMPED.version}/my%20sim/index.html?x=1`,
  ]);
  const link = html.find((element) => element.attr("download") === "form.pdf");
  expect([link?.attr("href"), link?.text()]).toEqual([`../resources/${form}#page=2`, "form.pdf"]);
  const sim = ["index.html", "js/a.js"].map((file) => `${UNSTAMPED.version}/my sim/${file}`);
  expect([...resources.paths.keys()]).toEqual([cover, picture, form, ...sim]);
  expect(covers).toEqual({ demo: cover });
});

test("an iframe at the top of the repository does not publish what is private", async () => {
  const files = oneBook({ m1: page("m1", '<media alt="a"><iframe src="../../sim.html"/></media>') });
  const { resources } = await assemble({ ...files, "sim.html": "", "private/answers.json": "" });
  expect([...resources.paths.values()]).toContain("sim.html");
  expect([...resources.paths.values()]).not.toContain("private/answers.json");
});

test("every file that is missing or outside the repository is an error", async () => {
  const { diagnostics } = await assemble(
    oneBook({ m1: page("m1", `${image("gone.png")}\n${image("../../../x.png")}`) }),
  );
  expect(diagnostics).toMatchObject([
    { code: "missing-file", line: 9 },
    { code: "outside-repository", line: 10 },
  ]);
});

test("a page gets the date and the last book that holds it, in place of any that it had", async () => {
  const old = "<md:revised>\n1999</md:revised><md:canonical-book-uuid/></metadata>";
  const books = ["one", "two"].map((slug) => ({ slug, entries: ["m1"] }));
  const { written } = await assemble(repositoryFiles(books, { m1: page("m1", "").replace("</metadata>", old) }));
  const fields = (file: string, name: string) =>
    parseXml(written[file] ?? "")
      .child("metadata")
      ?.elements(name)
      .map((field) => field.text());
  expect(fields("modules/m1/index.cnxml", "revised")).toEqual([UNSTAMPED.date]);
  expect(fields("modules/m1/index.cnxml", "canonical-book-uuid")).toEqual([uuidOf("two")]);
  expect(fields("collections/one.collection.xml", "version")).toEqual([UNSTAMPED.version]);
});

test.for([
  ["as usual", (cnxml: string) => cnxml],
  ["on one line", (cnxml: string) => `<?xml version="1.0" encoding="ISO-8859-1"?>${cnxml.replaceAll("\n", "")}`],
  [
    "with an old date and a comment at its end",
    (cnxml: string) => `${cnxml.replace("<md:uuid>", "<md:revised>\n1\n</md:revised><md:uuid>")}<!-- </x> -->`,
  ],
] as const)("positions stay those of the author's file, written %s", async ([, write]) => {
  const long = `../../media/${"x".repeat(80)}.png`;
  const content = `${image("../../media/a.png")}<para>a</para>${image(long)}<para>b</para>
    <para><link title='a > b' resource = '../../media/a.png'\n/><term>c</term></para>`;
  const files = { ...oneBook({ m1: write(page("m1", content)) }), "media/a.png": png(), [long.slice(6)]: png() };
  const marks = (html: XmlElement) =>
    html.findAll(() => true).flatMap((element) => element.attr(POSITION_ATTRIBUTE) ?? []);
  const untouched = inMemory(files);
  const direct = await Promise.all(untouched.books.map((book) => assembleBook(untouched, book, { report: () => {} })));
  const found = marks((await assemble(files)).html);
  expect(found.length).toBeGreaterThan(10);
  expect(found).toEqual(direct.flatMap(marks));
});
