import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { assetPath } from "../../../../support/assets.ts";
import { png } from "../../../support/books.ts";
import { named, Unpacked } from "../../../support/packages.ts";
import { Steps } from "../../../support/steps.ts";
import { docx, imported, p, run } from "./support.ts";

const style = (name: string) => `<w:pStyle w:val="${name}"/>`;
const field = (code: string, result: string) =>
  `<w:r><w:fldChar w:fldCharType="begin"/></w:r><w:r><w:instrText>${code}</w:instrText></w:r><w:r><w:fldChar w:fldCharType="separate"/></w:r>${run(result)}<w:r><w:fldChar w:fldCharType="end"/></w:r>`;
const PICTURE = '<w:r><w:drawing><a:docPr descr="Grey"/><a:blip r:embed="image1.png"/></w:drawing></w:r>';
const read = (body: string[], parts = {}) => imported({ "a.docx": docx(body, parts, { "image1.png": png() }) });

test("a manuscript as people type it gets headings, lists, figures and links", async () => {
  const bold = (text: string, size = 24) => p(run(text, `<w:b/><w:sz w:val="${size}"/>`));
  const { contents, markup, said, found } = await read([
    bold("Tides", 32),
    bold("The Moon"),
    p(run("See Fig") + run("ure 3.")),
    p(PICTURE),
    p("Figure 3 – High water"),
    p("1) first"),
    p("2) second"),
    bold("The Sun"),
    p("3. is no list alone"),
  ]);
  expect([contents, said.length, found]).toEqual([[{ Tides: ["The Moon", "The Sun"] }], 3, []]);
  expect(markup).toMatch(
    /^<para>See <link target-id="figure-00001"\/>\.<\/para><figure>.*alt="Grey".*<caption>High water<\/caption><\/figure><list [^>]*><item>first<\/item><item>second<\/item><\/list>\n<para>3\. is no/,
  );
});

