import { describe, expect, test } from "vitest";
import { page, png, uuidOf } from "../../../support/books.ts";
import { BOOKS, book, COLLECTION, changed, check, type Files, M1, para, picture } from "./support.ts";

const math = (inner: string) => book(para(`<m:math>${inner}</m:math>`));
const link = (attributes: string) => book(para(`<link ${attributes}>here</link>`));
const definition = (inner: string) => `<glossary><definition id="d">${inner}</definition></glossary>`;
const GLOSSARY = definition('<term>t</term><meaning id="m">m</meaning>');
const bib = (inner: string) => `<b:file xmlns:b="http://bibtexml.sf.net/">${inner}</b:file>`;
const work = (inner: string) => bib(`<b:entry id="e">${inner}</b:entry>`);
const BIB = work("<b:book><b:title>T</b:title><b:author>A</b:author></b:book>");
const inCollection = (from: string | RegExp, to: string) => changed(book(), COLLECTION, from, to);
const chapter = (title: string, id: string) => ({ title, entries: [id] });
const LFS = "version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 9\n";
const without = (files: Files, file: string) =>
  Object.fromEntries(Object.entries(files).filter(([name]) => name !== file));

/** The input, the one code that it must give, and a part of the place, the message or the hint. */
type Case = [string, Files, string, string];

