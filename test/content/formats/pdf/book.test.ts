import { expect, test } from "vitest";
import { call, chapter, FIRST, filler, footnote, page, titled, typeset } from "./samples.ts";

const reference = (id: string) => `<a class="os-term-section-link" href="#${id}"><span>1.1 Moon</span></a>`;

const BOOK = [
  chapter(
    1,
    "Causes",
    page(
      "moon",
      titled("1.1", `The Moon${call("n1", 1)}`),
      `${footnote("n1", 1, "Seen from the shore.")}<p><span data-type="term" id="t1">Neap</span> and
       <span data-type="term" id="t2">neap</span>. See <a href="#far">Elsewhere</a>.</p>${filler(18)}
       <section><h3 data-type="title">Pull</h3><p>It pulls${call("n2", 2)} twice${call("n2", 2)}.</p>
       ${footnote("n2", 2, 'Says <a href="https://sea.example/a b?q=ż">the almanac</a>.')}</section>`,
    ),
  ),
  chapter(2, "Effects", page("sand", titled("2.1", "Sand"), `<p id="far"><span id="t3">Neap</span> again.</p>`)),
  `<div data-type="composite-page" id="index"><h1 data-type="document-title">Index</h1><div class="group-by">
   <span class="group-label">N</span><div class="os-index-item"><span class="os-term">neap</span>
   ${["t3", "t1", "t2"].map(reference).join('<span class="os-index-link-separator">, </span>')}</div></div></div>`,
].join("");

test("a book has its front matter, contents, running heads, footnotes, index and bookmarks", async (context) => {
  const { pdf, diagnostics, remarks } = await typeset(context, BOOK, { title: "Tides & <Currents>" });
  expect([diagnostics, remarks]).toEqual([[], []]);
  const [cover, , title, license, contents, , first, second, third, fourth, index] = pdf.pages();
  expect([cover, title]).toEqual(["Tides & <Currents>", "Tides & <Currents>"]);
  expect(license).toContain("CC BY 4.0\nhttps://creativecommons.org/licenses/by/4.0/\nVersion: abc1234");
  expect(license).toContain("2024-05-17");
  expect(contents.replace(/ ?(\. ?){3,}/g, " ").split("\n")).toEqual([
    "Contents",
    "1 Causes 1",
    "1.1 The Moon 1",
    "2 Effects 4",
    "2.1 Sand 4",
    "Index 5",
    "v",
  ]);
  expect(first).toMatch(/^CHAPTER 1\nCauses\n1.1 The Moon1\n.*\n1\s?Seen from the shore.\n1$/s);
  expect(second).toMatch(/^2 1 Causes\n/);
  expect(third).toMatch(
    /^1.1 The Moon 3\n.*It pulls2 twice2.\n2\s?Says the almanac \(https:\/\/sea.example\/a%20b\?q=ż\).$/s,
  );
  expect(fourth).toMatch(/^CHAPTER 2\n/);
  expect(index).toBe("Index\nN\nneap, 1, 4\n5");
  expect(pdf.bookmarks()).toEqual(["Contents", "1 Causes", "1.1 The Moon", "Pull", "2 Effects", "2.1 Sand", "Index"]);
  expect(pdf.jumps()).toEqual(
    expect.arrayContaining([
      { from: 5, to: FIRST + 3 },
      { from: FIRST, to: FIRST + 3 },
      { from: FIRST + 4, to: FIRST },
      { from: FIRST + 4, to: FIRST + 3 },
    ]),
  );
  expect(pdf.addresses()).toContain("https://sea.example/a%20b?q=%C5%BC");
  expect((await pdf.tagged()).tags).toEqual(expect.arrayContaining(["TOC", "H1", "H2", "H3", "Note", "Link"]));
  expect(pdf.claimsUa()).toBe(true);
});

test("the same book gives the same bytes", async (context) => {
  const [one, other] = [await typeset(context, BOOK), await typeset(context, BOOK)];
  expect(one.bytes.equals(other.bytes)).toBe(true);
  expect(one.pdf.run("pdfinfo", "-isodates")).toMatch(/CreationDate: +2024-05-17/);
});

