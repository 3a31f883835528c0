import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { withoutSymbolFont } from "../../../../content/assemble/cnxml/characters.ts";
import { HANDLERS } from "../../../../content/assemble/cnxml/handlers/index.ts";
import { NS, positionOf } from "../../../../content/xml/index.ts";
import { assetPath } from "../../../../support/assets.ts";
import { convert } from "./convert.ts";

const MARK = (id: string) => `<a href="#${id}" role="doc-noteref" epub:type="noteref">[footnote]</a>`;
const NOTE = (id: string, text: string) => `<aside role="doc-footnote" epub:type="footnote" id="${id}">${text}</aside>`;
const same = ([, cnxml = "", html]: string[]) => {
  const converted = convert(cnxml);
  expect(converted.html).toBe(html);
  expect(converted.diagnostics).toEqual([]);
};

describe("blocks", () => {
  test.for([
    [
      "sections count their depth, afresh in a box",
      "<section><title>A</title><section><name>B</name><note><section><title>C</title></section></note></section></section>",
      '<section data-depth="1"><h3 data-type="title">A</h3><section data-depth="2"><h4 data-type="title">B</h4><div data-type="note"><section data-depth="1"><h3 data-type="title">C</h3></section></div></section></section>',
    ],
    [
      "a note's label wins over its type",
      '<note type="tip"><label>Hint</label>a</note><note type="tip" class="x">b</note>',
      '<div data-type="note" data-has-label="true" data-label="Hint" data-element-type="tip">a</div><div data-type="note" data-element-type="tip" class="x" data-label="tip">b</div>',
    ],
    [
      "a rule",
      '<rule type="lemma"><title>T</title><statement>s</statement><proof>p</proof></rule>',
      '<div data-type="rule" data-element-type="lemma"><div data-type="title">T</div><div data-type="statement">s</div><div data-type="proof">p</div></div>',
    ],
    [
      "a paragraph is cut at its blocks",
      '<para id="p" class="c">a<list><item>b</item></list> <equation>c</equation>d</para>',
      '<p id="p" class="c">a</p><ul><li>b</li></ul><div data-type="equation">c</div><p>d</p>',
    ],
    [
      "a quote is a block unless it is in a paragraph",
      "<quote>a</quote><para><quote>b</quote></para>",
      "<blockquote>a</blockquote><p><q>b</q></p>",
    ],
    [
      "a figure's caption comes before its content",
      '<figure orient="vertical"><title>T</title><subfigure><code>x</code><caption>s</caption></subfigure><caption>c</caption></figure>',
      '<figure data-orient="vertical"><div data-type="title">T</div><figcaption>c</figcaption><figure><figcaption>s</figcaption><pre data-type="code">x</pre></figure></figure>',
    ],
    [
      "code with a title",
      '<code id="c" display="block" lang="c"><title>T</title>a  b</code><para><code>x</code></para>',
      '<div data-type="code" id="c"><div data-type="title">T</div><pre data-display="block" data-lang="c">a  b</pre></div><p><code data-type="code">x</code></p>',
    ],
    [
      "a numbered list with a title",
      '<list id="l" list-type="enumerated" number-style="lower-roman" start-value="4"><title>T</title><item><label>k</label>a</item></list>',
      '<div data-type="list" id="l"><div data-type="title">T</div><ol type="i" start="4"><li data-label="k">a</li></ol></div>',
    ],
    [
      "an inline list",
      '<para><list display="inline"><item>a</item></list></para>',
      '<p><span data-type="list" data-list-type="bulleted" data-display="inline"><span data-type="item">a</span></span></p>',
    ],
    [
      "a multiple-choice question in QML",
      `<exercise><q:item xmlns:q="${NS.qml}" type="single-response"><q:question>Q</q:question><q:answer id="a"><q:response>no</q:response></q:answer><q:answer id="b"><q:response>yes</q:response><q:feedback>Good</q:feedback></q:answer><q:key answer="b"/></q:item></exercise>`,
      '<div data-type="exercise"><div data-type="problem" data-element-type="single-response"><div data-type="question">Q</div><ol type="a"><li id="a"><div data-type="response">no</div></li><li id="b"><div data-type="response">yes</div></li></ol></div><div data-type="solution"><p>(b)</p><div data-type="feedback">(b) Good</div></div></div>',
    ],
  ])("%s", same);
});

