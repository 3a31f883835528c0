import fc from "fast-check";
import { expect, test } from "vitest";
import { escapeAttribute, escapeText } from "../../../../content/xml/index.ts";
import { FIRST, math, page, typeset } from "./samples.ts";

const body = (pdf) => pdf.pages()[FIRST - 1].split("\n").slice(1, -1);

const TYPST = [
  '#panic("x")',
  '");panic("x',
  "\\",
  '\\"',
  "$x$",
  "*a* _b_ `c`",
  "// /* [",
  "@ref <label>",
  "\\u{41}",
  "} ]",
];

test("an author's text is never read as Typst, wherever it stands", async (context) => {
  const places = (text: string) => {
    const [t, a] = [escapeText(text), escapeAttribute(text)];
    return `<p id="${a}" lang="${a}" class="${a}">${t}</p><h3>${t}</h3><pre>${t}</pre>
      <p><a href="#${a}">in</a> <a href="https://x.example/${a}">out</a></p>
      <ol data-mark-prefix="${a}" start="${a}" type="${a}"><li>${t}</li></ol>
      <table><tr><td colspan="${a}" data-align="${a}">${t}</td></tr></table>
      ${math(`<mi mathvariant="${a}" mathcolor="${a}" mathsize="${a}">${t}</mi><mo>${t}</mo><mspace width="${a}"/><mfenced open="${a}" separators="${a}"><mn>${t}</mn><mtext>${t}</mtext></mfenced>`, `alttext="${a}"`)}`;
  };
  const title = TYPST.join(" ");
  const { pdf, diagnostics } = await typeset(context, page("p", escapeText(title), TYPST.map(places).join("")), {
    title,
  });
  const bare = (text: string) => text.replaceAll(" ", "");
  const lines = pdf.pages().flatMap((text) => bare(text).split("\n"));
  for (const text of TYPST) expect(lines.filter((line) => line.includes(bare(text))).length, text).toBeGreaterThan(5);
  expect(pdf.bookmarks()).toContain(title);
  expect(diagnostics).toEqual([]);
});

test("white space collapses as in a browser, but not in code", async (context) => {
  const { pdf } = await typeset(
    context,
    `<p>\n one <em> two </em> <strong>th</strong>ree<br/> four </p><pre>if x:\n        deep\n</pre>`,
  );
  expect(body(pdf)).toEqual(["one two three", "four", "if x:", "deep"]);
  const left = (word: string) => pdf.words().find((each) => each.word === word).left;
  expect(left("deep") - left("if")).toBeCloseTo(8 * 0.602 * 10.5 * 0.85, 0);
});

test("lists are numbered as the book asks, and keep their own tokens", async (context) => {
  const { pdf } = await typeset(
    context,
    `<ol type="a" start="26"><li>A</li><li>B</li></ol>
     <ol type="I" start="4" data-mark-prefix="(" data-mark-suffix=")"><li>C</li></ol>
     <ol class="os-stepwise"><li><span class="os-stepwise-token">Step 1. </span><span>D</span></li></ol>
     <ul><li>E<ul><li>F</li></ul></li></ul><ul data-bullet-style="none"><li>G</li></ul>
     <dl><dt>ebb</dt><dd>going out</dd></dl>`,
  );
  expect(body(pdf)).toEqual(["z. A", "aa. B", "(IV) C", "Step 1. D", "• E", "◦ F", "G", "ebb going out"]);
  expect((await pdf.tagged()).tags.filter((tag) => tag === "LI")).toHaveLength(8);
});

test("short exercises stand two abreast, and long ones alone", async (context) => {
  const exercise = (number: number, text: string) =>
    `<div data-type="exercise"><div data-type="problem"><span class="os-number">${number}</span>
     <span class="os-divider">. </span><div class="os-problem-container"><p>${text}</p></div></div></div>`;
  const long = "How high is the water at noon on the day after the full moon?";
  const { pdf } = await typeset(context, exercise(1, "Why?") + exercise(2, "When?") + exercise(3, long));
  expect(body(pdf)).toEqual(["1. Why? 2. When?", `3. ${long}`]);
});

test("nothing runs off the page: long words, code, deep nesting", async (context) => {
  const nested = `${'<div data-type="note"><ul><li>'.repeat(30)}core${"</li></ul></div>".repeat(30)}`;
  const { pdf } = await typeset(
    context,
    `<p>${"GATTACA".repeat(40)} https://sea.example/${"tide/".repeat(40)}</p><pre>${"f(x),".repeat(60)}</pre>${nested}`,
  );
  expect(Math.max(...pdf.words().map(({ right }) => right))).toBeLessThan(612 - 65);
  expect((await pdf.tagged()).text).toContain("core");
});

test("any nesting of markup gives an accessible PDF with all its words", async (context) => {
  const shapes = [
    ...["p", "em", "strong", "sup", "code", "pre", "blockquote", "h4", "figure", "figcaption", "li", "dt", "novel"].map(
      (name) => `<${name}>*</${name}>`,
    ),
    ...["note", "example", "equation", "title", "term"].map((type) => `<div data-type="${type}">*</div>`),
    '<a href="#only">*</a>',
    '<a href="https://x.example">*</a>',
    "<ol>*<li>*</li></ol>",
    "<dl><dt>*</dt><dd>*</dd></dl>",
    "<table><caption>*</caption><thead><tr><th>*</th></tr></thead><tbody><tr><td>*</td></tr></tbody></table>",
    '<div data-type="solution"><a class="os-number" href="#only">1</a>*</div>',
    '<a role="doc-noteref" href="#ID">1</a><aside role="doc-footnote" id="ID">*</aside>',
    `*<br/>${math("<mfrac><mi>a</mi><mi>b</mi></mfrac>")}*`,
  ];
  const paths = fc.sample(fc.array(fc.constantFrom(...shapes), { minLength: 2, maxLength: 4 }), {
    seed: 1,
    numRuns: 150,
  });
  let count = 0;
  const fill = ([shape, ...rest]: string[]): string =>
    shape?.replaceAll("ID", `n${count}`).replace(/\*/g, () => ` w${count++}w ${fill(rest)}`) ?? "";
  const content = paths.map(fill).join("");
  const { pdf, diagnostics, remarks } = await typeset(context, `<section>${content}</section>`);
  expect([diagnostics.filter(({ message }) => !message.includes("<novel>")), remarks]).toEqual([[], []]);
  const printed = new Set((await pdf.tagged()).text.match(/w\d+w/g));
  expect(content.match(/w\d+w/g).filter((word) => !printed.has(word))).toEqual([]);
});