test("styles in any language, cross-references and Word's lists", async () => {
  const styles =
    '<w:style w:styleId="berschrift1"><w:name w:val="heading 1"/></w:style><w:style w:styleId="B"><w:name w:val="caption"/></w:style>';
  const levels = ["decimal", "lowerLetter"].map(
    (format, level) => `<w:lvl w:ilvl="${level}"><w:start w:val="1"/><w:numFmt w:val="${format}"/></w:lvl>`,
  );
  const numbering = `<w:abstractNum w:abstractNumId="0">${levels.join("")}</w:abstractNum><w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>`;
  const item = (text: string, level = 0) =>
    p(text, `<w:numPr><w:ilvl w:val="${level}"/><w:numId w:val="1"/></w:numPr>`);
  const { markup, said } = await read(
    [
      p(field('TOC \\o "1-3"', "Eins 1")),
      p("Eins", style("berschrift1")),
      p(`${field("REF _Ref1 \\h", "Abbildung 7")}${run(" and ")}${field('HYPERLINK "https://a.example/"', "this")}`),
      item("a"),
      item("b", 1),
      p("between"),
      item("c"),
      p("Zwei", style("berschrift1")),
      p(PICTURE),
      p(
        `<w:bookmarkStart w:name="_Ref1"/>${run("Abbildung ")}${field("SEQ Abbildung", "7")}${run(": Grau")}`,
        style("B"),
      ),
    ],
    { styles, numbering },
  );
  expect(said).toEqual([expect.stringMatching(/^Paragraph 1: Word's table of contents/)]);
  expect(markup).toContain(
    '<link document="m00002" target-id="figure-00001"/> and <link url="https://a.example/">this</link>',
  );
  expect(markup).toMatch(
    /<item>a<list [^>]*lower-alpha"><item>b<\/item>.*between<\/para><list [^>]*start-value="2"><item>c.*<caption>Grau</s,
  );
});

test("merged cells", async () => {
  const cell = (text: string, properties = "") => `<w:tc><w:tcPr>${properties}</w:tcPr>${p(text)}</w:tc>`;
  const rows = [
    `<w:trPr><w:tblHeader/></w:trPr>${cell("h", '<w:gridSpan w:val="2"/>')}`,
    cell("a", '<w:vMerge w:val="restart"/>') + cell("b"),
    cell("", "<w:vMerge/>") + cell("c"),
  ];
  const { markup, found } = await read([
    p("Table 1. Sums"),
    `<w:tbl>${rows.map((row) => `<w:tr>${row}</w:tr>`).join("")}</w:tbl>`,
  ]);
  expect([markup, found]).toEqual([
    expect.stringMatching(
      /<thead><row><entry namest="c1" nameend="c2">h.*morerows="1">a.*<row><entry colname="c2">c.*<caption>Sums/,
    ),
    [],
  ]);
});

test("a number beside a formula makes a numbered equation, which a typed reference follows", async () => {
  const cells = [p("<m:oMath><m:r><m:t>x</m:t></m:r></m:oMath>"), p("(3.17)")].map((cell) => `<w:tc>${cell}</w:tc>`);
  expect((await read([`<w:tbl><w:tr>${cells.join("")}</w:tr></w:tbl>`, p("By Eq. (3.17).")])).markup).toBe(
    '<equation><math display="block"><mi>x</mi></math></equation><para>By <link target-id="equation-00001"/>.</para>',
  );
});

test("tracked changes are taken as accepted, and what is lost is listed with its place", async () => {
  const { markup, said } = await read([
    p("Untouched"),
    p(
      `${run("Kept ")}<w:del><w:r><w:delText>old </w:delText></w:r></w:del><w:ins>${run("new ")}</w:ins>`,
      "<w:rPr><w:del/></w:rPr>",
    ),
    p(`${run("joined")}${run("secret", "<w:vanish/>")}<w:r><w:sym w:font="Symbol" w:char="F061"/></w:r>`),
    p("<w:r><w:drawing><a:chart/></w:drawing></w:r>"),
  ]);
  expect(markup).toBe("<para>Untouched</para><para>Kept new joinedα</para>");
  expect(said).toEqual(
    [/^Paragraph 2: Tracked changes .* 3 in all/, /^Paragraph 3: .*"secret"/, /^Paragraph 4: A chart is left out/].map(
      (one) => expect.stringMatching(one),
    ),
  );
});

const r = (text: string) => `<m:r><m:t>${text}</m:t></m:r>`;
test.for([
  [
    `<m:f><m:num>${r("2x")}</m:num><m:den>${r("3.5")}</m:den></m:f>`,
    "<mfrac><mrow><mn>2</mn><mi>x</mi></mrow><mn>3.5</mn></mfrac>",
  ],
  [
    `<m:nary><m:naryPr><m:chr m:val="∑"/></m:naryPr><m:sub>${r("i")}</m:sub><m:sup/><m:e>${r("a")}</m:e></m:nary>`,
    "<mrow><munder><mo>∑</mo><mi>i</mi></munder><mi>a</mi></mrow>",
  ],
  [`<m:rad><m:deg>${r("3")}</m:deg><m:e>${r("x")}</m:e></m:rad>`, "<mroot><mi>x</mi><mn>3</mn></mroot>"],
  [
    `<m:d><m:dPr><m:begChr m:val="{"/><m:endChr m:val=""/></m:dPr><m:e><m:eqArr><m:e>${r("a&amp;=1")}</m:e></m:eqArr></m:e></m:d>`,
    '<mrow><mo>{</mo><mtable columnalign="right left"><mtr><mtd><mi>a</mi></mtd><mtd><mo>=</mo><mn>1</mn></mtd></mtr></mtable></mrow>',
  ],
  [`<m:acc><m:e>${r("p")}</m:e></m:acc>`, '<mover accent="true"><mi>p</mi><mo>^</mo></mover>'],
])("the formula %s", async ([omml, mathml]) => {
  expect(await read([p(`${run("So ")}<m:oMath>${omml}</m:oMath>`)])).toMatchObject({
    markup: `<para>So <math>${mathml}</math></para>`,
    found: [],
  });
});

test("Nisaba's own Word files come back with all their words, formulas, tables and pictures", async () => {
  const output = await new Steps(assetPath("examples/how-far")).run("docx");
  const files = output.list().map((file) => [file.split("/")[1], output.read(file)] as const);
  const back = await imported(Object.fromEntries(files));
  const written = files.flatMap(([, bytes]) =>
    ["document", "footnotes"].map((part) => new Unpacked(bytes).xml(`word/${part}.xml`)),
  );
  const all = (roots, name: string) => roots.flatMap((root) => root.findAll(named(name)));
  const counts = [
    all(written, "oMath"),
    all(written, "blip"),
    all(written, "tbl").filter((table) => table.elements("tr").length > 1),
  ].map(({ length }) => length);
  expect(Math.min(...counts)).toBeGreaterThan(0);
  expect(["math", "image", "table"].map((name) => all(back.pages, name).length)).toEqual(counts);
  const text = [...back.files.values()].join().replace(/<[^>]*>/g, "");
  const words = all(written, "t").flatMap((one) => one.text().match(/\p{L}{3,}/gu) ?? []);
  expect(
    words.filter((word) => !text.includes(word) && !/^(Figure|Table|Chapter|Appendix|Equation)$/.test(word)),
  ).toEqual([]);
  expect(back.found).toEqual([]);
});

test("a damaged or oversized file is refused", async () => {
  const whole = Buffer.from(docx([p("x")]));
  const bomb = Buffer.from(zipSync({ "word/document.xml": new Uint8Array(200_000) }, { level: 0 }));
  bomb.writeUInt32LE(101 * 2 ** 20, bomb.indexOf("PK\x01\x02", 0, "latin1") + 24);
  const cases = [
    [whole.subarray(0, 100), "damaged"],
    [bomb, "larger than 100 MB"],
    [zipSync({ a: new Uint8Array(1) }), "no Word document"],
    [Buffer.from("d0cf11e0", "hex"), "old .doc file"],
    [docx(["<w:p>"]), "damaged: word/document.xml"],
  ] as const;
  for (const [bytes, reason] of cases) await expect(imported({ "a.docx": bytes })).rejects.toThrow(reason);
});