const ERRORS: Case[] = [
  ["an unclosed tag", book("<para id='p'>"), "malformed-xml", `${M1}:10`],
  [
    "an entity of its own",
    changed(book(), M1, /^/, '<!DOCTYPE d [<!ENTITY e SYSTEM "x">]>'),
    "malformed-xml",
    "entities",
  ],
  ["an undeclared code page", { ...book(), [M1]: Buffer.from(page("m1", para("é")), "latin1") }, "malformed-xml", ":9"],
  ["another root", { ...book(), [M1]: "<html/>" }, "wrong-root-element", "<document"],
  ["no books.xml", without(book(), BOOKS), "missing-books-xml", "nisaba init"],
  ["no book", changed(book(), BOOKS, /<book .*/, ""), "no-books", `${BOOKS}:1`],
  ["no page title", changed(book(), M1, /<title>.*/, ""), "missing-metadata", "<title>"],
  ["no page UUID", changed(book(), M1, /<md:uuid>.*/, ""), "missing-metadata", `${M1}:3`],
  ["no licence", inCollection(/<md:license.*/, ""), "missing-metadata", "md:license"],
  ["a licence without its url", inCollection(/ url="[^"]*"/, ""), "missing-metadata", "url"],
  ["an empty language", inCollection(">en<", "> <"), "missing-metadata", `${COLLECTION}:4`],
  ["no chapter title", inCollection("<md:title>One</md:title>", ""), "missing-metadata", "md:title"],
  ["two UUIDs", changed(book(), M1, /<md:uuid>.*/, "$&\n$&"), "repeated-metadata", `${M1}:7`],
  ["two titles", changed(book(), M1, /<title>.*/, "$&\n$&"), "repeated-metadata", `${M1}:3`],
  ["no content", changed(book(), M1, /<content>.*<\/content>/s, ""), "missing-content", M1],
  ["a short UUID", changed(book(), M1, uuidOf("m1"), "1234"), "malformed-uuid", `${M1}:6`],
  ["a wrong href", changed(book(), BOOKS, "/demo.", "/dmeo."), "missing-collection", `Did you mean "../${COLLECTION}"`],
  ["an href that leaves", changed(book(), BOOKS, "../coll", "../../coll"), "outside-repository", `${BOOKS}:2`],
  [
    "a root that leaves",
    changed(book(), BOOKS, "</c", '<var name="MEDIA_ROOT" value="/../x"/></c'),
    "outside-repository",
    ":3",
  ],
  ["a wrong page", inCollection('"m2"', '"m22"'), "missing-page", 'Did you mean "m2"'],
  ["a page id that is a path", inCollection('"m2"', '"../modules/m2"'), "missing-page", `${COLLECTION}:13`],
  ["another md:slug", inCollection(">demo<", ">other<"), "slug-mismatch", `${COLLECTION}:6`],
  [
    "another file name",
    { ...changed(book(), BOOKS, "/demo.", "/x."), "collections/x.collection.xml": book()[COLLECTION] },
    "slug-mismatch",
    "Rename",
  ],
  ["a slug with a colon", book(undefined, "", { slug: "a:b" }), "unsafe-slug", "a:b"],
  ["a slug that Windows reserves", book(undefined, "", { slug: "aux" }), "unsafe-slug", "aux"],
  ["a book listed twice", changed(book(), BOOKS, /<book .*/, "$&\n$&"), "repeated-book-slug", `${BOOKS}:3`],
  ["a page listed twice", book(undefined, "", { entries: ["m1", chapter("A", "m1")] }), "page-listed-twice", "line 10"],
  [
    "one title twice",
    book(undefined, "", { entries: [chapter("A", "m1"), { title: "U", entries: [chapter("A", "m2")] }] }),
    "repeated-chapter-title",
    '"A"',
  ],
  [
    "one slug twice",
    changed(book(undefined, "", { style: "dummy" }), M1, "<title>Page m1", "<title>Páge, m2"),
    "same-page-address",
    `modules/m2/index.cnxml and ${M1}`,
  ],
  ["a misspelt picture", book(picture("../../media/levr.png")), "missing-file", 'Did you mean "../../media/lever.png"'],
  ["a picture in other capitals", book(picture("../../Media/Lever.PNG")), "missing-file", '"../../media/lever.png"'],
  ["a picture of another type", book(picture("../../media/lever.jpeg")), "missing-file", '"../../media/lever.png"'],
  ["a picture in another folder", book(picture("images/lever.png")), "missing-file", '"../../media/lever.png"'],
  ["a path with backslashes", book(picture("..\\..\\media\\levre.png")), "missing-file", '"../../media/lever.png"'],
  ["a picture without src", book('<media alt="x"><image/></media>'), "missing-file", "no src"],
  ["a missing iframe", book('<media alt="x"><iframe src="../../media/a/b.html"/></media>'), "missing-file", "iframe"],
  ["a missing download", link('resource="data.csv"'), "missing-file", "data.csv"],
  ["a src that leaves", book(picture("../../../secret.png")), "outside-repository", `${M1}:9`],
  ["an escaped src that leaves", book(picture("%2e%2e/%2e%2e/%2e%2e/secret.png")), "outside-repository", `${M1}:9`],
  ["an absolute src", book(picture("/home/me/a.png")), "outside-repository", "/home/me"],
  ["a src from Windows", book(picture("C:\\Pictures\\a.png")), "outside-repository", "C:"],
  ["a src in git's folder", book(picture("../../.git/config")), "outside-repository", ".git"],
  [
    "an LFS pointer",
    { ...book(picture("../../media/lever.png")), "media/lever.png": LFS },
    "lfs-pointer",
    "git lfs pull",
  ],
  ["an LFS pointer as the cover", { ...book(), "cover/demo-cover.jpg": LFS }, "lfs-pointer", "cover/"],
  ["a misspelt id", link('document="m2" target-id="secnd"'), "missing-link-target", 'Did you mean "second"'],
  ["an id of another page", link('target-id="second"'), "missing-link-target", 'document="m2"'],
  ["a term of CNXML 0.5", book(para('<term src="#gone">t</term>')), "missing-link-target", '"gone"'],
  ["a cite of no entry", book(para('<cite target-id="f"/>'), BIB), "missing-link-target", '"f"'],
  [
    "a link to a page in no book",
    { ...link('document="m3"'), "modules/m3/index.cnxml": page("m3", "") },
    "link-to-unlisted-page",
    "m3",
  ],
  ["a URL without a scheme", link('url="example.org/a"'), "malformed-url", '"https://example.org/a"'],
  ["a URL with one slash", link('url="https:/example.org"'), "malformed-url", '"https://example.org"'],
  ["a misspelt scheme", link('url="htps://example.org"'), "malformed-url", '"https://example.org"'],
  ["a host with a space", link('url="https://exa mple.org"'), "malformed-url", "host"],
  ["a script as a URL", link('url="javascript:go()"'), "malformed-url", "javascript:"],
  ["a glossary first", changed(book(), M1, "<content>", `${GLOSSARY}<content>`), "malformed-glossary", "out of order"],
  ["a glossary inside content", book(GLOSSARY), "malformed-glossary", "not allowed in <content>"],
  ["a glossary after the bibliography", book("", BIB + GLOSSARY), "malformed-glossary", "out of order"],
  ["two glossaries", book("", GLOSSARY + GLOSSARY.replace(/id="/g, "$&x")), "malformed-glossary", "too many"],
  ["no meaning", book("", definition("<term>t</term>")), "malformed-glossary", "lacks <meaning>"],
  ["no term", book("", definition('<meaning id="m">m</meaning>')), "malformed-glossary", "lacks <term>"],
  ["two terms", book("", GLOSSARY.replace("<term>t</term>", "$&$&")), "malformed-glossary", "<term>"],
  [
    "a bibliography first",
    changed(book(), M1, "<content>", `${BIB}<content>`),
    "malformed-bibliography",
    "out of order",
  ],
  ["no entry", book("", bib("")), "malformed-bibliography", "lacks <bib:entry>"],
  ["an entry without id", book("", BIB.replace(' id="e"', "")), "malformed-bibliography", '"id"'],
  ["an empty entry", book("", work("")), "malformed-bibliography", "empty"],
  ["two works in an entry", book("", work("<b:book/><b:misc/>")), "malformed-bibliography", "<bib:misc>"],
  ["a misspelt kind", book("", work("<b:artcle/>")), "malformed-bibliography", 'Did you mean "<bib:article>"'],
  ["a misspelt field", book("", work("<b:book><b:auther/></b:book>")), "malformed-bibliography", "<bib:author>"],
];

const WARNINGS: Case[] = [
  ["names in two cases", { ...book(), "media/Lever.png": png() }, "names-differ-in-case", "media/Lever.png"],
  [
    "names with two forms of é",
    { ...book(), "media/\u00e9": "", "media/e\u0301": "" },
    "names-differ-in-case",
    "accents",
  ],
  ["a URL that starts with www", link('url="www.example.org/a"'), "url-without-scheme", '"https://www.example.org/a"'],
  ["a page outside", link('document="m9999"'), "link-outside-repository", "cnx.org"],
  ["a link to nowhere", link(""), "empty-link", "nowhere"],
  ["a web link without text", book(para('<link url="https://example.org"/>')), "empty-link", "no text"],
  [
    "a missing H5P exercise",
    { ...link('url="{INTERACTIVES_ROOT}/quiz"'), "interactives/quiz1/h5p.json": "{}" },
    "missing-h5p",
    '"quiz1"',
  ],
  ["no alt", book(picture("../../media/lever.png").replace(/ alt="[^"]*"/, "")), "missing-alt-text", `${M1}:9`],
  [
    "a lost description",
    book(picture("../../media/lever.png").replace(" alt", ' longdesc="a.html" alt')),
    "missing-long-description",
    "a.html",
  ],
  ["msup of three", math("<m:msup><m:mi>a</m:mi><m:mn>1</m:mn><m:mn>2</m:mn></m:msup>"), "malformed-mathml", "has 3"],
  ["bare text in math", math("x"), "malformed-mathml", "bare"],
  ["math without its prefix", math("<mi>x</mi>"), "malformed-mathml", '"<m:mi>"'],
  ["a cell outside a row", math("<m:mtable><m:mtd/></m:mtable>"), "malformed-mathml", "<m:mtr>"],
  ["a private character", math("<m:mo>\uF02B</m:mo>"), "malformed-mathml", "U+F02B"],
  ["an id twice", book(`${para("")}\n${para("")}`), "repeated-id", "line 9"],
  ["no id", book("<para>Text</para>"), "missing-id", "<para>"],
  ["a misspelt element", book(para("<emphasys>x</emphasys>")), "grammar", 'Did you mean "<emphasis>"'],
  ["a misspelt attribute", book('<para id="p" clas="a"/>'), "grammar", 'Did you mean "class"'],
  ["a misspelt value", book(para('<emphasis effect="italic">x</emphasis>')), "grammar", 'Did you mean "italics"'],
  ["an item outside a list", book("<item>x</item>"), "grammar", "not allowed in <content>"],
  ["text outside a paragraph", book("Loose words"), "grammar", '"Loose words"'],
  [
    "no problem",
    book('<exercise id="e"><solution id="s"><para id="p"/></solution></exercise>'),
    "grammar",
    "<problem>",
  ],
  ["a misspelt module", inCollection('module document="m2"', 'modul document="m2"'), "grammar", '"<module>"'],
  ["a field that is not shown", book("", work("<b:book><b:isbn>1</b:isbn></b:book>")), "grammar", "isbn"],
  ["a language by its locale", inCollection(">en<", ">en_GB<"), "malformed-language", '"en-GB"'],
  ["an empty chapter", book(undefined, "", { entries: ["m1", { title: "Later", entries: [] }] }), "no-pages", "Later"],
  [
    "a broken draft in no book",
    { ...book(), "modules/m3/index.cnxml": "<document" },
    "malformed-xml",
    "once the page is in a book",
  ],
];

const SOUND: [string, Files][] = [
  ["a plain book", book()],
  ["an exercise named by target-id", book(para('<link target-id="ost/api/ex/tag"/>'))],
  ["a page kept from search engines", changed(book(), M1, "<document", '$& noindex="true"')],
  ["a link to the id of a page's root", changed(link('target-id="top"'), M1, "<document", '$& id="top"')],
  ["a glossary and a bibliography", book(para('<term target-id="d">t</term><cite src="#e"/>'), GLOSSARY + BIB)],
  [
    "named meanings with examples",
    book(
      "",
      definition(
        '<term>t</term><meaning id="a"><name>n</name>a</meaning><example id="x"><para id="p"/></example><meaning id="b">b</meaning>',
      ),
    ),
  ],
  ["an escaped file name", { ...book(picture("../../media/fig%203%20–%201.png")), "media/fig 3 – 1.png": png() }],
  ["a file name with % and #", { ...book(picture("../../media/5% #1.png")), "media/5% #1.png": png() }],
  ["a file name from macOS", { ...book(picture("../../media/caf\u00e9.png")), "media/cafe\u0301.png": png() }],
  ["a slug with accents", book(undefined, "", { slug: "física-1" })],
  [
    "an iframe with a query",
    { ...book('<media alt="x"><iframe src="../../media/a/b.html?x=1#y"/></media>'), "media/a/b.html": "" },
  ],
  ["Content MathML", math("<m:apply><m:plus/><m:ci>x</m:ci><m:cn>1</m:cn></m:apply>")],
  [
    "mail and exercise links",
    book(para('<link url="mailto:a@example.org">a</link><link class="os-embed" url="#exercise/a"/>')),
  ],
  [
    "UTF-16 with CRLF",
    { ...book(), [M1]: Buffer.from(`\uFEFF${page("m1", para("é")).replaceAll("\n", "\r\n")}`, "utf16le") },
  ],
  ["numbered pages of one title", changed(book(), M1, "<title>Page m1", "<title>Page m2")],
];

describe.each([
  ["error", ERRORS],
  ["warning", WARNINGS],
])("%s", (severity, cases) => {
  test.each(cases)("%s", (_name, files, code, part) => {
    const found = check(files);
    expect(found.map((one) => `${one.severity} ${one.code}`)).toEqual([`${severity} ${code}`]);
    const [{ file, line, message, hint }] = found;
    expect(hint).toBeTruthy();
    expect(`${file}:${line} ${message} ${hint}`).toContain(part);
  });
});

test.each(SOUND)("nothing is wrong with %s", (_name, files) => {
  expect(check(files)).toEqual([]);
});

test("both owners of a UUID are told, whatever its capitals", () => {
  const found = check(changed(book(), M1, uuidOf("m1"), uuidOf("demo").toUpperCase()));
  expect(found.map(({ code, file, line }) => [code, file, line])).toEqual([
    ["shared-uuid", COLLECTION, 5],
    ["shared-uuid", M1, 6],
  ]);
});

test("a repeated id becomes an error when a link names it", () => {
  const found = check(book(`${para("")}\n${para('<link target-id="p"/>')}`));
  expect(found.map(({ code, severity }) => `${severity} ${code}`)).toEqual([
    "warning repeated-id",
    "error ambiguous-link-target",
  ]);
  expect(found[1].message).toContain("lines 9, 10");
});

test("a link into a malformed page is not blamed", () => {
  const found = check({ ...link('document="m2" target-id="second"'), "modules/m2/index.cnxml": "<document" });
  expect(found.map(({ code }) => code)).toEqual(["malformed-xml"]);
});
