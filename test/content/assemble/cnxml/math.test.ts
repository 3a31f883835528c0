import { describe, expect, test } from "vitest";
import { NS } from "../../../../content/xml/index.ts";
import { convert, markupOf } from "./convert.ts";

const mathOf = (content: string) =>
  convert(`<para><math xmlns="${NS.mathml}">${content}</math></para>`).element.find(({ name }) => name === "math");

test("a formula is displayed in an equation, and inline elsewhere", () => {
  const math = "<m:math>\n <m:mi>x</m:mi>\n</m:math>";
  expect(convert(`<equation>${math}</equation>${math}`).html).toBe(
    '<div data-type="equation"><math display="block"><mi>x</mi></math></div><math display="inline"><mi>x</mi></math>',
  );
});

describe("malformed MathML is repaired", () => {
  test.for([
    ["<msup><mi>x</mi><mn>2</mn><mi>y</mi></msup>", "<mrow><msup><mi>x</mi><mn>2</mn></msup><mi>y</mi></mrow>"],
    ["<mfrac><mn>1</mn></mfrac>", "<mfrac><mn>1</mn><mrow/></mfrac>"],
    ["x<mo>+</mo> 2.5 <mo>=</mo>the sum", "<mi>x</mi><mo>+</mo><mn>2.5</mn><mo>=</mo><mtext>the sum</mtext>"],
    ["2x+1", "<mrow><mn>2</mn><mi>x</mi><mo>+</mo><mn>1</mn></mrow>"],
    ["<msub>x<mn>1</mn></msub>", "<msub><mi>x</mi><mn>1</mn></msub>"],
    ["<mi>a<msup><mi>b</mi><mn>2</mn></msup></mi>", "<mrow><mi>a</mi><msup><mi>b</mi><mn>2</mn></msup></mrow>"],
    [
      "<mtable><mi>a</mi><mtr><mi>b</mi></mtr></mtable>",
      "<mtable><mtr><mtd><mi>a</mi></mtd></mtr><mtr><mtd><mi>b</mi></mtd></mtr></mtable>",
    ],
    ["<mtr><mtd><mi>a</mi></mtd></mtr>", "<mtable><mtr><mtd><mi>a</mi></mtd></mtr></mtable>"],
    [
      "<semantics><mi>a</mi><mi>b</mi><annotation>ab</annotation></semantics>",
      "<semantics><mrow><mi>a</mi><mi>b</mi></mrow><annotation>ab</annotation></semantics>",
    ],
    ["<mfoo><mi>a</mi></mfoo>", "<mrow><mi>a</mi></mrow>"],
    ["<mi>&#xF061;</mi>", "<mi>α</mi>"],
    ['<mi onclick="x()" href="javascript:x()" mathvariant="bold">a</mi>', '<mi mathvariant="bold">a</mi>'],
    [
      `<semantics><mi>a</mi><annotation-xml><script xmlns="${NS.xhtml}">x()</script></annotation-xml></semantics>`,
      "<semantics><mi>a</mi><annotation-xml/></semantics>",
    ],
  ])("%s", ([written = "", repaired]) => expect(markupOf(mathOf(written))).toBe(repaired));
});

describe("Content MathML", () => {
  const [a, b, c, x] = ["a", "b", "c", "x"].map((name) => `<ci>${name}</ci>`) as [string, string, string, string];
  const apply = (operator: string, ...parts: string[]) => `<apply><${operator}/>${parts.join("")}</apply>`;
  const limits = "<lowlimit><cn>0</cn></lowlimit><uplimit><infinity/></uplimit>";

  /** The presentation on one line: scripts, fractions and roots by their names. */
  const linear = (content: string) =>
    markupOf(mathOf(content)?.child("semantics")?.child("mrow"))
      .replace(/<\/?m(?:row|[ino]|text|td)(?: [^>]*)?\/?>|\u2062/g, "")
      .replace(/<m(\w+)[^>]*>/g, "$1{")
      .replace(/<\/\w+>/g, "}");

  test.for([
    [apply("times", apply("plus", a, b), c), "(a+b)c"],
    [apply("minus", a, apply("minus", b, c)), "a−(b−c)"],
    [apply("minus", apply("minus", a, b), c), "a−b−c"],
    [apply("times", "<cn>2</cn>", "<cn>3</cn>"), "2×3"],
    [apply("times", a, apply("minus", b)), "a(−b)"],
    [apply("power", apply("divide", a, b), c), "sup{(frac{ab})c}"],
    [apply("power", "<cn>-1</cn>", c), "sup{(-1)c}"],
    [apply("root", "<degree><cn>3</cn></degree>", x), "root{x3}"],
    [apply("leq", apply("abs", x), apply("root", a)), "|x|≤sqrt{a}"],
    [apply("log", "<logbase><cn>2</cn></logbase>", x), "sub{log2}fenced{x}"],
    [apply("sum", `<bvar>${x}</bvar>`, limits, apply("plus", x, a)), "underover{∑x=0∞}(x+a)"],
    [apply("int", `<bvar>${x}</bvar>`, limits, x), "subsup{∫0∞}xdx"],
    [apply("limit", `<bvar>${x}</bvar><lowlimit><cn>0</cn></lowlimit>`, x), "under{limx→0}x"],
    [apply("diff", `<bvar>${x}<degree><cn>2</cn></degree></bvar>`, a), "frac{sup{d2}dsup{x2}}a"],
    [`<matrix><matrixrow>${a}${b}</matrixrow></matrix>`, "(table{tr{ab}})"],
    [`<interval closure="open-closed">${a}${b}</interval>`, "(a,b]"],
    [`<set><bvar>${x}</bvar><condition>${apply("in", x, "<reals/>")}</condition></set>`, "{x|x∈ℝ}"],
    ['<cn type="rational">1<sep/>2</cn>', "frac{12}"],
    [`<apply><ci><msub><mi>f</mi><mn>1</mn></msub></ci>${x}</apply>`, "sub{f1}fenced{x}"],
    ["<reln><neq/></reln>", "≠"],
  ])("%s", ([content = "", shown]) => expect(linear(content)).toBe(shown));

  test("is kept as an annotation", () => {
    const annotation = mathOf(apply("plus", a, b))?.find(({ name }) => name === "annotation-xml");
    expect(markupOf(annotation)).toBe(apply("plus", a, b));
  });
});
