import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { catalogue, codesPage } from "../../scripts/codes.ts";
import { assetPath } from "../../support/assets.ts";

test("each code is declared once, in lower case with hyphens", async () => {
  const entries = await catalogue();
  expect(entries.map(({ code }) => code)).toContain("missing-page");
  expect(entries.filter(({ code }) => entries.filter((other) => other.code === code).length > 1)).toEqual([]);
  expect(entries.filter(({ code }) => !/^[a-z\d]+(?:-[a-z\d]+)*$/.test(code))).toEqual([]);
});

test("docs/codes.md is current (npm run docs:codes writes it)", async () => {
  expect(readFileSync(assetPath("docs/codes.md"), "utf8")).toBe(codesPage(await catalogue()));
});
