import { expect, test } from "vitest";
import { call, chapter, FIRST, filler, footnote, page, titled, typeset } from "./samples.ts";

const table = `<table><thead><tr><th>Port</th></tr></thead><tbody><tr><td>Oban</td></tr></tbody></table>`;
const section = (number: number, paragraphs: number) =>
  chapter(
    number,
    `Coast ${number}`,
    page(
      `p${number}`,
      titled(`${number}.1`, `Bay (${number} 0 R)`),
      `<p>See <a href="#t${(number % 3) + 1}">the next bay</a>.${call(`n${number}`, number)}</p>${filler(paragraphs)}
       <p id="t${number}">Anchorage${number}</p>${table}${footnote(`n${number}`, number, "Soundings")}`,
    ),
  );
const index = page(
  "index",
  "Index",
  `<div class="os-index-item"><span class="os-term">anchor</span>${[1, 2, 3].map((at) => `<a class="os-term-section-link" href="#t${at}">x</a>`).join("")}</div>`,
);
const BOOK = `<div data-type="unit"><h1 data-type="document-title">Seas</h1>${section(1, 12)}${section(2, 1)}${section(3, 14)}</div>${index}`;

test("a book that is set chapter by chapter is the book that is set at once", async (context) => {
  const [whole, bound] = [await typeset(context, BOOK), await typeset(context, BOOK, { signatureLength: 1 })];
  expect(bound.pdf.raw.match(/\/FontName \/\w+\+STIXTwoText-Regular/g)?.length).toBeGreaterThan(3);
  const placesIn = ({ pdf }) =>
    pdf.words().map(({ page, word, left, top }) => `${page} ${word} ${left.toFixed(1)} ${top.toFixed(1)}`);
  expect(placesIn(bound)).toEqual(placesIn(whole));
  expect(bound.pdf.jumps()).toEqual(whole.pdf.jumps());
  expect(bound.pdf.bookmarks()).toEqual(whole.pdf.bookmarks());
  expect(await bound.pdf.tagged()).toEqual(await whole.pdf.tagged());
  expect(bound.pdf.bookmarks()).toContain("2.1 Bay (2 0 R)");
  expect(bound.pdf.addresses().filter((address) => !address.startsWith("http"))).toEqual([]);

  const pages = bound.pdf.pages();
  const sheetOf = (text: string) => pages.findLastIndex((each) => each.includes(text)) + 1;
  const anchorages = [1, 2, 3].map((at) => sheetOf(`Anchorage${at}`));
  expect(pages.at(-1)).toContain(`anchor, ${anchorages.map((sheet) => sheet - FIRST + 1).join(", ")}`);
  expect(bound.pdf.jumps()).toContainEqual({ from: sheetOf("CHAPTER 1"), to: anchorages[1] });
  const fromContents = bound.pdf.jumps().filter(({ from }) => from < FIRST);
  const chapters = [1, 2, 3].map((at) => sheetOf(`CHAPTER ${at}`));
  expect([...new Set(fromContents.map(({ to }) => to))]).toEqual([FIRST, ...chapters, pages.length]);
  expect(bound.pdf.claimsUa()).toBe(true);
  expect(bound.pdf.violations(context)).toEqual([]);
});

test("an index may name a page that comes after it", async (context) => {
  const { pdf } = await typeset(context, `${index}${section(1, 1)}${section(2, 1)}${section(3, 1)}`, {
    signatureLength: 1,
  });
  expect(pdf.pages()[FIRST - 1]).toContain("anchor, 2, 3, 4");
});
