import { join } from "node:path";
import { expect, test } from "vitest";
import { tempFolder } from "../../../support/folders.ts";
import { boxFont } from "./box-font.ts";
import { FIRST, math, typeset } from "./samples.ts";

const fontFiles = (files: Record<string, string | Uint8Array>) => {
  const folder = tempFolder(files);
  return Object.keys(files).map((name) => ({ file: `fonts/${name}`, path: join(folder, name) }));
};

const at = (line: number) => `data-sm="./modules/m1/index.cnxml:${line}:1"`;

test("a character that no font has is a warning at its line, and the PDF claims nothing", async (context) => {
  const content = `<p ${at(9)}>Fine: ż ⓐ ≤ 📖\ufeff</p><p ${at(10)}>潮汐</p>${math("<mo>\uf8e5</mo>", at(11))}`;
  const { pdf, diagnostics } = await typeset(context, content);
  expect(diagnostics).toMatchObject([
    { code: "pdf-missing-glyph", line: 10, message: expect.stringContaining('"潮" (U+6F6E)') },
    { code: "pdf-missing-glyph", line: 11, hint: expect.stringContaining("private-use") },
  ]);
  expect(pdf.claimsUa()).toBe(false);
  expect(pdf.pages()[FIRST - 1]).toContain("Fine: ż ⓐ ≤ 📖");
});

test("a font in the repository makes Japanese possible", async (context) => {
  const fonts = fontFiles({ "kana.ttf": boxFont("Box Gothic Regular", "潮の満ち引き。") });
  const content = `<p>${"潮の満ち引き。".repeat(20)}</p><h3>の</h3>`;
  const { pdf, diagnostics } = await typeset(context, content, { fonts, language: "ja", title: "潮" });
  expect(diagnostics).toEqual([]);
  expect(pdf.claimsUa()).toBe(true);
  expect(pdf.run("pdffonts")).not.toContain("STIXTwoMath");
  expect(pdf.pages()[FIRST - 1].match(/[^\n]*満[^\n]*/g)).toHaveLength(4);
});

test("the design sets the page size, the margins, the fonts and the colours", async (context) => {
  const design = {
    pageSize: { width: "6in", height: "9in" },
    margins: { inside: "1in" },
    fonts: { body: "dejavu sans", heading: "STIX Two Text" },
    colors: { notes: { warning: "#ff0000" } },
  };
  const { pdf } = await typeset(context, '<p>Ebb</p><div data-type="note" class="warning">Mind</div>', { design });
  expect(pdf.run("pdfinfo")).toContain("432 x 648 pts");
  expect(pdf.words().find(({ word }) => word === "Ebb").left).toBeCloseTo(72);
  expect(new Set(pdf.run("pdffonts").match(/(?<=\+)[A-Za-z]+/g))).toEqual(new Set(["DejaVuSans", "STIXTwoText"]));
  expect(pdf.drawing(FIRST)).toMatch(/fill(="|:)rgb\(100%, ?0%, ?0%\)/);
});

test("a font that cannot be used is named", async (context) => {
  const fonts = fontFiles({ "web.woff2": "wOF2....", "pointer.ttf": "version https://git-lfs.example/spec/v1" });
  const { diagnostics } = await typeset(context, "<p>Ebb</p>", { fonts });
  expect(diagnostics).toMatchObject([
    { code: "pdf-unusable-font", file: "fonts/web.woff2", message: expect.stringContaining("WOFF") },
    { code: "pdf-unusable-font", file: "fonts/pointer.ttf" },
  ]);
});

test.for([
  [{ fonts: { body: "Garamond" } }, "pdf-unknown-font", "Source Sans 3"],
  [{ fonts: { math: "Source Sans 3" } }, "pdf-unknown-font", "one of: STIX Two Math"],
  [{ pageSize: "a5", margins: { inside: "12cm" } }, "pdf-page-too-small", "144 points"],
] as const)("a design that cannot work is an error: %j", async ([design, code, hint], context) => {
  await expect(typeset(context, "<p>Ebb</p>", { design })).rejects.toMatchObject({
    diagnostics: [{ code, severity: "error", hint: expect.stringContaining(hint) }],
  });
});
