import { readFileSync } from "node:fs";
import { join } from "node:path";
import { normalise, parseFragment } from "nisaba";
import { expect, test } from "vitest";
import { importRecipe } from "../../../../content/bake/loading/modules.ts";
import { assetPath } from "../../../../support/assets.ts";
import { nisaba } from "../../../support/cli.ts";
import { tempFolder } from "../../../support/folders.ts";

const tutorial = readFileSync(assetPath("docs/recipe-tutorial.md"), "utf8");
const blocks = (text: string) =>
  Object.fromEntries([...text.matchAll(/^```\w+ (\w+)\n(.*?)^```/gms)].map(([, role, code]) => [role, code]));
const lessons = tutorial.split(/^## (?=\d)/m).map((text) => ({ title: text.split("\n")[0], ...blocks(text) }));
const command = /^nisaba (bake .*)$/m.exec(tutorial)[1].split(" ");
const flat = (markup) => normalise(markup).replace(/^ +/gm, "");

test("every lesson of the tutorial has an example that is run", () => {
  expect(lessons.length).toBeGreaterThan(4);
  for (const lesson of lessons.slice(1)) expect(lesson.test ?? lesson.output ?? lesson.error).toBeDefined();
});

test.each(lessons.filter(({ recipe }) => recipe))("tutorial $title", async ({ recipe, output, error }) => {
  const cwd = tempFolder({ "book.xhtml": lessons[0].input, "recipe.ts": recipe });
  const { status, stderr } = await nisaba(command, { cwd });
  expect(stderr).toContain(error ?? "");
  expect(status).toBe(error ? 1 : 0);
  const shown = parseFragment(output ?? "").filter(({ kind }) => kind === "element");
  for (const element of shown) expect(flat(readFileSync(join(cwd, "baked.xhtml"), "utf8"))).toContain(flat(element));
});

test.each(lessons.filter((lesson) => lesson.test))("tutorial $title", async (lesson) => {
  await expect(importRecipe("lesson.ts", { read: () => lesson.test })).resolves.toBeDefined();
});
