import { cpSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import axe from "axe-core";
import { getDocument } from "pdfjs-dist/legacy/build/pdf.mjs";
import { afterAll, beforeAll, expect, test } from "vitest";
import { page as cnxml, repositoryFiles } from "../support/books.ts";
import { findChromium, launchChromium } from "../support/browser.ts";
import { tempFolder } from "../support/folders.ts";
import { need } from "../support/needs.ts";
import { Steps } from "../support/steps.ts";

const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const filler = (name) => times(40, (at) => `<para id="${name}${at}">Nothing happens here.</para>`).join("");
const CELLS = times(22, (at) => String(70100 + at));
const TERMS = times(16, (at) => String(80100 + at));
const pages = {
  long: cnxml(
    "long",
    `<para id="top">A claim<footnote id="note">See <link url="https://example.org/">the source</link>.</footnote> and
      <link document="other" target-id="answer">its solution</link>.</para>
    <section id="far"><title>Far</title><para id="early">A striped wall.</para>${filler("a")}
      <para id="deep">Two striped <emphasis>ze</emphasis>bras graze.</para>${filler("b")}</section>`,
    {
      title: "Long",
      after: '<glossary><definition id="d"><term>wall</term><meaning id="m">A side.</meaning></definition></glossary>',
    },
  ),
  many: cnxml(
    "many",
    times(90, (at) => `<section id="s${at}"><title>Part ${at}</title><para id="p${at}">Common.</para></section>`).join(
      "",
    ),
    { title: "Many" },
  ),
  wide: cnxml(
    "wide",
    `<table id="t" summary="Numbers"><tgroup cols="22"><tbody><row>${CELLS.map((cell) => `<entry>${cell}</entry>`).join("")}</row></tbody></tgroup></table>
    <equation id="q"><m:math display="block">${TERMS.map((term) => `<m:mn>${term}</m:mn>`).join("<m:mo>+</m:mo>")}</m:math></equation>`,
    { title: "Wide" },
  ),
  other: cnxml(
    "other",
    `<section id="x" class="practice"><title>Practice</title><exercise id="e"><problem id="p"><para id="q">Why?</para></problem><solution id="answer"><para id="a">Because.</para></solution></exercise></section>`,
  ),
};
const books = [
  {
    slug: "one",
    style: "statistics",
    entries: [
      { title: "Herds", entries: ["long"] },
      { title: "Counts", entries: ["many", "wide"] },
    ],
  },
  { slug: "two", style: "statistics", entries: [{ title: "Reasons", entries: ["other"] }] },
];
const folder = tempFolder();
const steps = new Steps(tempFolder(repositoryFiles(books, pages)));
let browser: Awaited<ReturnType<typeof launchChromium>> | undefined;

beforeAll(async () => {
  for (const { slug } of books) {
    const site = await steps.run("site", slug);
    for (const file of site.list()) cpSync(site.path(file), join(folder, file), { dereference: true });
  }
});
afterAll(() => browser?.close());

async function open(context, slug) {
  browser ??= await launchChromium(need(context, "Chromium", findChromium()));
  const page = await browser.newPage();
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  context.onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(pathToFileURL(join(folder, `one/pages/${slug}.html`)).href);
  await page.evaluate(() => document.fonts.ready);
  return page;
}

async function violations(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ["violations"], preload: false }));
  return violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
}

async function printed(page) {
  const pdf = await getDocument({ data: new Uint8Array(await page.pdf({ format: "A4" })), verbosity: 0 }).promise;
  const sheets = await Promise.all(times(pdf.numPages, async (at) => (await pdf.getPage(at + 1)).getTextContent()));
  return sheets.flatMap(({ items }) => items.map(({ str }) => str)).join("");
}

const focused = (page) => page.evaluate(() => document.activeElement.textContent);

test("a wide table and a long formula are printed whole", async (context) => {
  const page = await open(context, "2-2-wide");
  const text = await printed(page);
  expect([...CELLS, ...TERMS].filter((number) => !text.includes(number))).toEqual([]);
  await page.emulateMedia({ media: "print" });
  await page.setViewportSize({ width: 600, height: 800 });
  expect(await page.locator("main").evaluate((main) => main.scrollWidth)).toBe(600);
});

