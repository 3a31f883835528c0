import { cpSync, existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { pathToFileURL } from "node:url";
import axe from "axe-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { assetPath } from "../../support/assets.ts";
import { findChromium, launchChromium } from "../support/browser.ts";
import { tempFolder } from "../support/folders.ts";
import { need } from "../support/needs.ts";
import { Steps } from "../support/steps.ts";

const EARTH = "pages/1-2-the-size-of-the-earth.html";
const PHONE = { viewport: { width: 360, height: 700 }, hasTouch: true };
const folder = tempFolder();
const steps = new Steps(assetPath("examples/how-far"));
let browser: Awaited<ReturnType<typeof launchChromium>> | undefined;

beforeAll(async () => {
  await steps.run("epub");
  await steps.run("docx");
  const site = await steps.run("site");
  for (const file of site.list()) cpSync(site.path(file), join(folder, file), { dereference: true });
});
afterAll(() => browser?.close());

/** Opens a page from the disk, as `npm start` has people do. */
async function open(context, path, options = {}) {
  browser ??= await launchChromium(need(context, "Chromium", findChromium()));
  const page = await browser.newPage(options);
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  context.onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(new URL(path, pathToFileURL(join(folder, "how-far/"))).href);
  return page;
}

async function violations(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ["violations"], preload: false }));
  return violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
}

test("the example book builds without a warning", () => expect(steps.diagnostics).toEqual([]));

test("the front page offers the formats that were built", async (context) => {
  const page = await open(context, "index.html");
  const files = await page
    .locator("#downloads a")
    .evaluateAll((links) => links.map((link) => link.getAttribute("href")));
  expect(files.slice(0, 3)).toEqual([
    "downloads/how-far.epub",
    "downloads/preface.docx",
    "downloads/1-introduction.docx",
  ]);
  expect(await violations(page)).toEqual([]);
});

test("a page shows its pictures and math, explains its terms, and leads on", async (context) => {
  const page = await open(context, EARTH);
  await page.locator("article img").evaluate((picture) => picture.decode());
  expect(await page.evaluate(async () => (await document.fonts.load('1em "STIX Two Math"')).length)).toBe(1);
  const [above, below] = await page.locator("mfrac").first().locator("> *").all();
  expect((await below.boundingBox()).y).toBeGreaterThan((await above.boundingBox()).y + 10);
  await page.getByRole("link", { name: "zenith" }).hover();
  await page.locator(".tip", { hasText: "straight above the observer" }).waitFor();
  expect(await violations(page)).toEqual([]);
  await page.keyboard.press("Escape");
  expect(await page.locator(".tip").isVisible()).toBe(false);
  await page.locator("[rel=next]").click();
  await page.waitForURL(/1-key-terms\.html$/);
  expect(await page.locator("h1").innerText()).toBe("Key Terms");
});

test("search works from the disk and by keyboard", async (context) => {
  const page = await open(context, EARTH);
  await page.keyboard.press("/");
  await page.keyboard.type("reflector laser");
  await page.locator(".search mark", { hasText: "laser" }).first().waitFor();
  expect(await violations(page)).toEqual([]);
  await page.keyboard.press("Enter");
  await page.waitForURL(/2-1-the-distance-to-the-moon\.html#./);
  expect(await page.locator(":target").innerText()).toContain("laser");
});

test("dark mode follows the system until the reader chooses", async (context) => {
  const page = await open(context, "pages/2-2-the-distance-to-the-sun.html", { colorScheme: "dark" });
  const paper = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  expect(await paper()).toBe("rgb(20, 24, 30)");
  expect(await violations(page)).toEqual([]);
  await page.getByRole("button", { name: "Dark mode" }).click();
  await page.reload();
  expect(await paper()).toBe("rgb(255, 255, 255)");
});

test("on a phone nothing is cut off, a tap shows a footnote, and the contents are a drawer", async (context) => {
  const page = await open(context, EARTH, PHONE);
  await page.evaluate(() => document.fonts.ready);
  expect(await page.locator("main").evaluate((main) => main.scrollWidth)).toBeLessThanOrEqual(360);
  await page.locator("[role=doc-noteref]").tap();
  await page.locator(".tip", { hasText: "Aswan" }).waitFor();
  expect(await page.locator(".sidebar").isVisible()).toBe(false);
  await page.getByRole("button", { name: "Contents" }).tap();
  await page.locator(".sidebar").getByRole("link", { name: "Angles and Shadows" }).tap();
  await page.waitForURL(/1-1-angles-and-shadows/);
});

test("the site works under any prefix", async (context) => {
  const PREFIX = "/some/deep%20place/";
  const TYPES = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml" };
  const missing = [];
  const server = createServer(({ url = "" }, response) => {
    const file = join(folder, url.slice(PREFIX.length));
    const found = url.startsWith(PREFIX) && existsSync(file);
    if (!found) missing.push(url);
    response.writeHead(found ? 200 : 404, { "content-type": TYPES[extname(file)] ?? "application/octet-stream" });
    response.end(found ? readFileSync(file) : "");
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  context.onTestFinished(() => void server.close());
  const page = await open(context, `http://127.0.0.1:${server.address().port}${PREFIX}how-far/index.html`);
  await page.getByRole("button", { name: "Search" }).click();
  await page.keyboard.type("Cepheids");
  await page.locator(".search a", { hasText: "Leavitt’s Law" }).click();
  await page.waitForURL(/place\/how-far\/pages\/3-2-standard-candles/);
  expect(missing).toEqual([]);
});
