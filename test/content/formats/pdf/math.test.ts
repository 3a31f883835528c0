import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { formulaText } from "../../../../content/book/math/index.ts";
import { Glyphs } from "../../../../content/formats/pdf/glyphs.ts";
import { parseXml } from "../../../../content/xml/index.ts";
import { lostFrom, substanceOf } from "../../../support/fidelity.ts";
import { FIRST, math, page, sourceOf, typeset } from "./samples.ts";

const [x, two] = ["<mi>x</mi>", "<mn>2</mn>"];
const half = "<mfrac><mn>1</mn><mn>2</mn></mfrac>";

test.for([
  [`<mfrac><mrow>${x}<mo>-</mo><mn>1</mn></mrow><msqrt>${two}</msqrt></mfrac>`, "(x−1)/(√2)"],
  [`<munderover><mo>∑</mo><mrow><mi>i</mi><mo>=</mo><mn>1</mn></mrow><mi>n</mi></munderover>${x}`, "∑_(i=1)ⁿ x"],
  [`<msup><mi>f</mi><mo>′</mo></msup><mfenced>${x}${two}</mfenced>`, "f′(x, 2)"],
  [`<mover>${x}<mo>¯</mo></mover>`, "x\u0304"],
  [`<semantics>${x}<annotation-xml>${two}</annotation-xml></semantics>`, "x"],
])("a formula is read as one line: %#", ([content, reading]) => {
  expect(formulaText(parseXml(math(content)))).toBe(reading);
});

test("formulas are text with alt text, in the alphabet that they ask for", async (context) => {
  const formulas = [
    math(`${x}<mo>-</mo>${two}`, 'alttext="x less two"'),
    math('<mstyle mathvariant="bold"><mtext>v</mtext></mstyle><mi mathvariant="normal">d</mi>', 'alttext="\\vec{v}"'),
    math('<mi mathvariant="double-struck">R</mi><mi>sin</mi><mi>θ</mi><mtext mathvariant="bold">żółw</mtext>'),
    math(`<mfenced open="[" close=")" separators=";">${x}${two}</mfenced><mphantom><mi>q</mi></mphantom>`),
    math(`bare<msup>${x}${two}<mn>3</mn></msup>`),
  ];
  const { pdf } = await typeset(context, formulas.map((formula) => `<p>${formula}</p>`).join(""));
  expect((await pdf.tagged()).formulas).toEqual(["𝑥−2", "𝐯d", "ℝsin𝜃żółw", "[𝑥;2)", "bare𝑥23"]);
  expect(pdf.alts("Formula")).toEqual(["R sin θ żółw", "[x;2)", "bare x²3", "vd", "x less two"]);
  expect(pdf.run("pdfimages", "-list").trim().split("\n")).toHaveLength(2);
});

test("scripts, limits, fractions and tables stand where they belong", async (context) => {
  const word = (text: string) => `<mtext>${text}</mtext>`;
  const row = (left: string, right: string) =>
    `<mtr><mtd columnalign="right">${word(left)}</mtd><mtd columnalign="left">${word(right)}</mtd></mtr>`;
  const formulas = [
    `<msubsup>${word("base")}${word("sub")}${word("sup")}</msubsup>`,
    `<munderover>${word("middle")}${word("under")}${word("over")}</munderover>`,
    `<mfrac>${word("above")}${word("below")}</mfrac>`,
    `<mmultiscripts>${word("atom")}<mprescripts/>${word("charge")}${word("mass")}</mmultiscripts>`,
    `<mtable>${row("aa", "bbbbbb")}${row("cccccc", "dd")}</mtable>`,
  ];
  const { pdf } = await typeset(context, formulas.map((formula) => math(formula, 'display="block"')).join(""));
  const at = Object.fromEntries(pdf.words().map((each) => [each.word, each]));
  const middle = (text: string) => at[text].top + at[text].bottom;
  for (const column of ["sup base sub", "over middle under", "above below", "mass atom charge"]) {
    const words = column.split(" ");
    expect(words.toSorted((a, b) => middle(a) - middle(b))).toEqual(words);
  }
  expect(at.mass.left).toBeLessThan(at.atom.left);
  expect(at.aa.right).toBeCloseTo(at.cccccc.right, 0);
  expect(at.dd.left).toBeCloseTo(at.bbbbbb.left, 0);
});

test("a formula that is wider than the line is broken or made smaller", async (context) => {
  const sum = `<mn>1234</mn><mo>+</mo>`.repeat(30);
  const table = `<mtable><mtr><mtd>${sum}</mtd></mtr></mtable>`;
  const formulas = [sum, table].flatMap((content) => [math(content), math(content, 'display="block"')]);
  const { pdf } = await typeset(context, formulas.map((formula) => `<p>${formula}</p>`).join(""));
  const words = pdf.words().filter(({ page }) => page === FIRST);
  expect(Math.min(...words.map(({ left }) => left))).toBeGreaterThan(80);
  expect(Math.max(...words.map(({ right }) => right))).toBeLessThan(612 - 65);
  expect((await pdf.tagged()).formulas.map((text) => text.match(/1234/g).length)).toEqual([30, 30, 30, 30]);
});

