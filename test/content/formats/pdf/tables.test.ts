import { expect, test } from "vitest";
import { call, FIRST, footnote, typeset } from "./samples.ts";

const rows = (count: number, cells: (row: number) => string) =>
  Array.from({ length: count }, (_, row) => `<tr>${cells(row)}</tr>`).join("");

test("a long table repeats its head on each page, and the head's footnote and link only once", async (context) => {
  const { pdf, accessible } = await typeset(
    context,
    `<div class="os-table"><table><thead><tr><th id="day">Day${call("n", 1)}</th>
       <th><a href="https://gauge.example/">Height</a></th></tr></thead>
       <tbody>${rows(100, (row) => `<td>day${row}</td><td>${row}</td>`)}</tbody></table>
     <div class="os-caption-container"><span class="os-title-label">Table </span><span class="os-number">1.1</span></div>
     ${footnote("n", 1, "From new moon.")}</div><p><a href="#day">Back</a></p>`,
  );
  const pages = pdf.pages().slice(FIRST - 1);
  expect(pages.map((page) => /Day\s?1\s+Height/.test(page))).toEqual([true, true, true]);
  expect(pages.map((page) => page.includes("From new moon."))).toEqual([true, false, false]);
  expect(pages[0]).toContain("Table 1.1\nDay1");
  expect(pages.join().match(/day\d+/g)).toHaveLength(100);
  expect(pdf.addresses()).toContain("https://gauge.example/");
  expect((await pdf.tagged()).tags.filter((tag) => tag === "TH")).toHaveLength(2);
  expect(accessible).toBe(true);
});

test("spans land in their columns, short rows are filled, and the foot comes last", async (context) => {
  const { pdf } = await typeset(
    context,
    `<table><thead><tr><th rowspan="9">one</th><th>two</th><th>three</th></tr></thead>
     <tfoot><tr><td>foot</td></tr></tfoot>
     <tbody><tr><td rowspan="2">tall</td><td colspan="2">wide</td></tr><tr><td>left</td><td>right</td></tr></tbody></table>`,
  );
  const at = Object.fromEntries(pdf.words().map((word) => [word.word, word]));
  const lefts = (...words: string[]) => words.map((word) => Math.round(at[word].left));
  expect(lefts("tall", "wide", "left", "right", "foot")).toEqual(lefts("one", "two", "two", "three", "one"));
  expect(at.foot.top).toBeGreaterThan(at.right.top);
});

test("a table of many columns is set smaller, and a row that is higher than a page breaks", async (context) => {
  const { pdf } = await typeset(
    context,
    `<table>${rows(2, () => "<td>0.98765</td>".repeat(18))}</table>
     <table><tr><td>${"<p>line</p>".repeat(90)}</td></tr></table>`,
  );
  const words = pdf.words().filter(({ page }) => page >= FIRST);
  expect(words.filter(({ word }) => word === "0.98765")).toHaveLength(36);
  expect(words.filter(({ word, bottom }) => word === "line" && bottom < 730)).toHaveLength(90);
  expect(Math.max(...words.map(({ right }) => right))).toBeLessThan(612 - 65);
});
