import { createElement } from "react";
import { renderToString } from "react-dom/server";
import { createGlobalStyle, ServerStyleSheet } from "styled-components";
import { expect, test } from "vitest";
import { webStyleFiles } from "../../../../content/formats/web/styles/index.ts";
import { assetPath } from "../../../../support/assets.ts";
import { openPage } from "../../../support/browser.ts";
import { Steps } from "../../../support/steps.ts";

const WRAPPER = '[data-dynamic-style="true"]';
const SHEET = webStyleFiles()["webview-generic.css"];

/** What REX, OpenStax's reader, does with the text of a book's style sheet. */
function throughStyledComponents(text) {
  const Styles = createGlobalStyle`${WRAPPER} { ${(props) => props.styles} }`;
  const sheet = new ServerStyleSheet();
  renderToString(sheet.collectStyles(createElement(Styles, { styles: text })));
  return sheet.getStyleTags().replace(/<\/?style[^>]*>/g, "");
}

/** In the browser: each rule of a sheet without nesting, as the browser understood it. */
function flatRules(text) {
  const parse = (css) => {
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(css);
    return [...sheet.cssRules];
  };
  const listed = (selector) => {
    let depth = 0;
    const cut = (character) => {
      depth += Number("([".includes(character)) - Number(")]".includes(character));
      return character === "," && depth === 0 ? "\n" : character;
    };
    return [...selector].map(cut).join("").split(/\n\s*/);
  };
  const flatten = (rules, parents, media) =>
    rules.flatMap((rule) => {
      if (rule.media) return flatten([...rule.cssRules], parents, rule.media.mediaText);
      const selectors = listed(rule.selectorText).flatMap((own) => parents.map((one) => own.replaceAll("&", one)));
      // The preprocessor adds vendors' prefixes and takes out spaces.
      const declarations = rule.style.cssText.replace(/\s/g, "").split(";");
      const values = declarations.filter((one) => one && !one.startsWith("-webkit-"));
      const own = values.length > 0 ? [`${media} ${selectors.sort().join(", ")} { ${values.sort().join("; ")} }`] : [];
      return [...own, ...flatten([...rule.cssRules], selectors, media)];
    });
  return flatten(parse(text), ["&"], "");
}

/** In the browser: the look of each element of the pages, and of its generated content. */
function looks() {
  return [...document.querySelectorAll("[data-dynamic-style] *")].flatMap((element) =>
    [null, "::before", "::after", "::marker"].map((part) => {
      const style = getComputedStyle(element, part);
      const names = ["display", "color", "background-color", "font", "margin", "padding", "border", "content"];
      return `${element.localName}${part ?? ""} ${names.map((name) => style.getPropertyValue(name)).join(" | ")}`;
    }),
  );
}

test("styled-components 4 leaves every rule as a browser's own nesting would have it", async (context) => {
  const page = await openPage(context);
  const native = await page.evaluate(flatRules, `${WRAPPER} { ${SHEET} }`);
  expect(native.length).toBeGreaterThan(150);
  expect(await page.evaluate(flatRules, throughStyledComponents(SHEET))).toEqual(native);
});

test("real pages look the same in OpenStax's reader as with the sheet linked", async (context) => {
  const page = await openPage(context);
  const pages = await new Steps(assetPath("examples/how-far")).run("disassemble");
  const files = pages.list().filter((file) => file.includes(":"));
  const bodies = files.slice(2, 5).map((file) => /<body[^>]*>(.*)<\/body>/s.exec(pages.text(file))[1]);
  const looksWith = async (css) => {
    await page.setContent(`<style>${css}</style><div data-dynamic-style="true">${bodies.join("")}</div>`);
    return page.evaluate(looks);
  };
  const linked = await looksWith(SHEET);
  expect(linked).not.toEqual(await looksWith(""));
  expect(await looksWith(`${WRAPPER} { ${SHEET} }`)).toEqual(linked);
  expect(await looksWith(throughStyledComponents(SHEET))).toEqual(linked);
  const example = page.locator('[data-type="example"]').first();
  expect(await example.evaluate((box) => getComputedStyle(box).backgroundColor)).toBe("rgb(240, 248, 244)");
});
