import { deflateSync } from "node:zlib";
import { expect, test } from "vitest";
import { check } from "../../../../activities/hand-off/rules/complete-pdf.ts";
import { tempFolder } from "../../../support/folders.ts";
import { filesIn } from "../../../support/steps.ts";

const PAGE = "<< /Type /Page >>";
const font = (file: string) => `<< /Type /FontDescriptor /FontName /Serif /StemV 80 ${file} >>`;

function pdf(...objects: string[]) {
  let text = "%PDF-1.7\n";
  const entries = objects.map((object, at) => {
    const entry = `${String(text.length).padStart(10, "0")} 00000 n \n`;
    text += `${at + 1} 0 obj\n${object}\nendobj\n`;
    return entry;
  });
  return `${text}xref\n1 ${objects.length}\n${entries.join("")}trailer\n<< >>\nstartxref\n${text.length}\n%%EOF\n`;
}

function packed(first: string, second: string) {
  const head = `8 0 9 ${first.length} `;
  const data = deflateSync(head + first + second).toString("latin1");
  return `<< /Type /ObjStm /N 2 /First ${head.length} /Filter /FlateDecode >>\nstream\n${data}\nendstream`;
}

test.for([
  ["a whole file", pdf(PAGE, font("/FontFile2 3 0 R")), undefined],
  ["packed objects", pdf(packed(PAGE, font("/FontFile3 3 0 R"))), undefined],
  ["an alt text about fonts", pdf(PAGE, "<< /Alt (/Type /FontDescriptor /StemV) >>"), undefined],
  ["another kind of file", "<html/>", "does not begin as a PDF"],
  ["a file that is cut off", pdf(PAGE).slice(0, -20), "cut off"],
  ["a table that has moved", pdf(PAGE).replace("/Page", "/Page /Rotate 0"), "not where it says"],
  ["an object that has moved", pdf(PAGE).replace("0000000009", "0000000020"), "names byte 20"],
  ["no pages", pdf("<< /Type /Pages /Count 0 >>"), "no pages"],
  ["a font without its file", pdf(packed(PAGE, font(""))), "Serif is not embedded"],
  ["a font that the reader must have", pdf(PAGE, "<< /Type /Font /Subtype /Type1 /BaseFont /Courier >>"), "Courier"],
])("%s", async ([, text, fault]) => {
  const output = filesIn(tempFolder({ "a.pdf": Buffer.from(text, "latin1") }));
  const found = [...(await check("a.pdf", { book: "a", output, input: () => output }))];
  expect(found).toEqual(fault ? [{ message: expect.stringContaining(fault) }] : []);
});
