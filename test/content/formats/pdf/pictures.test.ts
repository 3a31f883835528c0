import { expect, test } from "vitest";
import { png } from "../../../support/books.ts";
import { FIRST, typeset } from "./samples.ts";

const img = (name: string, attributes = `alt="About ${name}"`) =>
  `<figure><img src="../resources/${name}" data-sm="./modules/m1/index.cnxml:12:3" ${attributes}/></figure>`;

const svg = (content: string) => ({
  data: `<svg xmlns="http://www.w3.org/2000/svg" width="200" height="50">${content}</svg>`,
  ...{ type: "image/svg+xml", width: 200, height: 50 },
});

const sized = (width: number, height: number) => ({ data: png(width, height), width, height });

/** The page of each raster picture, and its width there in points. */
const printed = (pdf) =>
  pdf
    .run("pdfimages", "-list")
    .trim()
    .split("\n")
    .slice(2)
    .map((line) => line.trim().split(/ +/))
    .map((columns) => [Number(columns[0]), Math.round((columns[3] * 72) / columns[12])]);

const PLACE = { severity: "warning", file: "modules/m1/index.cnxml", line: 12 };

test("pictures have their alt text and a size that fits, and the cover comes first", async (context) => {
  const pictures = { plain: sized(300, 100), asked: sized(200, 50), huge: sized(1275, 100), front: sized(850, 1100) };
  const content = img("plain") + img("asked", 'alt="A &amp; B" data-print-width="1in"') + img("huge");
  const { pdf, accessible } = await typeset(context, content, { pictures, cover: "front" });
  expect(printed(pdf)).toEqual([
    [1, 612],
    [FIRST, 144],
    [FIRST, 72],
    [FIRST, 459],
  ]);
  expect(pdf.alts("Figure")).toEqual(["A & B", "About huge", "About plain", "Cover of Tides"]);
  expect(accessible).toBe(true);
});

test("a picture without alt text is a warning, and the PDF is tagged but claims nothing", async (context) => {
  const { pdf, diagnostics } = await typeset(context, img("wave", 'alt=" "'), { pictures: { wave: sized(300, 100) } });
  expect(diagnostics).toMatchObject([{ code: "pdf-missing-alt", ...PLACE }]);
  expect(pdf.claimsUa()).toBe(false);
  expect((await pdf.tagged()).tags).toContain("Figure");
  expect(printed(pdf)).toHaveLength(1);
});

test("damaged pictures become links with a warning, and the others stay", async (context) => {
  const pictures = {
    good: sized(300, 100),
    cut: { data: png(300, 100).subarray(0, 60), width: 300, height: 100 },
    noise: { data: Buffer.from("ffd8ffe0000400", "hex"), type: "image/jpeg" },
    unclosed: svg("<g>"),
  };
  const content = Object.keys(pictures).map((name) => img(name));
  const { pdf, diagnostics, accessible } = await typeset(context, content.join(""), { pictures, cover: "cut" });
  const warning = { code: "pdf-unreadable-picture", ...PLACE };
  expect(diagnostics).toMatchObject([{ code: "pdf-unreadable-picture" }, warning, warning, warning]);
  expect(pdf.pages()[0]).toBe("Tides");
  expect(pdf.pages()[FIRST - 1]).toContain("View the picture: About cut");
  expect(printed(pdf)).toEqual([[FIRST, 144]]);
  expect(accessible).toBe(true);
});

test("the text of an SVG is set in the book's fonts, whichever it names", async (context) => {
  const families = ["Arial", "sans-serif", "serif", "'No Such Font', monospace"];
  const texts = families.map((family, at) => `<text x="${at * 50}" y="20" font-family="${family}">ebb${at}</text>`);
  const pictures = {
    chart: svg(
      `${texts.join("")}<style><![CDATA[.a{font-family:'Times New Roman';fill:red}]]></style><text y="40" class="a" style="font-family:Liberation Sans">flow</text>`,
    ),
  };
  const { pdf, diagnostics } = await typeset(context, img("chart"), { pictures });
  expect(pdf.pages()[FIRST - 1]).toContain("ebb0 ebb1 ebb2 ebb3\nflow");
  const fonts = pdf.run("pdffonts").match(/(?<=\+)[A-Za-z]+/g);
  expect(new Set(fonts)).toEqual(new Set(["SourceSans", "STIXTwoText", "DejaVuSansMono"]));
  expect(diagnostics).toEqual([]);
});

test("an SVG that cannot be shown in full is named", async (context) => {
  const pictures = { html: svg('<foreignObject width="9" height="9"/>'), odd: svg('<text y="20">\u{10fffd}</text>') };
  const { pdf, diagnostics } = await typeset(context, img("html") + img("odd"), { pictures });
  expect(diagnostics).toMatchObject([
    { code: "pdf-html-in-svg", ...PLACE },
    { code: "pdf-not-accessible", ...PLACE },
  ]);
  expect(pdf.claimsUa()).toBe(false);
});

test("an SVG may be saved in any encoding that XML allows", async (context) => {
  const drawing = svg('<text y="20">marée</text>');
  const declared = (name: string) => `<?xml version="1.0" encoding="${name}"?>\r\n${drawing.data}`;
  const pictures = {
    latin: { ...drawing, data: Buffer.from(declared("ISO-8859-1"), "latin1") },
    wide: { ...drawing, data: Buffer.from(`\ufeff${declared("UTF-16")}`, "utf16le") },
  };
  const { pdf } = await typeset(context, img("latin") + img("wide"), { pictures });
  expect(pdf.pages()[FIRST - 1]).toContain("marée\nmarée");
});