test("a near miss is offered as a suggestion, and a hit opens at its words, which are marked", async (context) => {
  const page = await open(context, "2-2-wide");
  await page.keyboard.press("/");
  await page.keyboard.type("stripe zerbas");
  const suggestion = page.getByRole("button", { name: "stripe zebras" });
  await suggestion.waitFor();
  expect(await page.locator(".search").innerText()).toMatch(/^\s*No results\.\s+Did you mean:\s+stripe zebras\s*$/);
  expect(await violations(page)).toEqual([]);
  await suggestion.click();
  await page.locator(".search li a").click();
  await page.waitForURL(/1-1-long\.html#far$/);
  await page.locator("#deep mark:focus").waitFor();
  expect(await page.locator("main mark").allInnerTexts()).toEqual(["striped", "striped", "ze", "bras"]);
  const { y } = await page.locator("#deep").boundingBox();
  expect(y).toBeGreaterThan(60);
  expect(y).toBeLessThan(660);
  expect(await violations(page)).toEqual([]);
});

test("all hits are listed, and going back shows them again until the search is closed", async (context) => {
  const page = await open(context, "2-1-many");
  await page.keyboard.press("/");
  await page.keyboard.type("common");
  const last = page.locator(".search li a").nth(89);
  const title = await last.locator("strong").innerText();
  await last.click();
  await page.locator("main mark:focus").waitFor();
  await page.goBack();
  await page.locator(".search li a:focus", { hasText: title }).waitFor();
  expect(await page.locator(".search input").inputValue()).toBe("common");
  expect(await page.locator(".search li").count()).toBe(90);
  await page.keyboard.press("Escape");
  await page.reload();
  expect(await page.locator(".search").isVisible()).toBe(false);
  await page.keyboard.press("/");
  expect(await page.locator(".search input").inputValue()).toBe("common");
});

test("a link to a solution in another book leads to it, though the style gave it a new id", async (context) => {
  expect(steps.diagnostics.filter(({ code }) => code.startsWith("link"))).toEqual([]);
  const page = await open(context, "1-1-long");
  await page.getByRole("link", { name: "its solution" }).click();
  await page.waitForURL(/two\/pages\/1-solutions\.html#e-solution$/);
  expect(await page.locator(":target").innerText()).toContain("Because.");
});

test("the page stays where it is while the keyboard goes through the bar", async (context) => {
  const page = await open(context, "1-1-long");
  await page.evaluate(() => scrollTo(0, 1500));
  for (const name of ["Skip to the text", "Book one", "Search/", ""]) {
    await page.keyboard.press("Tab");
    expect([await focused(page), await page.evaluate(() => scrollY)]).toEqual([name, 1500]);
  }
});

test("the keyboard reaches a link in an open footnote, and paper has the footnote only once", async (context) => {
  const page = await open(context, "1-1-long");
  const call = page.locator("[role=doc-noteref]");
  await call.focus();
  await page.keyboard.press("Tab");
  expect(await page.locator(".tip a:focus").innerText()).toBe("the source");
  expect((await printed(page)).match(/the\s*source/g)).toHaveLength(1);
  await page.keyboard.press("Shift+Tab");
  expect(await focused(page)).toBe(await call.textContent());
  await page.keyboard.press("Tab");
  await page.keyboard.press("Tab");
  expect(await focused(page)).toBe("its solution");
  expect(await page.locator(".tip").isVisible()).toBe(false);
});

test("a page without a number names its chapter, and so does a link to it from the next chapter", async (context) => {
  const page = await open(context, "1-key-terms");
  expect(await page.title()).toBe("Key Terms · Chapter 1 Herds · Book one");
  expect(await page.locator(".trail").innerText()).toBe("Chapter 1 Herds");
  await page.locator("[rel=next]").click();
  await page.waitForURL(/2-1-many/);
  expect(await page.title()).toBe("2.1 Many · Book one");
  expect(await page.locator("[rel=prev] small").innerText()).toBe("Previous · Chapter 1 Herds");
});
