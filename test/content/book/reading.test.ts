import { expect, test } from "vitest";
import { askedWidths, byDirection, gridOf, plainText } from "../../../content/book/index.ts";
import { tidyFormula } from "../../../content/book/math/index.ts";
import { withPlainCss } from "../../../content/book/svg.ts";
import { directionOfLanguage } from "../../../content/languages/index.ts";
import { h, parseFragment, parseXml } from "../../../content/xml/index.ts";
import { math } from "../formats/awkward-book.ts";

test.each([
  [`Spin ${math("<mfrac>[1][2]</mfrac>")}`, "Spin 1/2", "Spin 12"],
  [`Why ${math("<msqrt>[7]</msqrt>")}`, "Why √7", "Why 7"],
  [math("<msup>[10][3]</msup><msub>[x][max]</msub>"), "10³x_(max)", "103xmax"],
  [math("<mlongdiv>[4][23][92]</mlongdiv>"), "23; 4)92", "42392"],
  ["10<sup>-3</sup> of H<sub>2</sub>O", "10⁻³ of H₂O", "10-3 of H2O"],
  ["The 1<sup>st</sup> AP<sup>®</sup> e<sup>x</sup>", "The 1st AP® e^x", "The 1st AP® ex"],
])("a title keeps its meaning as plain text, and its characters in an address: %#", (markup, text, literal) => {
  const title = h("h1", {}, parseFragment(markup));
  expect([plainText(title), plainText(title, { literal: true })]).toEqual([text, literal]);
});

/** A line of "_" stands for a space as wide as a digit, and brackets for what is underlined. */
function rowsOf(markup) {
  const draw = (element) => {
    const inner = element.elements().map(draw);
    if (element.name === "mover") return `${inner[0]}^${inner[1]}`;
    const text = inner.join("") || element.text().replace(/[\u2007\u2008]/g, "_");
    return element.name === "menclose"
      ? ({ bottom: `[${text}]`, longdiv: `)${text}` }[element.attr("notation")] ?? `/${text}`)
      : text;
  };
  return tidyFormula(parseXml(math(markup)))
    .findAll(({ name }) => name === "mtr")
    .map(draw);
}

test.each([
  ["<mstack>[3.25]<msrow>[+][10]</msrow><msline/>[13.25]</mstack>", ["__3.25", "[+10___]", "_13.25"]],
  ['<mstack><msgroup shift="1">[12][34]</msgroup></mstack>', ["_12", "34_"]],
  ['<mstack stackalign="left">[123][4]</mstack>', ["123", "4__"]],
  ['<mstack><mscarries crossout="updiagonalstrike">[4]<none/></mscarries>[52]</mstack>', ["/5^42"]],
  [
    '<mlongdiv>[6][14][84]<msrow position="1">[6]</msrow><msline position="1" length="1"/></mlongdiv>',
    ["14", "6)84", "[6]_"],
  ],
])("column arithmetic stands in columns: %s", (markup, rows) => expect(rowsOf(markup)).toEqual(rows));

const CELLS = "<tr><td/><td/></tr><tr><td/><td/></tr>";

test.each([
  ["", CELLS, "tbse tbse tbse tbse"],
  ['role="presentation"', CELLS, "tbse tbse tbse tbse"],
  ['class="unstyled"', CELLS, "- - - -"],
  ['data-frame="none"', CELLS, "- - - -"],
  ['data-frame="none" data-colsep="1"', CELLS, "e s e s"],
  ['data-frame="sides" data-rowsep="0" data-colsep="0"', CELLS, "s e s e"],
  [
    'data-frame="topbot" data-colsep="0"',
    CELLS.replace("<tr><td/>", '<tr data-rowsep="0"><td data-rowsep="1"/>'),
    "tb t tb b",
  ],
])("the lines of a table with %s", (attributes, rows, lines) => {
  const cells = gridOf(parseFragment(`<table ${attributes}>${rows}</table>`)[0]).flatMap((row) => row.cells);
  const drawn = ({ rules }) =>
    Object.keys(rules)
      .flatMap((edge) => (rules[edge] ? edge[0] : []))
      .join("") || "-";
  expect(cells.map(drawn).join(" ")).toBe(lines);
});

test.each([
  [
    ["1*", "3*"],
    [100, 300],
  ],
  [
    ["1in", ""],
    [72, 328],
  ],
  [
    ["25%", "50%"],
    [100, 200],
  ],
  [
    ["800", "800"],
    [200, 200],
  ],
  [["", ""], undefined],
])("columns of the widths %j share 400 points", (widths, points) => {
  const table = h(
    "table",
    {},
    h(
      "colgroup",
      {},
      widths.map((width) => h("col", { "data-width": width })),
    ),
  );
  expect(askedWidths(table, 2, 400)).toEqual(points);
});

test("a language's direction follows from its script", () => {
  const tags = ["ar", "he-IL", "fa", "ur", "ps", "yi", "ckb", "pa_Arab", "pa", "ku", "en", "no such tag"];
  expect(tags.filter((tag) => directionOfLanguage(tag) === "ltr")).toEqual(["pa", "ku", "en", "no such tag"]);
});

test("a text is cut where its script turns round", () => {
  const cut = (text, around) => byDirection(text, around).map((part) => `${part.direction}:${part.text}`);
  expect(cut("ماء (pure water) ماء.", "rtl")).toEqual(["rtl:ماء (", "ltr:pure water", "rtl:) ماء."]);
  expect(cut("Say שלום רב.", "ltr")).toEqual(["ltr:Say ", "rtl:שלום רב", "ltr:."]);
});

test.each([
  ["<style>:root{--a:#fb6;--b:var(--a)}p{fill:var(--b, red)}</style>", "p{fill:#fb6}", undefined],
  ['<g fill="var(--none, rgb(1, 2, 3))"/>', 'fill="rgb(1, 2, 3)"', undefined],
  ['<g style="fill:light-dark(rgb(0, 0, 0), #fff)"/>', "fill:rgb(0, 0, 0)", undefined],
  [
    "<style>svg{--a:tan}@media (prefers-color-scheme: dark){svg{--a:#000}}p{fill:var(--a)}</style>",
    "p{fill:tan}",
    undefined,
  ],
  ["<text>var(--a, b)</text>", "var(--a, b)", undefined],
  ['<g fill="var(--none)"/>', "var(--none)", "var()"],
  ['<g style="--a:var(--a) var(--a)" fill="var(--a)"/>', "var(--a)", "var()"],
  ['<g style="--a:red"/><g style="--a:tan" fill="var(--a)"/>', 'fill="tan"', "the changing value of --a"],
  ['<g fill="oklch(0.5 0.1 20)"/>', "oklch", "oklch()"],
])("the CSS of %s is made plain", (svg, part, unknown) => {
  expect(withPlainCss(svg)).toEqual({ text: expect.stringContaining(part), unknown });
});