describe("running text", () => {
  test.for([
    [
      "emphasis",
      '<emphasis>a</emphasis><emphasis effect="italics">b</emphasis><emphasis effect="smallcaps" class="k">c</emphasis>',
      '<strong>a</strong><em data-effect="italics">b</em><span data-type="emphasis" class="k smallcaps" data-effect="smallcaps">c</span>',
    ],
    [
      "line breaks and spaces",
      '<newline count="2"/><space count="3"/>',
      '<span data-type="newline" data-count="2"><br/><br/></span><span data-type="space" data-count="3">   </span>',
    ],
    [
      "a language",
      '<foreign xml:lang="la">ergo</foreign>',
      '<span data-type="foreign" xml:lang="la" lang="la">ergo</span>',
    ],
    [
      "links",
      '<link url="https://a.example/?x=1&amp;y" window="new">a</link><link target-id="t" class="k"/>',
      '<a href="https://a.example/?x=1&amp;y" target="_blank">a</a><a href="#t" class="k autogenerated-content">[link]</a>',
    ],
    ["a link that starts with www", '<link url="www.a.example">a</link>', '<a href="https://www.a.example">a</a>'],
    [
      "a term that leads to its definition, in both versions of CNXML",
      '<term target-id="d">a</term><term src="#d">b</term>',
      '<a href="#d" data-to-term="true"><span data-type="term">a</span></a><a href="#d" data-to-term="true"><span data-type="term">b</span></a>',
    ],
    [
      "a quotation's source",
      '<para><quote url="https://a.example/">a</quote></para>',
      '<p><q>a</q> <a href="https://a.example/">(source)</a></p>',
    ],
    ["control characters that were Windows-1252", "&#147;a&#148; &#150; &#128;", "“a” – €"],
    ["an attribute that HTML would run", '<span onclick="x()">a</span>', '<span data-onclick="x()">a</span>'],
  ])("%s", same);

  test("an address that would run a script is left out", () => {
    const { html, diagnostics } = convert('<link url=" Java&#10;Script:alert(1)">a</link>');
    expect(html).toBe("<a>a</a>");
    expect(diagnostics).toMatchObject([{ code: "unsafe-address", line: 9 }]);
  });

  test("an unknown element keeps its text, with a warning", () => {
    const { html, diagnostics } = convert("<para>a\n  <blink>b<sub>c</sub></blink></para>");
    expect(html).toBe("<p>a\n  b<sub>c</sub></p>");
    expect(diagnostics).toMatchObject([{ code: "unconverted-element", severity: "warning", line: 10, column: 3 }]);
  });

  test("the Symbol font's characters become real ones in a finished file", () => {
    const plain = Buffer.from("<p>ﬁne</p>");
    expect(withoutSymbolFont(plain)).toBe(plain);
    const mended = withoutSymbolFont(Buffer.from("<p>\uF061\uF03C\uF070\uF07E\uF0A3\uF0E5\uF0F2\uF0FE</p>"));
    expect(mended.toString()).toBe("<p>α&lt;π∼≤∑∫⎭</p>");
  });
});

describe("a footnote", () => {
  const note = '<footnote id="f">n</footnote>';
  const rows = "<tgroup><tbody><row><entry>c</entry></row></tbody></tgroup>";
  test.for([
    ["follows its paragraph", `<para>a${note}b</para>`, `<p>a${MARK("f")}b</p>${NOTE("f", "n")}`],
    ["ends its item", `<list><item>${note}a</item></list>`, `<ul><li>${MARK("f")}a${NOTE("f", "n")}</li></ul>`],
    [
      "follows a note's title",
      `<note><title>T${note}</title>a</note>`,
      `<div data-type="note"><div data-type="title">T${MARK("f")}</div>${NOTE("f", "n")}a</div>`,
    ],
    [
      "of a caption follows the table",
      `<table>${rows}<caption>c${note}</caption></table>`,
      `<table><caption>c${MARK("f")}</caption><tbody><tr><td>c</td></tr></tbody></table>${NOTE("f", "n")}`,
    ],
    [
      "has lines in place of paragraphs, and gets an id",
      "<para><footnote><para>a</para><para>b</para></footnote></para>",
      `<p>${MARK("unnamed-footnote_1")}</p>${NOTE("unnamed-footnote_1", "a<br/>b<br/>")}`,
    ],
  ])("%s", same);
});

