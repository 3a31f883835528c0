import { expect, test } from "vitest";
import { Preview } from "../../content/tools/preview/preview.ts";
import { passOver } from "../../support/keep-going.ts";
import { book, COLLECTION, changed, check, M1 } from "../content/source/checks/support.ts";
import { page, png, repositoryFiles } from "../support/books.ts";
import { tempFolder } from "../support/folders.ts";
import { Unpacked } from "../support/packages.ts";
import { readPdf } from "../support/pdf.ts";
import { Steps } from "../support/steps.ts";

const image = (src, more = "") => `<image mime-type="image/png" src="${src}"${more}/>`;
const CONTENT = `<para id="a">See <link target-id="gone"/>, <link id="l" document="m2" target-id="lost">the <emphasis>proof</emphasis></link>,
<link document="m7">a draft</link>, <link url="htp://x">a site</link>, <link resource="data.zip">data</link>,
<term target-id="none">force</term> and <link target-id="l">that link</link>.</para>
<figure id="f"><media id="one" alt="A lever">${image("../../media/absent.png")}${image("absent.eps", ' for="pdf"')}</media><caption>Levers.</caption></figure>
<para id="b"><media id="two" alt="Mine">${image("file:///C:/Users/me/mine.png")}</media> <link target-id="f"/></para>
<figure id="g"><media id="three" alt="Fine">${image("fine.png", ' thumbnail="small.png"')}${image("fine.eps", ' for="pdf"')}</media></figure>`;
const MARKS = [
  "[Broken link: gone]",
  "the proof [Broken link: m2#lost]",
  "a draft [Broken link: m7]",
  "a site [Broken link: htp://x]",
  "data [Missing file: data.zip]",
  "force [Broken link: none]",
  "[Missing picture: absent.png] A lever",
  "[Missing picture: mine.png]",
];
const twin = (id) => page(id, '<para id="p">Text.</para>', { title: "Results" });
const files = {
  ...repositoryFiles([{ slug: "b", entries: [{ title: "One", entries: ["m9", "m1", "m2", "m1"] }, "m3", "m4"] }], {
    m1: page("m1", CONTENT),
    m2: page("m2", '<para id="p">Text.</para>'),
    m3: twin("m3"),
    m4: twin("m4"),
    m7: page("m7", ""),
  }),
  "media/fine.png": png(),
};
const folder = tempFolder(files);
const steps = new Steps(folder, { params: { keepGoing: true } });
const squeezed = (text) => String(text).replace(/<[^>]*>|\s/g, "");
const lacking = (text, marks = MARKS) => marks.filter((mark) => !squeezed(text).includes(squeezed(mark)));

test("each broken place becomes a warning with its line", () => {
  const errors = check(files).filter(({ severity }) => severity === "error");
  expect(
    passOver(errors).map(({ severity, passedOver, code, line }) => `${severity} ${passedOver} ${code}:${line}`),
  ).toEqual(
    [
      "missing-page:12",
      "page-listed-twice:15",
      "missing-link-target:9",
      "missing-link-target:9",
      "link-to-unlisted-page:10",
      "malformed-url:10",
      "missing-file:10",
      "missing-link-target:11",
      "missing-file:12",
      "missing-file:12",
      "outside-repository:13",
      "missing-file:14",
      "missing-file:14",
    ].map((problem) => `warning true ${problem}`),
  );
});

test("what cannot be read stays an error", () => {
  for (const broken of [
    book("<para>"),
    changed(book(), COLLECTION, /<md:uuid>.*/, ""),
    { ...book(), [M1]: "<html/>" },
  ]) {
    expect(passOver(check(broken)).map(({ severity }) => severity)).toContain("error");
  }
});

test("the site and the preview mark each, and the other pages keep their numbers", async () => {
  const site = await steps.run("site");
  const html = site.text("b/pages/1-2-page-m1.html");
  expect(lacking(html)).toEqual([]);
  expect(html).not.toMatch(/\.eps|Users/);
  expect(html.match(/<img /g)).toHaveLength(1);
  const names = ["1-1-missing-page-m9", "1-3-page-m2", "results", "results-2"];
  expect(site.list("b/pages")).toEqual(expect.arrayContaining(names.map((name) => `b/pages/${name}.html`)));
  expect(steps.diagnostics).toMatchObject([{ code: "shared-page-address", passedOver: true }]);
  expect(lacking((await new Preview(folder).book("b")).site.file("pages/1-2-page-m1.html"))).toEqual([]);
});

test("so does the PDF", async (context) => {
  expect(
    lacking(
      readPdf(context, (await steps.run("pdf")).read("b.pdf"))
        .pages()
        .join(""),
    ),
  ).toEqual([]);
});

test.each([
  ["epub", MARKS],
  ["docx", MARKS],
  // Slides have a book's figures, but not its paragraphs.
  ["pptx", ["[Missing picture: absent.png]"]],
])("so does the %s", async (format, marks) => {
  const out = await steps.run(format);
  const packages = out.list().map((file) => new Unpacked(out.read(file)));
  const parts = packages.flatMap((one) => Object.entries(one.files).filter(([name]) => /\.x(?:ht)?ml$/.test(name)));
  expect(lacking(parts.map(([, bytes]) => Buffer.from(bytes)).join(""), marks)).toEqual([]);
});

test("a shortened book has the chosen chapters, and links to the others keep their words", async () => {
  const entries = ["m0", { title: "U", entries: [{ title: "A", entries: ["m1"] }] }, { title: "B", entries: ["m2"] }];
  const pages = {
    m0: page("m0", ""),
    m1: page("m1", ""),
    m2: page("m2", '<para id="p">See <link document="m1"/>.</para>'),
  };
  const short = new Steps(tempFolder(repositoryFiles([{ slug: "b", entries }], pages)), { params: { chapters: [2] } });
  const site = await short.run("site");
  expect(site.list("b/pages").filter((file) => file.includes("page-m"))).toEqual([
    "b/pages/1-1-page-m2.html",
    "b/pages/page-m0.html",
  ]);
  expect(site.text("b/pages/1-1-page-m2.html")).toContain("See Page m1.");
});
