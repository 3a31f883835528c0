import { expect, test } from "vitest";
import { inVariant } from "../../../../content/book/math/alphabets.ts";
import { toMathmlCore } from "../../../../content/formats/site/math/index.ts";
import { innerXml, NS, parseXml } from "../../../../content/xml/index.ts";

const core = (markup) => innerXml(toMathmlCore(parseXml(`<math xmlns="${NS.mathml}">${markup}</math>`)));

test.each([
  ["bold", "Az1αΩ", "𝐀𝐳𝟏𝛂𝛀"],
  ["italic", "gh1", "𝑔ℎ1"],
  ["double-struck", "RA", "ℝ𝔸"],
  ["script", "LA", "ℒ𝒜"],
  ["fraktur", "Zg+", "ℨ𝔤+"],
])("%s letters come from Unicode", (variant, plain, styled) => expect(inVariant(plain, variant)).toBe(styled));

test("a variant is inherited, and words keep their letters", () => {
  expect(core('<mstyle mathvariant="bold"><mi>v</mi><mtext>año</mtext><mi mathvariant="normal">d</mi></mstyle>')).toBe(
    '<mstyle><mi>𝐯</mi><mtext class="bold">año</mtext><mi mathvariant="normal">d</mi></mstyle>',
  );
});

test("mfenced becomes brackets, which stretch only round something tall", () => {
  expect(core('<mfenced open="["><mi>a</mi><mi>b</mi></mfenced>')).toBe(
    '<mrow><mo stretchy="false">[</mo><mi>a</mi><mo>,</mo><mi>b</mi><mo stretchy="false">)</mo></mrow>',
  );
  expect(core("<mfenced><mfrac><mi>a</mi><mi>b</mi></mfrac></mfenced>")).toMatch(/^<mrow><mo>\(<\/mo><mfrac>/);
});

test.each([
  ['<menclose notation="box updiagonalstrike"><mi>x</mi></menclose>', '<mrow class="enclosed box updiagonalstrike">'],
  ["<menclose><mn>12</mn></menclose>", '<mrow class="enclosed longdiv">'],
  ['<menclose notation="radical"><mn>2</mn></menclose>', "<msqrt"],
  ["<mover><mi>x</mi><mo>–</mo></mover>", '<mover class="overbar">'],
  ["<msup><mi>f</mi><mo>'</mo></msup>", '<mrow><mi>f</mi><mo lspace="0.08em" rspace="0">′</mo></mrow>'],
  ["<mtext> if </mtext>", "<mtext>\u00a0if\u00a0</mtext>"],
  ["<mi>x</mi><mo>=</mo><mo>-</mo><mn>1</mn>", '<mo>=</mo><mo lspace="0" rspace="0">−</mo>'],
  ["<mi>sin</mi><mo>\u2061</mo><mi>x</mi>", '<mo rspace="0.17em">'],
  ['<mspace width="thickmathspace"/>', '<mspace width="0.278em"/>'],
  ['<mspace width="negativethinmathspace"/>', '<mspace style="margin-left:-0.167em"/>'],
  ['<mfrac bevelled="true"><mn>1</mn><mn>2</mn></mfrac>', '<mrow><mn>1</mn><mo lspace="0" rspace="0">/</mo><mn>2</mn>'],
  ['<mi>a</mi><mspace linebreak="newline"/><mi>b</mi>', '</mtr><mtr><mtd class="to-left"><mi>b</mi>'],
  [
    '<mtable columnalign="right left" columnlines="solid"><mtr><mtd/><mtd/><mtd/></mtr></mtable>',
    '<mtd class="to-right solid-right"/><mtd class="to-left solid-right"/><mtd class="to-left"/>',
  ],
])("%s", (markup, expected) => expect(core(markup)).toContain(expected));
