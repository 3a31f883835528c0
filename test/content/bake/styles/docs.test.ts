import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { PHASES } from "../../../../content/bake/styles/phases.ts";
import { SPECIAL_DIRECTIONS } from "../../../../content/bake/styles/special/index.ts";
import { referencePage } from "../../../../scripts/style-reference.ts";
import { assetPath } from "../../../../support/assets.ts";
import { bake, contents, exercise, figure, glossary, note, section, texts } from "./samples.ts";

const manual = readFileSync(assetPath("docs/styles.md"), "utf8");

test("the manual's example bakes", async () => {
  const review = section("review", exercise("One?", "Yes.") + exercise("Two?", "No."));
  const content = figure() + note("field-test", exercise("Which?", "Oak.")) + review;
  const book = await bake(parse(/```yaml\n(.*?)```/s.exec(manual)[1]), { m1: { content, after: glossary("bark") } });
  expect(contents(book).slice(2)).toEqual(["Words to Know", "Review", "Answer Key", "Chapter 1"]);
  expect(texts(book, "figcaption, $note > .os-title")).toEqual(["Plate 1-1", "Field Test 1.1"]);
  expect(texts(book, ".os-solution-area > *")).toEqual(["Field Tests", "1.1 Oak.", "Review", "1. Yes."]);
});

test("the manual names every phase and direction", () => {
  const names = [...Object.keys(PHASES), ...Object.keys(SPECIAL_DIRECTIONS)];
  expect(names.filter((name) => !manual.includes(`\n| \`${name}\` |`))).toEqual([]);
});

test("the reference is that of the schema (npm run docs:styles)", () => {
  expect(readFileSync(assetPath("docs/style-reference.md"), "utf8")).toBe(referencePage());
});