describe("a table", () => {
  const COLUMNS = '<colspec colname="a"/><colspec colname="b"/><colspec colname="c"/>';
  const table = (parts: string) => `<table><tgroup cols="3">${COLUMNS}${parts}</tgroup></table>`;
  const part = (name: string, ...rows: string[]) => `<${name}><row>${rows.join("</row><row>")}</row></${name}>`;
  test.for([
    [
      "has head, body and foot in that order",
      table(part("thead", "<entry>h</entry>") + part("tfoot", "<entry>f</entry>") + part("tbody", "<entry>b</entry>")),
      "<table><thead><tr><th>h</th></tr></thead><tbody><tr><td>b</td></tr></tbody><tfoot><tr><td>f</td></tr></tfoot></table>",
    ],
    [
      "has spans by columns, by a spanspec and by rows",
      table(
        `<spanspec spanname="s" namest="b" nameend="c"/>${part("tbody", '<entry morerows="1">1</entry><entry spanname="s">2</entry>', '<entry namest="b" nameend="c">3</entry>')}`,
      ),
      '<table><tbody><tr><td rowspan="2">1</td><td colspan="2">2</td></tr><tr><td colspan="2">3</td></tr></tbody></table>',
    ],
    [
      "fills the columns that a row skips, but not those that are taken",
      table(part("tbody", '<entry morerows="1">1</entry><entry colname="c">2</entry>', '<entry colname="c">3</entry>')),
      '<table><tbody><tr><td rowspan="2">1</td><td></td><td>2</td></tr><tr><td></td><td>3</td></tr></tbody></table>',
    ],
    [
      "may hold another",
      table(part("tbody", `<entrytbl cols="1">${part("tbody", "<entry>x</entry>")}</entrytbl>`)),
      '<table><tbody><tr><td><table class="unnumbered"><tbody><tr><td>x</td></tr></tbody></table></td></tr></tbody></table>',
    ],
    [
      "of two groups has one head",
      `<table>${`<tgroup>${part("thead", "<entry>h</entry>")}</tgroup>`.repeat(2)}</table>`,
      "<table><thead><tr><th>h</th></tr></thead><tbody><tr><th>h</th></tr></tbody></table>",
    ],
    [
      "says the widths of all columns, if of any",
      '<table><tgroup cols="2"><colspec colnum="2" colwidth="3*"/></tgroup></table>',
      '<table><colgroup><col/><col data-width="3*"/></colgroup></table>',
    ],
  ])("%s", same);
});

describe("media", () => {
  const inMedia = (object: string) => convert(`<media alt="A &amp; B">${object}</media>`).html;
  test.for([
    [
      '<image src="a.png" mime-type="image/png" width="9"/>',
      '<img src="a.png" alt="A &amp; B" data-media-type="image/png" width="9"/>',
    ],
    [
      '<image src="a.png" thumbnail="b.png"/>',
      '<a href="a.png" data-type="image"><img src="b.png" alt="A &amp; B"/></a>',
    ],
    ['<image src="a.eps" for="pdf"/>', '<span data-type="image" data-print="true" data-src="a.eps"></span>'],
    ['<video src="a.mp4" loop="false"/>', '<video controls="controls"><source src="a.mp4"/></video>'],
    ['<download src="../resources/1" download="a.doc"/>', 'data-type="download" download="a.doc">a.doc</a>'],
    ['<iframe src="https://a.example/" height="9"/>', '<iframe src="https://a.example/" height="9"></iframe></div>'],
    [
      '<flash src="a.swf"><param name="n" value="v"/></flash>',
      '<param name="n" value="v"/><embed src="a.swf"/></object>',
    ],
    ['<java-applet code="A.class"/>', '<param name="code" value="A.class"/>'],
    ['<labview src="a.vi" viname="v"/>', '<param name="lvfppviname" value="v"/>'],
  ])("%s", ([object = "", html = ""]) => expect(inMedia(object)).toContain(html));
});

test("an embedded exercise takes the place of the exercise round it, and says what that costs", () => {
  const link = '<problem><para><link url="#exercise/x"/>.</para></problem>';
  expect(convert(`<exercise id="e">${link}</exercise>`)).toMatchObject({
    html: expect.stringMatching(/^<a [^>]*data-exercise-search-string="x"[^>]* id="e">\[link]<\/a>$/),
    diagnostics: [],
  });
  const { diagnostics } = convert(`<exercise>${link}<solution><para>Four</para></solution></exercise>`);
  expect(diagnostics).toMatchObject([{ code: "replaced-exercise-content", message: expect.stringContaining("Four") }]);
});

test("elements know their place in the CNXML", () => {
  const { element } = convert("<para>a\n <term>b</term> <m:math><m:mi>x</m:mi></m:math></para>");
  const places = element
    .findAll(() => true)
    .map((inner) => [inner.name, positionOf(inner)?.line, positionOf(inner)?.column]);
  expect(places).toEqual([
    ["p", 9, 1],
    ["span", 10, 2],
    ["math", 10, 17],
    ["mi", 10, 17],
  ]);
});

test("every element of the CNXML grammar has a handler, or is read by its parent's", () => {
  const folder = assetPath("schemas/grammars/cnxml");
  const grammar = readdirSync(folder)
    .filter((file) => !file.startsWith("bib"))
    .map((file) => readFileSync(`${folder}/${file}`, "utf8"));
  const names = [...grammar.join().matchAll(/<element name="([\w-]+)"/g)].map(([, name = ""]) => name);
  expect(names).toContain("para");
  const readByParent = ["document", "tgroup", "thead", "tbody", "tfoot", "row", "entry", "entrytbl", "link-group"];
  expect(names.filter((name) => !HANDLERS.get(NS.cnxml)?.has(name) && !readByParent.includes(name))).toEqual([]);
});
