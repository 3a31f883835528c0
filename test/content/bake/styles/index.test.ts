import { expect, test } from "vitest";
import { bake, terms, texts } from "./samples.ts";

const math = (content: string) => `<m:math>${content.replace(/<(\/?)/g, "<$1m:")}</m:math>`;

/** How many places each entry lists. */
const places = async (style, ...words: string[]) =>
  (await bake(style, { m1: terms(...words) })).search(".os-index-item").map((item) => item.search("a").count());

test.each([
  ["an element and a compound", "Co", "CO"],
  ["two units", "mW", "MW"],
  ["an element and a unit", "mg", "Mg"],
  ["a word and an acronym", "Aids", "AIDS"],
  ["a subscript and a superscript", "N<sub>2</sub>", "N<sup>2</sup>"],
  ["a subscript and a digit", "vitamin B<sub>6</sub>", "vitamin B6"],
  ["two scripts in formulas", math("<msub><mi>x</mi><mn>2</mn></msub>"), math("<msup><mi>x</mi><mn>2</mn></msup>")],
  ["a root and its letter", math("<msqrt><mi>y</mi></msqrt>"), math("<mi>y</mi>")],
  ["two fractions", math("<mfrac><mn>1</mn><mn>23</mn></mfrac>"), math("<mfrac><mn>12</mn><mn>3</mn></mfrac>")],
  ["two variables", `${math("<mi>t</mi>")} test`, `${math("<mi>T</mi>")} test`],
  ["words with and without accents", "resume", "résumé"],
])("%s have an entry each", async (_, first, second) => {
  expect(await places("default", first, second)).toEqual([1, 1]);
  expect(await places("chemistry", second, first)).toEqual([1, 1]);
});

test.each([
  ["the start of a sentence", "density", "Density"],
  ["the start of a sentence, first", "Interstitial fluid (IF)", "interstitial fluid (IF)"],
  ["the capitals of a title", "Black hole", "Black Hole"],
  ["emphasis", "<emphasis>in vitro</emphasis>", "in vitro"],
  ["a soft hyphen", "photosynthesis", "photo\u00adsynthesis"],
  ["an invisible start", "\u200btide", "tide"],
  ["a no-break space", "T cell", "T\u00a0cell"],
  ["the way that an accent is stored", "caf\u00e9", "cafe\u0301"],
])("terms that differ by %s share an entry with both places", async (_, first, second) => {
  expect(await places("default", first, second)).toEqual([2]);
  expect(await places("biology", first, second)).toEqual([2]);
});

test("a style that drops look-alikes says so", async () => {
  const book = await bake("pl-psychology", { m1: terms("fala", "fa\u00adla") }, { language: "pl" });
  expect(texts(book, ".os-index-item a")).toEqual(["1.1 Page m1"]);
  expect(book.diagnostics).toMatchObject([{ code: "term-not-indexed", file: "modules/m1/index.cnxml" }]);
});
