import { expect, test } from "vitest";
import { png } from "../../../support/books.ts";
import { chapter, FIRST, filler, math, page, titled, typeset } from "./samples.ts";

const pictures = { tall: { data: png(40, 60), width: 40, height: 60 } };
const img = (inches: number) => `<img src="../resources/tall" alt="A mast" data-print-width="${inches}in"/>`;
const figure = (number: number, inches: number) =>
  `<div class="os-figure" id="f${number}"><figure>${img(inches)}<figcaption class="os-caption-container"><span class="os-title-label">Plate</span><span class="os-number">${number}</span></figcaption></figure></div>`;
const row = (...cells: string[]) =>
  `<tr>${cells.map((cell) => (cell.startsWith("<td") ? cell : `<td>${cell}</td>`)).join("")}</tr>`;
const placesIn = (pdf) => Object.fromEntries(pdf.words().map((word) => [word.word, word]));

test("a figure stays where it fits, and else tops the next page while the text fills this one", async (context) => {
  const content = `<p><a href="#f2">Look</a></p>${figure(1, 1.2)}<p>Between</p>${filler(3)}${figure(2, 4)}<p>After</p>${figure(3, 1.2)}${filler(9)}`;
  const { pdf } = await typeset(context, content, { pictures });
  const { Look, Between, After } = placesIn(pdf);
  const [first, second, third] = pdf.words().filter(({ word }) => word === "Plate");
  expect([Look, first, Between, After].map(({ page }) => page)).toEqual(Array(4).fill(FIRST));
  expect([Look, first, Between].map(({ top }) => top)).toEqual(
    [Look, first, Between].map(({ top }) => top).sort((a, b) => a - b),
  );
  expect([second.page, third.page >= second.page]).toEqual([FIRST + 1, true]);
  expect(
    pdf
      .pages()
      .join()
      .match(/Plate \d/g),
  ).toEqual(["Plate 1", "Plate 2", "Plate 3"]);
  expect(
    Math.max(
      ...pdf
        .words()
        .filter(({ page, bottom }) => page === FIRST && bottom < 730)
        .map(({ bottom }) => bottom),
    ),
  ).toBeGreaterThan(690);
  expect(pdf.jumps()).toContainEqual({ from: FIRST, to: FIRST + 1 });
  expect(pdf.claimsUa()).toBe(true);
});

test("a question goes to the next page with its picture, and a row goes there whole", async (context) => {
  const question = `<div data-type="problem"><span class="os-number">7</span><div><p>Which mast?</p>${img(3)}</div></div>`;
  const prose = (last: string) => `${"Swell and spray. ".repeat(14)}${last}`;
  const table = `<table>${[1, 2, 3, 4].map((at) => row(`Top${at}`, prose(""), prose(""), prose(`End${at}`))).join("")}</table>`;
  const { pdf } = await typeset(context, `${filler(6)}${question}${table}`, { pictures });
  const at = placesIn(pdf);
  expect(at.Which.page).toBe(FIRST + 1);
  expect([1, 2, 3, 4].map((row) => at[`End${row}`].page)).toEqual([1, 2, 3, 4].map((row) => at[`Top${row}`].page));
  expect(at.Top4.page).toBeGreaterThan(at.Top1.page);
});

test("a line of a program is broken only with a mark, and a short formula in a cell not at all", async (context) => {
  const line = `print(${Array.from({ length: 40 }, (_, at) => `tide${at}`).join(", ")})`;
  const bond = math("<mtext>N</mtext><mo>=</mo><mtext>N</mtext>");
  const { pdf } = await typeset(
    context,
    `<table>${row(`<pre>if ebb:\n    <b>${line}</b></pre>`)}</table><table>${row(bond, "418")}</table>
     <pre class="line-numbering">rise()\nfall()\n</pre>`,
  );
  const text = pdf.pages()[FIRST - 1];
  expect(text.replace(/↩\n↪ /g, "")).toContain(line);
  expect(text).toMatch(/N ?= ?N 418\n1 rise\(\)\n2 fall\(\)\n1$/);
});

test("a table that is too wide for 6 points is cut into bands, each with the names of the rows", async (context) => {
  const numbers = Array.from({ length: 30 }, (_, at) => `${70100 + at}`);
  const { pdf } = await typeset(context, `<table>${row("Oban", ...numbers)}</table>`);
  const words = pdf.words().filter(({ page, word }) => page === FIRST && /^(Oban|7\d{4})$/.test(word));
  words.sort((a, b) => a.top - b.top || a.left - b.left);
  expect(words.map(({ word }) => word)).toEqual(["Oban", ...numbers.slice(0, 15), "Oban", ...numbers.slice(15)]);
  expect(words[1].right - words[1].left).toBeGreaterThan(5 * 0.497 * 6);
});

test("decimal points stand in one line, and a turned cell and a landscape table run upwards", async (context) => {
  const cell = (text: string) => `<td data-align="char">${text}</td>`;
  const days = Array.from({ length: 40 }, (_, at) => row(`sideways${at}`)).join("");
  const { pdf, diagnostics } = await typeset(
    context,
    `<table>${row('<td data-rotate="1">Height of water</td>', cell("1.125"))}${row("a", cell("310.5"))}${row("b", cell("42"))}</table>
     <table data-orient="land"><thead><tr><th>Day</th></tr></thead><tbody>${days}</tbody></table>`,
  );
  const at = placesIn(pdf);
  const digit = (at["42"].right - at["42"].left) / 2;
  expect(at["1.125"].left + digit).toBeCloseTo(at["42"].right, 0);
  expect(at["310.5"].left + 3 * digit).toBeCloseTo(at["42"].right, 0);
  expect(at.Height.top).toBeGreaterThan(at.water.bottom);
  expect(at.sideways1.left).toBeGreaterThan(at.sideways0.right);
  expect(Math.max(...pdf.words().map(({ right }) => right))).toBeLessThan(612 - 65);
  expect(pdf.words().filter(({ word }) => word === "Day")).toHaveLength(2);
  expect([diagnostics, pdf.claimsUa()]).toEqual([[], true]);
});

test("an invisible operator has the gaps that it asks for", async (context) => {
  const unit = math('<mn>10</mn><mo lspace="0.5em" rspace="0.5em">&#x2062;</mo><mi mathvariant="normal">cm</mi>');
  const at = placesIn((await typeset(context, `<p>${unit}</p>`)).pdf);
  expect(at.cm.left - at["10"].right).toBeCloseTo(10.5, 0);
});

test("a unit keeps its word in the contents, and its first page runs on below its title", async (context) => {
  const unit = `<div data-type="unit"><h1 data-type="document-title"><span class="os-part-text">Unit </span>${titled("1", "Seas")}</h1>
    ${page("about", "About", "<p>Salt</p>")}${chapter(1, "Tides", page("moon", "Moon", ""))}</div>`;
  const { pdf } = await typeset(context, unit);
  expect(pdf.pages()[4]).toMatch(/^Contents\nUnit 1 Seas 1\nAbout[ .]+1\n1 Tides 2\n/);
  expect(pdf.bookmarks()).toEqual(["Contents", "Unit 1 Seas", "About", "Chapter 1 Tides", "Moon"]);
});
