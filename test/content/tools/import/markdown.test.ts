import fc from "fast-check";
import { expect, test } from "vitest";
import { isError } from "../../../../content/diagnostics/index.ts";
import { png } from "../../../support/books.ts";
import { imported } from "./support.ts";

test.for([
  [
    "---\ntitle: Tides\n---\nHello\n# Chapter 1: Moon\nFirst\n## 1.1 Pull\n### Deep\n## 1.2 Push\n# Sun\nHot\n# Appendix A. Units\n## Metres",
    ["Preface", { Moon: ["Introduction", "Pull", "Push"] }, { Sun: ["Sun"] }, "Units"],
  ],
  [
    "# Tides\n## Chapter 1 Moon\n### Pull\n## Chapter 2 Moon\n### 3 Laws",
    [{ Moon: ["Pull"] }, { "Moon (2)": ["3 Laws"] }],
  ],
  ["#\u00a01 Pull\na\n# 2 Push\nb", [{ Notes: ["Pull", "Push"] }]],
  ["Only words.", [{ Notes: ["Notes"] }]],
  ["**Chapter 1 Moon**\n\n**1.1 Pull**\n\nText\n\n**Why?**\n\nMore\n\n**Not this.**\n\nEnd", [{ Moon: ["Pull"] }]],
] as const)("the headings of %j", async ([text, contents]) => {
  expect(await imported({ "notes.md": text })).toMatchObject({ contents, found: [] });
});

test.for([
  [
    "*a* **b** `c<d` H~2~O List<T>",
    '<para><emphasis effect="italics">a</emphasis> <emphasis effect="bold">b</emphasis> <code>c&lt;d</code> H<sub>2</sub>O List&lt;T&gt;</para>',
  ],
  ["From $5 to $10, see \\[1\\].", "<para>From $5 to $10, see [1].</para>"],
  ["So $a_1*b_2*c$.", /^<para>So <math display="inline">.*<msub><mi>a<\/mi><mn>1<\/mn><\/msub>.*<\/math>\.<\/para>$/],
  [
    "Thus\n$$\nx\n- y\n$$\nand on",
    /^<para>Thus<\/para><equation class="unnumbered"><math display="block">.*−.*<\/equation><para>and on<\/para>$/s,
  ],
  [
    "3. a\n   - b\n4. c",
    '<list list-type="enumerated" number-style="arabic" start-value="3"><item>a<list><item>b</item></list></item><item>c</item></list>',
  ],
  ["```js\nif (a < b)\n  c;\n```", '<code display="block" lang="js">if (a &lt; b)\n  c;</code>'],
  [
    "A[^n] <https://a.example/>\n\n[^n]: Note",
    '<para>A<footnote>Note</footnote> <link url="https://a.example/">https://a.example/</link></para>',
  ],
  [
    '![Grey](a%20b.png "A caption")',
    '<figure><media alt="Grey"><image src="../../media/a-b.png" mime-type="image/png"/></media><caption>A caption</caption></figure>',
  ],
  [
    "![Grey](<a b.png>)\n\nFig. 3: Dots\n\nFigure 3 shows dots.",
    /<caption>Dots<\/caption><\/figure><para><link target-id="figure-00001"\/> shows dots/,
  ],
  [
    '<table><tr><th colspan="2">h</th></tr><tr><td rowspan="2">a</td><td>b</td></tr><tr><td>c</td></tr></table>',
    /<thead><row><entry namest="c1" nameend="c2">h.*morerows="1">a.*<row><entry colname="c2">c/,
  ],
  ["|a|b|\n|-|-:|\n|1|2|\n\n: Sums", /summary="Sums".*<entry align="right">2<\/entry>.*<caption>Sums<\/caption>/],
] as const)("%j", async ([text, expected]) => {
  const { markup, said, found } = await imported({ "a.md": text, "a b.png": png() });
  expect([said, found]).toEqual([[], []]);
  expect(markup).toEqual(typeof expected === "string" ? expected : expect.stringMatching(expected));
});

