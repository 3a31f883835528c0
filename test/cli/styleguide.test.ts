import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Document, recipe } from "nisaba";
import { expect, test } from "vitest";
import { writeStyleGuide } from "../../content/tools/styleguide/index.ts";
import { nisaba } from "../support/cli.ts";
import { tempFolder } from "../support/folders.ts";

const bodyOf = (page: string) => new Document(/<body>.*<\/body>/s.exec(page)?.[0] ?? "");
const featureOf = (guide: Document, title: string) =>
  guide.firstOrThrow(".guide-feature", { only: (feature) => feature.firstOrThrow("> h3").text() === title });

test("shows each feature of a config raw, baked and as it looks, in a page that needs no other file", async () => {
  const style = "extends: calculus\nnotes:\n  field-work: Out & About\n";
  const cwd = tempFolder({ "rivers.yaml": style });
  expect(await nisaba(["styleguide", "rivers.yaml"], { cwd })).toMatchObject({ status: 0, stderr: "" });
  const guide = bodyOf(readFileSync(join(cwd, "rivers-styleguide.html"), "utf8"));

  const note = featureOf(guide, "field-work");
  const [cnxml, raw, baked] = note.search("pre").map((listing) => listing.text());
  expect(cnxml).toContain('<note id="note" class="field-work">');
  expect(raw).toMatch(/data-type="note"(?!.*About)/s);
  expect(baked).toContain('<span class="os-title-label">Out &amp; About</span>');
  expect(note.firstOrThrow(".guide-look .os-title").text()).toBe("Out & About");
  expect(featureOf(guide, "review-exercises").contains(".guide-look .os-eob .os-solution-container")).toBe(true);
  expect(guide.search(".guide-problem, [src]:not([src^=data])").count()).toBe(0);
});

test("a recipe that fails on one feature still gets its guide, and one that fails on all does not", async () => {
  const picky = recipe((book) => book.equations().forEach((equation) => void equation.firstOrThrow("img")));
  const guide = bodyOf(await writeStyleGuide("picky", [picky], "en"));
  expect(
    guide.search(".guide-problem:contains(failed)").map((problem) => problem.parent.firstOrThrow("h3").text()),
  ).toEqual(["Equation"]);
  const broken = recipe((book) => void book.firstOrThrow("video"));
  await expect(writeStyleGuide("broken", [broken], "en")).rejects.toThrow('Nothing matches "video"');
});

test("a style in ./styles is found by its name, and a note is shown in the place that its rule names", async () => {
  const style = "notes:\n  .safety: Take Care\n  lab: { within: $example .field-work, label: In the Field }\n";
  const cwd = tempFolder({ "styles/rivers.yaml": style });
  expect(await nisaba(["styleguide", "rivers"], { cwd })).toMatchObject({ status: 0, stderr: "" });
  const guide = bodyOf(readFileSync(join(cwd, "rivers-styleguide.html"), "utf8"));
  expect(featureOf(guide, "safety").firstOrThrow(".guide-look .safety > .os-title").text()).toBe("Take Care");
  expect(featureOf(guide, "lab").firstOrThrow(".guide-look .field-work .lab > .os-title").text()).toBe("In the Field");
});