test("any MathML, well formed or not, is set with all its letters and digits", async (context) => {
  const marks = [..."()[]{}|‖⟨⟩+-=,;&#$\\\"'^_/→∑∫¯⏟"].map((mark) => `<mo>${mark.replace("&", "&amp;")}</mo>`);
  const leaves = [
    x,
    two,
    half,
    "<mi>sin</mi>",
    "<mtext> if </mtext>",
    "<mrow/>",
    "<none/>",
    "<mprescripts/>",
    ...marks,
  ];
  const spaces = ['<mspace width="-1em"/>', '<mspace linebreak="newline"/>', "<mtext>\u00a0</mtext>"];
  const parents = `mrow|mfrac|mfrac linethickness="0"|mfrac bevelled="true"|msqrt|mroot|msub|msup|msubsup|munder|mover
    |munderover|mmultiscripts|mtable|mtable frame="solid" rowlines="solid" columnlines="solid"|mtr|mlabeledtr|mtd
    |mfenced|mpadded|merror|menclose|menclose notation="circle horizontalstrike left"|mstyle scriptlevel="+1"
    |mstyle mathvariant="bold-fraktur" mathcolor="red" mathsize="140%"|unheard`.split(/\s*\|/);
  const { node } = fc.letrec((tie) => ({
    node: fc.oneof({ maxDepth: 3 }, fc.constantFrom(...leaves, ...spaces), tie("parent"), tie("parent")),
    parent: fc
      .tuple(fc.constantFrom(...parents), fc.array(tie("node"), { maxLength: 4 }))
      .map(([tag, children]) => `<${tag}>${children.join("")}</${tag.split(" ")[0]}>`),
  }));
  const samples = fc.sample(fc.array(node, { maxLength: 3 }), { seed: 2, numRuns: 250 });
  const content = samples
    .map((nodes, at) => `<p>${math(nodes.join(""), at % 2 ? 'display="block"' : "")}</p>`)
    .join("");
  const { pdf, diagnostics } = await typeset(context, content);
  expect(diagnostics).toMatchObject([{ code: "not-shown", message: expect.stringContaining("<unheard>") }]);
  expect(lostFrom(substanceOf(sourceOf(content).root), { ...(await pdf.tagged()), pictures: [] }).formulas).toEqual([]);
});

test("a letter that the math font puts together from two glyphs is printed", async (context) => {
  const { pdf, diagnostics } = await typeset(
    context,
    `<p>${math('<mi>ǵ</mi><mo>ἀ</mo><mi mathvariant="script">Ǎ</mi>')}</p>`,
  );
  expect([pdf.pages()[FIRST - 1].normalize().replace(/\s/g, ""), diagnostics]).toEqual([
    expect.stringContaining("ǵἀǍ"),
    [],
  ]);
});

test("a formula that the typesetter fails at becomes text, and its line is named", async (context) => {
  // Without the care that such a letter gets, Typst does fail at it.
  const care = vi.spyOn(Glyphs.prototype, "inMathFont").mockReturnValue(true);
  context.onTestFinished(() => care.mockRestore());
  const { pdf, diagnostics } = await typeset(
    context,
    `<p>${math(half)}</p>\n<p>${math("<mi>ǵ</mi><mn>4711</mn>")}</p>`,
  );
  expect(diagnostics).toMatchObject([{ code: "pdf-formula-as-text", line: 2 }]);
  expect(pdf.pages().join()).toContain("4711");
});

const numbers = Array.from({ length: 90 }, (_, at) => `${7000 + at}`);
const rows = `<mtable columnalign="right left">${numbers.map((number, at) => `<mtr><mtd><mtext>${"a".repeat(1 + at / 10)}</mtext></mtd><mtd><mn>${number}</mn></mtd></mtr>`).join("")}</mtable>`;

test.for([
  ["a derivation", rows],
  ["a matrix", `<mi>M</mi><mo>=</mo><mfenced>${rows}</mfenced>`],
  ["broken lines", numbers.map((number) => `<mn>${number}</mn>`).join('<mspace linebreak="newline"/>')],
  ["a fraction", `<mfrac>${rows}<mn>2</mn></mfrac>`],
])("%s that is higher than the page stays on the paper", async ([kind, formula], context) => {
  const { pdf, diagnostics } = await typeset(context, `<div data-type="note"><p>Working: ${math(formula)}</p></div>`);
  const shown = pdf.words().filter(({ word, top, bottom }) => /70\d\d$/.test(word) && top > 70 && bottom < 730);
  expect(shown.map(({ word }) => word.slice(-4)).sort()).toEqual(numbers);
  expect(diagnostics.map(({ code }) => code)).toEqual(kind === "a fraction" ? ["pdf-formula-too-high"] : []);
  if (kind === "a derivation")
    expect(new Set(shown.filter(({ page }) => page === FIRST).map(({ right }) => Math.round(right))).size).toBe(1);
});

test("bookmarks say what a title's formula means, and the contents show it", async (context) => {
  const { pdf } = await typeset(context, page("spin", `Spin ${math(half)}`, "<h3>To 10<sup>3</sup></h3>"));
  expect(pdf.bookmarks()).toEqual(expect.arrayContaining(["Spin 1/2", "To 10³"]));
  expect(pdf.pages().join()).not.toContain("1/2");
});
