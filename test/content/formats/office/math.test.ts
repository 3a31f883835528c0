import { expect, test } from "vitest";
import { formulaRuns } from "../../../../content/book/math/text.ts";
import { officeMath } from "../../../../content/formats/office/ooxml/math.ts";
import { NS, parseXml } from "../../../../content/xml/index.ts";

/** `[x]` is a token of the kind that its text suggests. */
function formula(markup) {
  const tokens = markup.replace(/\[(.[^\]]*)\]/g, (_, text) => {
    const name = /^\d/.test(text) ? "mn" : /^\p{L}/u.test(text) ? "mi" : "mo";
    return `<${name}>${text}</${name}>`;
  });
  return parseXml(`<math xmlns="${NS.mathml}">${tokens}</math>`);
}

function convert(markup) {
  return parseXml(`<all xmlns:m="m">${officeMath(formula(markup), () => "")}</all>`).child("oMath");
}

/** `name{properties}(part|part)`, with ∅ for a filled empty place. */
function sketch(element) {
  if (element.name === "r") return element.text().replace("\u200b", "∅");
  const properties = element.child(`${element.name}Pr`);
  const parts = element
    .elements()
    .filter((child) => child !== properties)
    .map(sketch);
  if (/^(oMath|e|num|den|sub|sup|deg|lim)$/.test(element.name)) return parts.join("");
  const values = properties?.findAll((e) => e.attr("{m}val") !== undefined).map((e) => `${e.name}=${e.attr("{m}val")}`);
  return `${element.name}${values ? `{${values.join(" ")}}` : ""}(${parts.join("|")})`;
}

test.each([
  ["<mfrac>[1]<msqrt>[x]</msqrt></mfrac>", "f(1|rad{degHide=1}(|x))"],
  ["<mroot>[x][3]</mroot>", "rad(3|x)"],
  ['<mfrac linethickness="0">[n][k]</mfrac>', "f{type=noBar}(n|k)"],
  ["<msubsup>[x][1][2]</msubsup>", "sSubSup(x|1|2)"],
  ["<msup>[a][2][b]</msup>", "sSup(a|2)b"],
  ["<msup><mrow/>[2]</msup>", "sSup(∅|2)"],
  ["[(][a][+][b]<msup>[)][2]</msup>", "sSup(d{begChr=( endChr=)}(a+b)|2)"],
  ["[(][0][,][1][]]", "d{begChr=( endChr=]}(0,1)"],
  ["<mrow>[|][x][|]</mrow>", "d{begChr=| endChr=|}(x)"],
  ['<mfenced open="{" close="}" separators=";">[a][b]</mfenced>', "d{begChr={ endChr=}}(a;b)"],
  ["<mstyle><munderover>[∑][i][n]</munderover></mstyle>[x][=][1]", "nary{chr=∑ limLoc=undOvr}(i|n|x)=1"],
  ["[∫][f][d][x][+][C]", "nary{chr=∫ limLoc=subSup subHide=1 supHide=1}(||fdx)+C"],
  ["<munder>[lim][n]</munder>", "limLow(lim|n)"],
  ["<mover>[x][–]</mover><mover>[p][^]</mover>", "bar{pos=top}(x)acc{chr=\u0302}(p)"],
  ["<munder>[x][⏟]</munder>", "groupChr{chr=⏟ pos=bot vertJc=top}(x)"],
  ["<mmultiscripts>[C]<mprescripts/>[6][14]</mmultiscripts>", "sPre(6|14|C)"],
  ['<menclose notation="box updiagonalstrike">[x]</menclose>', "borderBox{strikeBLTR=1}(x)"],
  ['[a]<mspace linebreak="newline"/>[b]', "eqArr(a|b)"],
  [
    '[{]<mtable columnalign="left"><mtr><mtd>[1]</mtd><mtd>[a]</mtd></mtr><mtr><mtd>[0]</mtd></mtr></mtable>',
    "d{begChr={ endChr=}(m{plcHide=1 count=1 mcJc=left count=1 mcJc=left}(mr(1|a)|mr(0|∅)))",
  ],
  ["<semantics>bare<annotation>again</annotation></semantics>", "bare"],
])("%s as an equation", (markup, expected) => {
  expect(sketch(convert(markup))).toBe(expected);
});

test("a run is upright, bold or literal as its token asks", () => {
  const runs = convert(
    '[=][x][+][sin]<mi mathvariant="bold">v</mi><mi mathvariant="double-struck">R</mi><mtext>if</mtext>[)]',
  ).elements();
  const looks = runs.map((run) =>
    run
      .child("rPr")
      ?.elements()
      .map((e) => e.attr("{m}val") ?? e.name)
      .join(" "),
  );
  expect(looks).toEqual(["lit p", undefined, "p", "lit p", "b", "double-struck p", "nor", "lit p"]);
});

test("a sign between blank tokens has no operands", () => {
  const runs = convert("<mo> </mo>[=]<mo>\u2062</mo>").elements();
  expect(runs.map((run) => [run.text(), !!run.child("rPr").child("lit")])).toEqual([["=", true]]);
});

test.each([
  ["<mfrac><mrow>[x][+][1]</mrow>[2]</mfrac>[=][y]", "(x+1)/2 = y"],
  ["<msqrt><msup>[x][2]</msup>[+][1]</msqrt>", "√(x^2+1)"],
  ["<mfrac>[1]<mrow>[2][a]</mrow></mfrac>", "1/(2a)"],
  ["<mfrac>[1][2]</mfrac>[x]", "(1/2)x"],
  ["[3]<mfrac>[1][2]</mfrac>", "3 1/2"],
  ["<msup><mfrac>[1][2]</mfrac>[n]</msup>", "(1/2)^n"],
  ["<mover>[x][¯]</mover>", "x\u0304"],
])("%s as text", (markup, expected) => {
  const runs = formulaRuns(formula(markup), {});
  expect(runs.map(({ text, marks }) => (marks.shift === "sup" ? `^${text}` : text)).join("")).toBe(expected);
});
