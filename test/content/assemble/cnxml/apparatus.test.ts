import { describe, expect, test } from "vitest";
import { NS } from "../../../../content/xml/index.ts";
import { convert, markupOf } from "./convert.ts";

describe("a glossary", () => {
  const definition = (content: string, language = "en") => {
    const after = `<glossary><definition id="d"><term>bank</term>${content}</definition></glossary>`;
    return markupOf(convert("", { after, language }).element.find(({ name }) => name === "dl"));
  };

  test("does not number a single meaning", () => {
    expect(definition('<meaning id="m">a shore</meaning>')).toBe('<dt>bank</dt><dd id="m">a shore</dd>');
  });

  test("numbers several meanings, each with its name and its examples", () => {
    const meanings = "<meaning><name>Land</name>a shore</meaning><example>e</example><meaning>a lender</meaning>";
    expect(definition(meanings)).toBe(
      '<dt>bank</dt><dd><span data-type="meaning-number">1.</span> <span data-type="title">Land</span> a shore<div data-type="example">e</div></dd><dd><span data-type="meaning-number">2.</span> a lender</dd>',
    );
  });

  test("lists related terms in the book's language", () => {
    const html = definition("<meaning>m</meaning><seealso><term>a</term> <term>b</term></seealso>", "es-MX");
    expect(html.replace(/<\/?span[^>]*>/g, "")).toContain('<dd data-type="seealso">Véase también: a, b</dd>');
  });
});

describe("a bibliography", () => {
  function reference(kind: string, fields: Record<string, string>) {
    const written = Object.entries(fields).map(([name, value]) => `<${name}>${value}</${name}>`);
    const after = `<file xmlns="${NS.bibtexml}"><entry id="r"><${kind}>${written.join("")}</${kind}></entry></file>`;
    const item = convert("", { after }).element.find((element) => element.attr("id") === "r");
    return markupOf(item).replace(/<\/?em[^>]*>/g, "*");
  }
  const WORK = { author: "Émile Zero", year: "1901", title: "On Sand" };
  const START = "Émile Zero. (1901). ";
  const IN_A_BOOK = { booktitle: "Dunes", editor: "Eds", pages: "3--9", publisher: "Press" };
  const IN_DUNES = "On Sand. In Eds (Ed.), *Dunes* (pp. 3–9). Press.";
  const KINDS: [string, Record<string, string>, string][] = [
    ["article", { journal: "Grains", volume: "4", number: "2", pages: "10-12" }, "On Sand. *Grains*, *4*(2), 10–12."],
    ["book", { address: "Łódź", publisher: "Press" }, "*On Sand*. Łódź: Press."],
    ["booklet", { howpublished: "By post", address: "Oslo" }, "*On Sand*. Oslo: By post."],
    ["manual", { organization: "Guild", edition: "2nd" }, "*On Sand* (2nd ed.). Guild."],
    ["techreport", { institution: "Lab", number: "7" }, "*On Sand*. Technical report No. 7. Lab."],
    ["mastersthesis", { school: "College" }, "*On Sand*. Master’s thesis. College."],
    ["phdthesis", { school: "College", type: "DPhil thesis" }, "*On Sand*. DPhil thesis. College."],
    ["inbook", { chapter: "3", pages: "5", publisher: "Press" }, "*On Sand* (Chap. 3, p. 5). Press."],
    ["incollection", IN_A_BOOK, IN_DUNES],
    ["proceedings", { series: "Meetings", volume: "2", organization: "Guild" }, "*On Sand* (Vol. 2). Meetings. Guild."],
    ["inproceedings", IN_A_BOOK, IN_DUNES],
    ["conference", IN_A_BOOK, IN_DUNES],
    ["unpublished", { note: "A draft" }, "*On Sand*. Unpublished manuscript. A draft."],
    ["misc", { howpublished: "Radio" }, "*On Sand*. Radio."],
  ];

  test.for(KINDS)("formats %s", ([kind, fields, rest]) =>
    expect(reference(kind, { ...WORK, ...fields })).toBe(START + rest),
  );

  test.for(KINDS)("shows every field of %s once", ([kind]) => {
    const names = `address author booktitle chapter edition editor howpublished institution journal month note number
      organization pages publisher school series title type volume year`.split(/\s+/);
    const text = reference(kind, Object.fromEntries(names.map((name) => [name, `«${name}»`])));
    expect(text.match(/(?<=«)\w+/g)?.sort()).toEqual(names);
  });

  test("doubles no full stop, and copes with missing fields", () => {
    expect(reference("book", { author: "Zero, É.", title: "Why Sand?" })).toBe("Zero, É. *Why Sand?*");
    expect(reference("book", { editor: "Eds", year: "1901", title: "A &amp; B" })).toBe(
      "Eds (Ed.). (1901). *A &amp; B*.",
    );
    expect(reference("misc", { title: "On Sand", year: "1901", month: "May" })).toBe("*On Sand*. (1901, May).");
  });
});
