import { writeFileSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { expect, test } from "vitest";
import { LANGUAGES } from "../../content/languages/index.ts";
import { Repository } from "../../content/source/repository/index.ts";
import { checkStyles } from "../../content/tools/authoring/styles.ts";
import { collection, page, repositoryFiles } from "../support/books.ts";
import { epubcheck } from "../support/epubcheck.ts";
import { tempFolder } from "../support/folders.ts";
import { Unpacked } from "../support/packages.ts";
import { readPdf } from "../support/pdf.ts";
import { Steps } from "../support/steps.ts";

const entries = [{ title: "Water", entries: ["m1"] }];
const TEXT =
  '<para id="p">Text</para><table id="t" summary="Tides"><tgroup cols="1"><tbody><row><entry>1</entry></row></tbody></tgroup></table>';

function repository({ style = "default", language = "en" }, files = {}) {
  return tempFolder({
    ...repositoryFiles([{ slug: "demo", entries, style, language }], { m1: page("m1", TEXT) }),
    ...files,
  });
}

const stepsOf = (folder) => new Steps(folder, { params: { pageUrl: "" } });

async function formatsOf(context, steps) {
  const first = async (step) => {
    const output = await steps.run(step);
    return new Unpacked(output.read(output.list()[0]));
  };
  const site = await steps.run("site");
  return {
    pdf: readPdf(context, (await steps.run("pdf")).read("demo.pdf")),
    epub: await first("epub"),
    docx: await first("docx"),
    pptx: await first("pptx"),
    site,
    sitePage: site.text(site.list("demo/pages")[0]),
  };
}

test("a book without a date, in a style of its own, shows no date and nothing of OpenStax", async (context) => {
  const steps = stepsOf(
    repository({ style: "own" }, { "styles/own.yaml": "extends: biology\ndirections: [add-running-heads]" }),
  );
  const commit = { version: "abc1234", date: "1970-01-01T00:00:00+00:00" };
  writeFileSync(join(steps.folder, "fetch/out/commit.json"), JSON.stringify(commit));
  const { pdf, epub, docx, pptx, sitePage } = await formatsOf(context, steps);
  const shown = [
    pdf.pages().join() + pdf.run("pdfinfo"),
    epub.text("EPUB/title.xhtml"),
    docx.text("docProps/core.xml") + docx.text("word/footer.xml"),
    pptx.text("docProps/core.xml") + pptx.text("ppt/slides/slide1.xml"),
    sitePage,
  ];
  for (const text of shown) {
    expect(text).toContain("Creative Commons Attribution 4.0 License");
    expect(text).not.toMatch(/1970|openstax|Last revised|Read online/i);
  }
});

test("a book in a house style of OpenStax has its address, footer and creator", async (context) => {
  const { pdf, epub } = await formatsOf(context, stepsOf(repository({ style: "biology" })));
  expect(pdf.pages().at(-1)).toContain("Access for free at openstax.org.");
  expect(epub.text("EPUB/package.opf")).toContain(">OpenStax Authors</dc:creator>");
  expect(epub.text("EPUB/title.xhtml")).toContain('href="https://openstax.org/books/demo/pages/');
});

const PEOPLE = ["author", "editor", "translator", "licensor"];
const CREDITS = `<md:subtitle>Ebb</md:subtitle>
<md:actors>${PEOPLE.map((id) => `<md:person userid="${id}"><md:fullname>The ${id}</md:fullname></md:person>`).join("")}</md:actors>
<md:roles>${PEOPLE.map((id) => `<md:role type="${id}">${id}</md:role>`).join("")}</md:roles>`;
const STYLE = `extends: default
labels: { fr: { site: { search: 'Trouver <"ici">' }, book: { translatedBy: Version de, coverOf: "Dessus de %{title}" } } }
brand:
  logo: logo.png
  colors: { primary: "#5c2333", link: "#123456" }
  fonts: { body: Source Sans 3 }
  footer: { en: Free, fr: Accès libre }
  siteCss: extra.css
  epubCss: extra.css
`;

test("credits, publication, brand and a style's words reach every format", async (context) => {
  const folder = repository(
    { style: "press" },
    {
      "collections/demo.collection.xml": collection({ slug: "demo", entries, language: "fr" }).replace(
        "</col:metadata>",
        `${CREDITS}$&`,
      ),
      "META-INF/publication.yaml":
        "publisher: Salt & Co\nyear: 2026\nbooks:\n  demo:\n    edition: 2e édition\n    isbn: { epub: 978-0-306-40615-7, docx: 0306406152 }",
      "styles/press.yaml": STYLE,
      "styles/extra.css": "blockquote { background: url(logo.png); }",
      "styles/logo.png": await sharp({ create: { width: 90, height: 30, channels: 3, background: "#5c2333" } })
        .png()
        .toBuffer(),
    },
  );
  const steps = stepsOf(folder);
  const { pdf, epub, docx, pptx, site, sitePage } = await formatsOf(context, steps);
  const credits =
    /The author.*Sous la direction de The editor.*Version de The translator.*Salt &(amp;)? Co · 2e édition · 2026.*© 2026 The licensor.*/s;
  const fronts = [
    pdf.pages().join(),
    epub.text("EPUB/title.xhtml"),
    pptx.text("ppt/slides/slide1.xml"),
    site.text("demo/index.html"),
  ];
  for (const text of [...fronts, docx.text("docProps/core.xml")]) expect(text).toMatch(credits);
  for (const text of [...fronts, docx.text("word/footer.xml")]) expect(text).toContain("Accès libre");
  expect(pdf.pages()[0]).toMatch(/Ebb.*The author.*Salt & Co/s);
  expect(pdf.pages().join()).toMatch(/ISBN 978-0-306-40615-7 \(EPUB\).*Tableau 1\.1/s);
  expect(pdf.run("pdfimages", "-list")).toMatch(/image +90 +30/);
  expect(epub.text("EPUB/package.opf")).toMatch(/urn:isbn:9780306406157.*>trl<.*<dc:publisher>Salt &amp; Co/s);
  expect(epub.text("EPUB/cover.xhtml")).toContain("Dessus de Book demo");
  expect(docx.text("docProps/core.xml")).toContain("ISBN 0306406152");
  expect(docx.text("word/header.xml")).toContain("<w:drawing>");
  const sheets = [epub.text("EPUB/book.css"), site.text("demo/assets/brand.css")];
  for (const sheet of sheets) expect(sheet).toContain('blockquote { background: url("data:image/png;base64,');
  for (const look of [...sheets, docx.text("word/styles.xml"), pptx.text("ppt/theme/theme1.xml")]) {
    for (const value of ["5c2333", "123456", "Source Sans 3"]) expect(look).toContain(value);
  }
  expect(sitePage).toMatch(
    /Citer cette page<\/summary><p>The author \(2026\)\. 1\.1 .*<cite>Book demo\.<\/cite> 2e édition\. Salt &amp; Co\./,
  );
  expect(sitePage).toMatch(/Trouver &lt;&quot;ici/);
  expect(steps.diagnostics).toEqual([]);
  expect(await epubcheck(context, (await steps.run("epub")).read("demo.epub"))).toEqual([]);
});

test.for([
  [{ language: "de-AT" }, "", []],
  [{ language: "sv" }, "", ["language-without-words collections/demo.collection.xml:4"]],
  [{ language: "sv", style: "own" }, "labels: { sv: { figure: Figur } }", []],
  [{ style: "own" }, "brand:\n  logo: gone.png", ["invalid-style styles/own.yaml:2"]],
  [{ style: "own" }, "brand:\n  logo: own.yaml", ["invalid-style styles/own.yaml:2"]],
  [{ style: "own" }, "brand:\n  siteCss: ../META-INF/books.xml", ["invalid-style styles/own.yaml:2"]],
])("the checks of a book with %j and the style %j", async ([book, style, expected]) => {
  const found = await checkStyles(new Repository(repository(book, { "styles/own.yaml": style })));
  expect(found.map(({ code, file, line }) => `${code} ${file}:${line}`)).toEqual(expected);
});

test.for(["fr", "de", "pt"])("%s has every label that the default style shows", (code) => {
  const missing = Object.keys(LANGUAGES.get("en").labels).filter((key) => !(key in LANGUAGES.get(code).labels));
  expect(missing).toEqual(["annotation_icons"]);
});