test.for([
  ["en", "Contents", "incomprehensibility", /incom(pre(hen(si(bil)?)?)?)?-\n|in-\n/],
  ["es-MX", "Contenido", "desproporcionadamente", /des(pro(por(cio(na(da(men)?)?)?)?)?)?-\n/],
  ["pl", "Spis treści", "najprawdopodobniej", /naj(praw(do(po(dob)?)?)?)?-\n/],
] as const)("a book in %s has that language's words and hyphens", async ([language, contents, word, cut], context) => {
  const { pdf } = await typeset(
    context,
    `<p>${[1, 2, 3, 4, 5, 6]
      .map((count) => `${"la ".repeat(count)}${word} ${word} `)
      .join("")
      .repeat(3)}</p>`,
    { language, design: { pageSize: "a5" } },
  );
  expect(pdf.pages()[4]).toContain(contents);
  expect(pdf.pages()[FIRST - 1]).toMatch(cut);
  expect(pdf.raw).toContain(`/Lang (${language})`);
});

test("links that leave the book lead to the configured address", async (context) => {
  const { pdf } = await typeset(
    context,
    `<p><a href="/contents/x" data-book-slug="waves" data-page-slug="2-1-swell">Swell</a>
     <iframe src="https://video.example/1"/> <a href="#nowhere">Lost</a></p>`,
  );
  expect(pdf.addresses()).toEqual(
    expect.arrayContaining(["https://books.example/waves/pages/2-1-swell", "https://video.example/1"]),
  );
  expect(pdf.pages()[FIRST - 1]).toContain(
    "Swell (https://books.example/waves/pages/2-1-swell) Open the interactive content (https://video.example/1)\nLost",
  );
});

test("a unit opens a page of its own, and headings never skip a level", async (context) => {
  const deep = page("p", "Deep", "<section><h6>Six</h6><section><h3/><p>Text.</p></section></section>");
  const unit = `<div data-type="unit"><h1 data-type="document-title">Water</h1>${chapter(1, "Salt", deep)}</div>`;
  const { pdf, accessible } = await typeset(context, unit);
  expect(pdf.pages()[FIRST - 1]).toBe("Water\n1");
  expect((await pdf.tagged()).tags.filter((tag) => /^H\d/.test(tag))).toEqual(["H1", "H1", "H2", "H3", "H4"]);
  expect(accessible).toBe(true);
});

test("in Polish, no line ends in a word of one letter", async (context) => {
  const { pdf } = await typeset(context, `<p>${"Sól i woda w morzu, a z nich fala. ".repeat(30)}</p>`, {
    language: "pl",
  });
  expect(pdf.pages()[FIRST - 1]).not.toMatch(/\s[aiwz]\n/);
});

test("no-print pages are left out with the chapters that held nothing else, and the others keep their numbers", async (context) => {
  const hidden = (id, title, content) => page(id, title, content).replace("<div", '<div class="no-print"');
  const outline = `<ul><li class="os-chapter-objective"><a class="os-chapter-objective" href="#quiz">Quiz</a></li></ul>`;
  const entry = (term, id) =>
    `<div class="os-index-item"><span class="os-term">${term}</span><a class="os-term-section-link" href="#${id}">x</a></div>`;
  const { pdf } = await typeset(
    context,
    chapter(
      1,
      "Shore",
      hidden("quiz", titled("1.1", "Quiz"), '<p id="q">Online</p>'),
      page("sand", titled("1.2", "Sand"), `${outline}<p id="s">Try <a href="#q">this</a>.</p>`),
    ) +
      `<div data-type="unit"><h1 data-type="document-title">Extras</h1>${chapter(2, "Games", hidden("dice", "Dice", "<p>Online</p>"))}</div>` +
      page("index", "Index", entry("grain", "s") + entry("riddle", "q")),
  );
  expect(pdf.pages().join()).not.toMatch(/Quiz|Online|Extras|Games|Dice|riddle/);
  expect(pdf.pages().join()).toMatch(/1\.2 Sand.*Try this.*grain, 1/s);
  expect(pdf.addresses().filter((address) => address.endsWith("shore-1"))).toHaveLength(1);
});

test("the footer stands on every numbered page, in the book's language", async (context) => {
  const design = { footer: { en: "Free to read", es: "Acceso #libre" } };
  const { pdf } = await typeset(context, filler(20), { design, language: "es-MX" });
  const pages = pdf.pages().map((text) => text.includes("Acceso #libre"));
  expect(pages.length).toBeGreaterThan(FIRST);
  expect(pages).toEqual(pages.map((_, at) => at + 1 >= FIRST));
});
