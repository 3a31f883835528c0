import { cpSync, existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import { assetPath } from "../../support/assets.ts";
import { tempFolder } from "../support/folders.ts";
import { BROWSERS, browserNamed } from "../support/readers.ts";
import { Steps } from "../support/steps.ts";

const EARTH = "pages/1-2-the-size-of-the-earth.html";
const PHONE = { width: 360, height: 700 };
const folder = tempFolder();
const steps = new Steps(assetPath("examples/how-far"));

beforeAll(async () => {
  await steps.run("epub");
  await steps.run("docx");
  const site = await steps.run("site");
  for (const file of site.list()) cpSync(site.path(file), join(folder, file), { dereference: true });
});

test("the example book builds without a warning", () => expect(steps.diagnostics).toEqual([]));

describe.each(BROWSERS)("in %s", (name) => {
  const visit = browserNamed(name);
  /** Opens a page from the disk, as `npm start` has people do. */
  const open = (context, path, viewport?) =>
    visit(context, new URL(path, pathToFileURL(join(folder, "how-far/"))).href, viewport);

  test("the front page offers the formats that were built", async (context) => {
    const reader = await open(context, "index.html");
    const files = await reader.page.$$eval("#downloads a", (links) => links.map((link) => link.getAttribute("href")));
    expect(files.slice(0, 3)).toEqual([
      "downloads/how-far.epub",
      "downloads/preface.docx",
      "downloads/1-introduction.docx",
    ]);
    expect(await reader.violations()).toEqual([]);
  });

  test("a page shows its pictures and math, explains its terms, and leads on", async (context) => {
    const reader = await open(context, EARTH);
    await reader.click(".bar .theme");
    await reader.page.$eval("article img", (picture) => Object.assign(picture, { loading: "eager" }).decode());
    expect(await reader.page.evaluate(async () => (await document.fonts.load('1em "STIX Two Math"')).length)).toBe(1);
    expect((await reader.boxOf("mfrac > :last-child")).y).toBeGreaterThan((await reader.boxOf("mfrac > *")).y + 10);
    await (await reader.find("article a", "zenith")).hover();
    await reader.find(".tip", "straight above the observer");
    expect(await reader.violations()).toEqual([]);
    await reader.press("Escape");
    expect(await reader.isShown(".tip")).toBe(false);
    await reader.click("[rel=next]");
    await reader.arriveAt(/1-key-terms\.html$/);
    expect(await reader.texts("h1")).toEqual(["Key Terms"]);
  });

  test("search works from the disk and by keyboard", async (context) => {
    const reader = await open(context, EARTH);
    await reader.search("reflector laser");
    await reader.find(".search mark", "laser");
    expect(await reader.violations()).toEqual([]);
    await reader.press("Enter");
    await reader.arriveAt(/2-1-the-distance-to-the-moon\.html#[^?]+$/);
    await reader.find("main mark:focus");
  });

  test("dark mode follows the system until the reader chooses", async (context) => {
    const reader = await open(context, "pages/2-2-the-distance-to-the-sun.html");
    const paper = () => reader.page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    expect(await paper()).toBe("rgb(20, 24, 30)");
    expect(await reader.violations()).toEqual([]);
    await reader.click('[aria-label="Dark mode"]');
    await reader.page.reload();
    expect(await paper()).toBe("rgb(255, 255, 255)");
  });

  test("on a phone nothing is cut off, a tap shows a footnote, and the contents are a drawer", async (context) => {
    const reader = await open(context, EARTH, { ...PHONE, hasTouch: name === "Chromium" });
    expect(await reader.page.$eval("main", (main) => main.scrollWidth)).toBeLessThanOrEqual(360);
    await (await reader.find("[role=doc-noteref]")).tap();
    await reader.find(".tip", "Aswan");
    expect(await reader.isShown(".sidebar")).toBe(false);
    await reader.click('button[aria-label="Contents"]');
    await reader.page.locator(".sidebar a ::-p-text(Angles and Shadows)").click();
    await reader.arriveAt(/1-1-angles-and-shadows/);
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
    const reader = await open(context, `http://127.0.0.1:${server.address().port}${PREFIX}how-far/index.html`);
    await reader.click(".open-search");
    await reader.page.keyboard.type("Cepheids");
    await reader.click(".search a", "Leavitt’s Law");
    await reader.arriveAt(/place\/how-far\/pages\/3-2-standard-candles/);
    expect(missing).toEqual([]);
  });
});