test("links lead from file to file", async () => {
  const { markup } = await imported(
    { "a.md": "# One\n[deep](b.md#far-down) [all](b.md)", "b.md": "# Two\n## Far down\nx" },
    { top: "page" },
  );
  expect(markup).toContain(
    '<link document="m00002" target-id="section-00001">deep</link> <link document="m00002">all</link>',
  );
});

test("what cannot be carried over is listed with its line", async () => {
  const text =
    "ok\n\n![Lost](none.png) [x](javascript:alert(1))\n\n$\\nope$\nand ![Fake](fake.png)\n\n<script>x</script>\n\n+-----+\n| a   |\n+-----+\n\n[^u]: Unused";
  const { said, found, markup } = await imported({ "a.md": text, "fake.png": "<html>" });
  expect(said).toEqual(
    [
      /^3: .*none.png/,
      /^3: .*javascript/,
      /^5: .*nope/,
      /^6: fake.png is not a picture/,
      /^8: A <script>/,
      /^10: A table/,
      /^14: .*footnote "u"/,
    ].map((one) => expect.stringMatching(one)),
  );
  expect([found, markup]).toEqual([
    [],
    expect.stringMatching(/\[Lost\] x.*<code>\\nope<\/code> and \[Fake\].*\| a {3}\|/s),
  ]);
});

test("nesting that the parser would cut off is refused", async () => {
  await expect(imported({ "a.md": `ok\n\n${">".repeat(70)} lost` })).rejects.toMatchObject({
    diagnostics: [{ line: 3 }],
  });
});

test("Windows' encodings and line ends give the same words", async () => {
  const text = "# Café\r\n\r\nSmall “print”\r\n";
  const old = Buffer.from(text.replace("“", "\x93").replace("”", "\x94"), "latin1");
  for (const bytes of [Buffer.from(`\ufeff${text}`), Buffer.from(`\ufeff${text}`, "utf16le"), old]) {
    expect(await imported({ "a.md": bytes })).toMatchObject({
      contents: [{ A: ["Café"] }],
      markup: "<para>Small “print”</para>",
    });
  }
});

test("whatever is typed, the book passes the checks and keeps its words", async () => {
  const starts = [
    "",
    "",
    "# ",
    "## ",
    "### ",
    "# Chapter 1 ",
    "## 1.1 ",
    "- ",
    "  - ",
    "1. ",
    "> ",
    "Figure 1: ",
    "Table 1: ",
    "| ",
    "<div>",
    "<td>",
    "# Appendix ",
  ];
  const parts = [
    "*",
    "**",
    "`",
    "$x$",
    "$$y$$",
    "[^a]",
    "[l](#nowhere)",
    "![p](a.png)",
    "<b>",
    "</p>",
    "<br>",
    "|",
    "Figure 1",
    "<h2>",
    "<li>",
    "\n\n# Preface",
    "\n\n![q](a.png)\n\n",
    "\n\n#\n\n",
    "\n|-|-|\n",
    "<table><tr><td>",
    "&amp;",
  ];
  const line = fc.tuple(
    fc.constantFrom(...starts),
    fc.array(fc.constantFrom(...parts), { maxLength: 3 }),
    fc.constantFrom("\n", "\n\n"),
  );
  const property = fc.asyncProperty(fc.array(line, { minLength: 2, maxLength: 10 }), async (lines) => {
    const text = lines.map(([start, inner, end], index) => `${start}word${index}x ${inner.join(" ")}${end}`).join("");
    const { files, found } = await imported({ "a.md": `${text}\n\nEnd\n\n[^a]: Note`, "a.png": png() });
    const all = [...files.values()].join();
    expect(found.filter((one) => isError(one) || one.code === "grammar")).toEqual([]);
    expect(lines.map((_, index) => `word${index}x`).filter((word) => !all.includes(word))).toEqual([]);
  });
  await fc.assert(property, {
    seed: Number(process.env.PROPERTY_SEED ?? 1),
    numRuns: Number(process.env.PROPERTY_RUNS ?? 100),
  });
});
