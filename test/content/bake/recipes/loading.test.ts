import { Oven } from "nisaba";
import { describe, expect, test } from "vitest";
import { recipesOfStyle } from "../../../../content/bake/loading/style.ts";
import { bookOf, chapter, page } from "./samples.ts";

const BODY = chapter(page("p", '<div data-type="note" class="tip" data-sm="./modules/m1/index.cnxml:12:1">x</div>'));

async function bake(style: string, files: Record<string, string | Uint8Array>, allowRecipes = true) {
  const book = bookOf(BODY);
  const report = (diagnostic) => book.report(diagnostic);
  await new Oven().bake(book, await recipesOfStyle(style, { read: (path) => files[path], allowRecipes, report }));
  return book;
}

const failure = (...given: Parameters<typeof bake>) => bake(...given).catch((error) => error.diagnostics[0]);
const headingOf = async (...given: Parameters<typeof bake>) =>
  (await bake(...given)).first("$note > :first-child")?.text();

test("an unknown style gets the default one, with a warning", async () => {
  const book = await bake("nowhere", {});
  expect(book.diagnostics).toMatchObject([{ code: "unknown-style", severity: "warning", file: "META-INF/books.xml" }]);
  expect(String(book)).toBe(String(await bake("default", {})));
});

describe("a repository's config", () => {
  const yaml = "extends: default\nnotes:\n  tip: Wskazówka\n";

  test.each([
    ["YAML", "mine", { "styles/mine.yaml": yaml }],
    ["named by its path", "../styles/mine.yml", { "styles/mine.yml": yaml }],
    [
      "in UTF-16 with CRLF",
      "mine",
      { "styles/mine.yaml": Buffer.from(`\uFEFF${yaml.replaceAll("\n", "\r\n")}`, "utf16le") },
    ],
    ["JSON with a byte-order mark", "mine", { "styles/mine.json": Buffer.from('\uFEFF{"notes":{"tip":"Wskazówka"}}') }],
    ["extending its neighbour", "mine", { "styles/mine.yaml": "extends: shared", "styles/shared.yaml": yaml }],
    ["named like the house style that it extends", "default", { "styles/default.yaml": yaml }],
  ])("is read as %s, although recipes may not run", async (_, style, files) => {
    expect(await headingOf(style, files, false)).toBe("Wskazówka");
  });

  test.each([
    ["a syntax error", "notes:\n  tip: a\n  tip: b\n", "invalid-recipe", 3],
    ["an unknown key", "notes: {}\nfigures:\n  numbr: {}\n", "invalid-style", 3],
    ["a legacy encoding", Buffer.from("notes:\n  tip: é\n", "latin1"), "invalid-recipe", 2],
  ])("with %s fails at its line", async (_, text, code, line) => {
    expect(await failure("mine", { "styles/mine.yaml": text })).toMatchObject({ code, file: "styles/mine.yaml", line });
  });

  test("must not have a rival", async () => {
    const { message } = await failure("mine", { "styles/mine.yaml": yaml, "styles/mine.ts": "" });
    expect(message).toBe('Both styles/mine.yaml and styles/mine.ts are the style "mine".');
  });
});

describe("a repository's recipe", () => {
  const files = {
    "styles/mine/index.ts": `import { type Book, findStyle, recipe } from "nisaba";
      import { head } from "./notes.js";
      import words from "../words.json";
      const word: string = await Promise.resolve(words.tip);
      export default [findStyle("dummy"), recipe((book: Book) => head(book, word))];`,
    "styles/mine/notes.ts": `import * as nisaba from "nisaba";
      enum Level { Note = "h2" }
      export function head(book: nisaba.Book, word: string): void {
        for (const note of book.notes()) note.prepend(book.create(nisaba.html\`<b>\${word}</b>\`).rename(Level.Note));
      }`,
    "styles/words.json": '{"tip": "Hint"}',
  };

  test("is TypeScript that imports the library and its own files", async () => {
    expect(await headingOf("mine", files)).toBe("Hint");
  });

  test("does not even load unless recipes are allowed", async () => {
    const diagnostic = await failure("mine", { "styles/mine.ts": 'throw new Error("ran")' }, false);
    expect(diagnostic).toMatchObject({ code: "recipes-not-allowed", file: "styles/mine.ts" });
  });

  test("that fails shows its own line and the CNXML's", async () => {
    const source = `interface Unused {\n  a: 1;\n}\nexport default (book) => {\n  book.notes().forEach((note) => note.firstOrThrow("h9"));\n};`;
    const diagnostic = await failure("mine", { "styles/mine.ts": source });
    expect(diagnostic).toMatchObject({ file: "modules/m1/index.cnxml", line: 12 });
    expect(diagnostic.message).toMatch(/^The recipe failed at styles\/mine\.ts:5:\d+: Nothing matches "h9"/);
    expect(diagnostic.hint).toContain("> 5 |   book.notes()");
  });

  test.each([
    ["\nconst = 1;", "syntax error", 2],
    ["\nlet a;\nlet a;", "syntax error", 3],
    ['\nimport "left-pad";', '"left-pad" cannot be imported', 2],
    ['import "../secret.ts";', 'There is no file "../secret.ts" to import in styles/', 1],
    ["export const x = 1;", "default export is not a recipe", undefined],
    ['import { findStyle } from "nisaba"; export default [findStyle("none")];', "is not a recipe", undefined],
  ])("%j is refused: %s", async (source, message, line) => {
    const diagnostic = await failure("mine", { "styles/mine.ts": source, "secret.ts": "" });
    expect([diagnostic.file, diagnostic.line]).toEqual(["styles/mine.ts", line]);
    expect(diagnostic.message).toContain(message);
  });
});
