import { expect, test } from "vitest";
import { page, png, repositoryFiles } from "../support/books.ts";
import { tempFolder } from "../support/folders.ts";
import { Steps } from "../support/steps.ts";

const FIGURE =
  '<figure id="f"><media id="m" alt="Grey"><image src="../../media/grey.png" mime-type="image/png"/></media></figure>';

function stepsFor(styles: Record<string, string>, params = {}) {
  const entries = [{ title: "One", entries: ["m1"] }];
  const books = [
    { slug: "own", style: "mine", entries },
    { slug: "polish", style: "default", language: "pl", entries },
  ];
  const files = { ...repositoryFiles(books, { m1: page("m1", FIGURE) }), "media/grey.png": png(4, 3), ...styles };
  return new Steps(tempFolder(files), { params });
}

test("each book of a bundle gets its own style and language, and only the web variant has picture sizes", async () => {
  const steps = stepsFor({ "styles/mine.yaml": "labels: { en: { figure: Plate } }" });
  const [own, polish] = [await steps.run("bake", "own"), await steps.run("bake", "polish")];
  expect(own.text("own.baked.xhtml")).toMatch(/width="4" height="3".*Plate /s);
  expect(own.text("own.baked-print.xhtml")).not.toContain('width="4"');
  expect(polish.text("polish.baked.xhtml")).toContain("Ilustracja ");
});

test("the print variant is made only when it is wanted", async () => {
  expect((await stepsFor({}, { print: false }).run("bake", "polish")).list()).toEqual(["polish.baked.xhtml"]);
});

test.each([
  [
    "book.figures().forEach((figure) => figure.firstOrThrow('video'))",
    {},
    /m1\/index\.cnxml:9: .* at styles\/mine\.ts:1:/,
  ],
  ["book.figures().forEach((figure) => figure.after(figure.raw.clone()))", {}, /Step bake.*rule unique-ids/],
  ["book.figures().trash()", { allowRecipes: false }, /recipes-not-allowed/],
])("the repository's recipe %s stops the build", async (code, params, message) => {
  const steps = stepsFor({ "styles/mine.ts": `export default (book) => ${code};` }, params);
  await expect(steps.run("bake", "own")).rejects.toThrow(message);
});
