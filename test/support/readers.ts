import axe from "axe-core";
import puppeteer, { type Browser, type Page } from "puppeteer-core";
import { afterAll, type TestContext } from "vitest";
import { findChromium, OFFLINE } from "./browser.ts";
import { findProgram, need } from "./needs.ts";

// The site's tests run in two browsers. Playwright needs a Firefox of its own making, so they use Puppeteer, which
// drives Debian's through WebDriver BiDi.

export const BROWSERS = ["Chromium", "Firefox"] as const;

/** Neither can look up a host's name. Both prefer dark pages. */
function launch(context: TestContext, name: (typeof BROWSERS)[number]) {
  if (name === "Chromium") {
    const args = [...OFFLINE, "--no-sandbox", "--blink-settings=preferredColorScheme=0"];
    return puppeteer.launch({ executablePath: need(context, name, findChromium()), args });
  }
  const executablePath = need(context, name, process.env.FIREFOX_PATH ?? findProgram("firefox-esr", "firefox"));
  const extraPrefsFirefox = {
    "network.dns.disabled": true,
    "network.proxy.type": 0,
    "layout.css.prefers-color-scheme.content-override": 0,
  };
  return puppeteer.launch({ browser: "firefox", executablePath, extraPrefsFirefox });
}

/** Gives a function that opens an address in a new tab. The test fails if a script of the page does. */
export function browserNamed(name: (typeof BROWSERS)[number]) {
  let browser: Browser | undefined;
  afterAll(() => browser?.close());
  return async (context: TestContext, address: string, viewport = { width: 1280, height: 720 }) => {
    browser ??= await launch(context, name);
    const page = await browser.newPage();
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(`${error}`));
    context.onTestFinished(async () => {
      await page.evaluate(() => localStorage.clear());
      await page.close();
      context.expect(faults).toEqual([]);
    });
    await page.setViewport(viewport);
    await page.goto(address);
    await page.evaluate(() => document.fonts.ready.then(() => true));
    return new Reader(page);
  };
}

/** What a reader does with a page. An element is named by a selector, and if need be by words in it. */
export class Reader {
  constructor(readonly page: Page) {}

  /** Waits until it is shown. */
  async find(selector: string, words = "") {
    const shown = (css, text) =>
      [...document.querySelectorAll(css)].find(
        (each) => each.textContent.includes(text) && each.checkVisibility({ visibilityProperty: true }),
      );
    return (await this.page.waitForFunction(shown, { polling: 20 }, selector, words)).asElement();
  }

  async click(selector: string, words = "") {
    await (await this.find(selector, words)).click();
  }

  async press(...keys: string[]) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  async search(query: string) {
    await this.press("/");
    await this.page.keyboard.type(query);
  }

  texts(selector: string) {
    // biome-ignore lint/performance/useDomNodeTextContent: The tests ask what is shown.
    return this.page.$$eval(selector, (all) => all.map((each) => each.value || each.innerText));
  }

  isShown(selector: string) {
    return this.page.$$eval(selector, (all) => all.some((each) => each.checkVisibility({ visibilityProperty: true })));
  }

  boxOf(selector: string) {
    return this.page.$eval(selector, (element) => element.getBoundingClientRect().toJSON());
  }

  focused() {
    return this.page.evaluate(() => document.activeElement.textContent);
  }

  async arriveAt(address: RegExp) {
    const hasArrived = (source) => new RegExp(source).test(location.href) && document.readyState === "complete";
    await this.page.waitForFunction(hasArrived, { polling: 20 }, address.source);
  }

  async violations() {
    await this.page.evaluate(`${axe.source};0`);
    return this.page.evaluate(async () => {
      const { violations } = await window.axe.run({ resultTypes: ["violations"], preload: false });
      return violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
    });
  }
}
