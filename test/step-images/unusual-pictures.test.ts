import { crc32, deflateSync } from "node:zlib";
import sharp from "sharp";
import { expect, test } from "vitest";
import { page, png, smallRepository } from "../support/books.ts";
import { FORMATS, read } from "../support/formats.ts";
import { readPdf } from "../support/pdf.ts";
import { Steps } from "../support/steps.ts";

function chunk(type, data) {
  const body = Buffer.concat([Buffer.from(type), data]);
  const bytes = Buffer.concat([Buffer.alloc(4), body, Buffer.alloc(4)]);
  bytes.writeUInt32BE(data.length);
  bytes.writeUInt32BE(crc32(body), bytes.length - 4);
  return bytes;
}

/** Where the header of a PNG ends. */
const HEADER = 33;
const FILES = {
  "scan.tif": await sharp(png(31, 20)).tiff().toBuffer(),
  "photo.webp": await sharp(png(32, 20)).webp().toBuffer(),
  "comment.png": Buffer.concat([
    png(33, 20).subarray(0, HEADER),
    chunk("zTXt", Buffer.from("Note\0\x07x")),
    png(33, 20).subarray(HEADER),
  ]),
  "short.png": Buffer.concat([
    png(34, 20).subarray(0, HEADER),
    chunk("IDAT", deflateSync(Buffer.alloc(9))),
    chunk("IEND", Buffer.alloc(0)),
  ]),
  "chart.eps": "%!PS-Adobe-3.0 EPSF-3.0",
  "error.png": "<html><body>Not found</body></html>",
};
const figures = Object.keys(FILES).map(
  (name, at) =>
    `<figure id="f${at}"><media id="m${at}" alt="${name}"><image src="../../media/${name}"/></media></figure>`,
);
const steps = new Steps(
  smallRepository(
    { m1: page("m1", figures.join("\n")) },
    Object.fromEntries(Object.entries(FILES).map(([name, bytes]) => [`media/${name}`, bytes])),
  ),
);

test.for(FORMATS)("the %s shows each picture, or has a link and a warning with the line", async (format, context) => {
  await steps.run("link");
  const before = steps.diagnostics.length;
  const pdf = format === "pdf" && readPdf(context, (await steps.run("pdf")).read("demo.pdf"));
  const { pictures, text } = await read(steps, format);
  // Only the PDF has to decode the pixels.
  expect(pictures.toSorted()).toEqual(["comment.png", "photo.webp", "scan.tif", ...(pdf ? [] : ["short.png"])]);
  expect(text).toContain("View the picture: chart.eps");
  expect(steps.diagnostics.slice(before).map(({ code, line }) => `${line} ${code}`)).toEqual([
    ...(format === "site" ? ["9 picture-converted"] : []),
    "13 picture-not-embedded",
    "14 picture-not-embedded",
    ...(pdf ? ["12 pdf-unreadable-picture"] : []),
  ]);
  if (pdf) expect(pdf.run("pdfimages", "-list").match(/\b3\d(?= +20 )/g)).toEqual(["31", "32", "33"]);
});
