import { cpSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { getDocument } from "pdfjs-dist/legacy/build/pdf.mjs";
import { beforeAll, describe, expect, test } from "vitest";
import { page as cnxml, png, repositoryFiles } from "../support/books.ts";
import { tempFolder } from "../support/folders.ts";
import { BROWSERS, browserNamed } from "../support/readers.ts";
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
  steps: cnxml(
    "steps",
    `<table id="t" summary="Steps" class="unstyled"><tgroup cols="2"><tbody><row><entry>Divide both sides by seven, so that x != 1.</entry>
    <entry><media id="m" alt="A step"><image mime-type="image/png" src="../../media/step.png"/></media></entry></row></tbody></tgroup></table>
    ${["collab", "chapter-objectives", "try", "lab", "calculator", "warning", "odd"].map((kind) => `<note id="${kind}" class="${kind}"><title>Kind</title><para id="${kind}1">Of note.</para></note>`).join("")}`,
    { title: "Steps" },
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
      { title: "Counts", entries: ["many", "wide", "steps"] },
    ],
  },
  { slug: "two", style: "statistics", entries: [{ title: "Reasons", entries: ["other"] }] },
];
const folder = tempFolder();
const steps = new Steps(tempFolder({ ...repositoryFiles(books, pages), "media/step.png": png(500, 40) }));

beforeAll(async () => {
  for (const { slug } of books) {
    const site = await steps.run("site", slug);
    for (const file of site.list()) cpSync(site.path(file), join(folder, file), { dereference: true });
  }
});

async function printed({ page }) {
  // Firefox prints the variable sans-serif as outlines, which could not be read back.
  await page.addStyleTag({ content: "html { --book-sans: sans-serif; }" });
  const pdf = await getDocument({ data: new Uint8Array(await page.pdf({ format: "A4" })), verbosity: 0 }).promise;
  const sheets = await Promise.all(times(pdf.numPages, async (at) => (await pdf.getPage(at + 1)).getTextContent()));
  return sheets.flatMap(({ items }) => items.map(({ str }) => str)).join("");
}

describe.each(BROWSERS)("in %s", (name) => {
  const visit = browserNamed(name);
  const open = (context, slug, viewport?) =>
    visit(context, pathToFileURL(join(folder, `one/pages/${slug}.html`)).href, viewport);

  test("a wide table and a long formula are printed whole", async (context) => {
    const text = await printed(await open(context, "2-2-wide"));
    expect([...CELLS, ...TERMS].filter((number) => !text.includes(number))).toEqual([]);
  });

  test("a near miss is offered as a suggestion, and a hit opens at its words, which are marked", async (context) => {
    const reader = await open(context, "2-2-wide");
    await reader.search("stripe zerbas");
    const suggestion = await reader.find(".suggestions button", "stripe zebras");
    expect((await reader.texts(".search"))[0]).toMatch(/^\s*No results\.\s+Did you mean:\s*stripe zebras\s*$/);
    expect(await reader.violations()).toEqual([]);
    await suggestion.click();
    await reader.click(".search li a");
    await reader.arriveAt(/1-1-long\.html#far$/);
    await reader.find("#deep mark:focus");
    expect(await reader.texts("main mark")).toEqual(["striped", "striped", "ze", "bras"]);
    const { y } = await reader.boxOf("#deep");
    expect(y).toBeGreaterThan(60);
    expect(y).toBeLessThan(660);
    expect(await reader.violations()).toEqual([]);
  });

  test("all hits are listed, and going back shows them again until the search is closed", async (context) => {
    const reader = await open(context, "2-1-many");
    await reader.search("common");
    const title = await (await reader.find(".search li:nth-child(90) strong")).evaluate((strong) => strong.textContent);
    await reader.click(".search li:nth-child(90) a");
    await reader.find("main mark:focus");
    await reader.page.evaluate(() => history.back());
    await reader.find(".search li a:focus", title);
    expect(await reader.texts(".search input")).toEqual(["common"]);
    expect(await reader.texts(".search li")).toHaveLength(90);
    await reader.press("Escape");
    await reader.page.reload();
    expect(await reader.isShown(".search")).toBe(false);
    await reader.press("/");
    expect(await reader.texts(".search input")).toEqual(["common"]);
  });

  test("a link to a solution in another book leads to it, though the style gave it a new id", async (context) => {
    expect(steps.diagnostics.filter(({ code }) => code.startsWith("link"))).toEqual([]);
    const reader = await open(context, "1-1-long");
    await reader.click("a", "its solution");
    await reader.arriveAt(/two\/pages\/1-solutions\.html#e-solution$/);
    await reader.find(":target", "Because.");
  });

  test("the page stays where it is while the keyboard goes through the bar", async (context) => {
    const reader = await open(context, "1-1-long");
    await reader.page.evaluate(() => scrollTo(0, 1500));
    for (const words of ["Skip to the text", "Book one", "Search/", ""]) {
      await reader.press("Tab");
      expect([await reader.focused(), await reader.page.evaluate(() => scrollY)]).toEqual([words, 1500]);
    }
  });

  test("the keyboard reaches a link in an open footnote, and paper has the footnote once, with the address", async (context) => {
    const reader = await open(context, "1-1-long");
    await reader.page.focus("[role=doc-noteref]");
    await reader.press("Tab");
    expect(await reader.texts(".tip a:focus")).toEqual(["the source"]);
    expect((await printed(reader)).match(/the\s*source\s*(\(.*?\))?/g)).toEqual([
      expect.stringContaining("(https://example.org/)"),
    ]);
    await reader.page.keyboard.down("Shift");
    await reader.press("Tab");
    await reader.page.keyboard.up("Shift");
    expect([await reader.focused()]).toEqual(await reader.texts("[role=doc-noteref]"));
    await reader.press("Tab", "Tab");
    expect(await reader.focused()).toBe("its solution");
    expect(await reader.isShown(".tip")).toBe(false);
  });

  test("a page without a number names its chapter, and so does a link to it from the next chapter", async (context) => {
    const reader = await open(context, "1-key-terms");
    expect(await reader.page.title()).toBe("Key Terms · Chapter 1 Herds · Book one");
    expect(await reader.texts(".trail")).toEqual(["Chapter 1 Herds"]);
    await reader.click("[rel=next]");
    await reader.arriveAt(/2-1-many/);
    expect(await reader.page.title()).toBe("2.1 Many · Book one");
    expect(await reader.texts("[rel=prev] small")).toEqual(["Previous · Chapter 1 Herds"]);
  });

  test("on a phone a picture in a cell stays large and opens at its full size, and an operator is marked", async (context) => {
    const reader = await open(context, "2-3-steps", { width: 390, height: 700 });
    await (await reader.find("td img.zoomable")).focus();
    expect((await reader.boxOf("td img")).width).toBeGreaterThan(300);
    expect(await reader.violations()).toEqual([]);
    await reader.press("Enter");
    expect((await reader.boxOf(".zoom img")).width).toBe(500);
    await reader.press("Escape");
    await reader.search("!=");
    await reader.click(".search li a");
    await reader.find("main mark", "!=");
  });
});
