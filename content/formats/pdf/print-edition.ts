import type { Report } from "../../diagnostics/index.ts";
import { bareIsbn } from "../../source/publication/index.ts";
import { array, type Code, call, points, quote } from "./code.ts";
import type { Design } from "./design.ts";
import { factsOf } from "./document.ts";
import { printLowResolution } from "./problems.ts";
import type { Writer } from "./scope.ts";

const LEAST_DENSITY = 200;
const MAX_REPORTS = 200;

/** Where a page of this width is trimmed, and how far its bleed goes. */
export function pageBoxes({ page, press }: Design, width = page.width): Record<string, string> {
  if (!press) return {};
  const box = (more: number): string => {
    const edges = [-more, -more, width + more, page.height + more].map((edge) => Number((press.rim + edge).toFixed(2)));
    return `[${edges.join(" ")}]`;
  };
  return { TrimBox: box(0), BleedBox: box(press.bleed) };
}

/** In points. */
export function spineOf({ press }: Design, pages: number): number {
  return press ? Math.round(((pages / 2) * press.leaf + press.allowance) * 100) / 100 : 0;
}

/** The Typst source of the back cover, the spine and the front cover. */
export function writeCover(writer: Writer, spine: number): Code {
  const isbn = writer.book.publication.isbn?.print;
  const bars = isbn ? array([quote(barsOf(bareIsbn(isbn))), quote(`ISBN ${isbn}`)]) : "none";
  return `#import "/template/book.typ": *\n#${call("press-cover", factsOf(writer), points(spine), bars)}\n`;
}

/** The seven modules of each digit in the right half of an EAN-13 code. Those of the left half follow from them. */
const DIGITS = "1110010 1100110 1101100 1000010 1011100 1001110 1010000 1000100 1001000 1110100".split(" ");
/** Which digits of the left half are mirrored rather than inverted. That says 9, with which every ISBN begins. */
const MIRRORED = [false, true, true, false, true, false];

/** The 95 modules of an ISBN's bar code, with 1 for a dark one. */
export function barsOf(isbn: string): string {
  const digits = [...(isbn.length === 10 ? `978${isbn}` : isbn).slice(0, 12)].map(Number);
  digits.push((1000 - digits.reduce((sum, digit, at) => sum + digit * (at % 2 ? 3 : 1), 0)) % 10);
  const codes = digits.slice(1).map((digit, at) => {
    const modules = [...(DIGITS[digit] ?? "")];
    return (at >= 6 ? modules : MIRRORED[at] ? modules.reverse() : modules.map((dark) => 1 - Number(dark))).join("");
  });
  return `101${codes.slice(0, 6).join("")}01010${codes.slice(6).join("")}101`;
}

/** Names the pictures that will look blurred, or the worst of them. */
export function reportLowResolution({ book, design, pictures }: Writer, report: Report): void {
  const { cover } = book;
  const shown = [...pictures.densities].map(([img, dpi]) => ({ img, picture: book.pictureOf(img), dpi }));
  const covered = cover?.width &&
    cover.extension !== "svg" && {
      img: undefined,
      picture: cover,
      dpi: 72 * Math.max(cover.width / design.page.width, cover.height / design.page.height),
    };
  const low = [...(covered ? [covered] : []), ...shown].filter(({ dpi }) => Math.round(dpi) < LEAST_DENSITY);
  const worst = new Set(low.toSorted((a, b) => a.dpi - b.dpi).slice(0, MAX_REPORTS));
  for (const { img, picture, dpi } of low.filter((each) => worst.has(each))) {
    const details = { picture: pictures.nameOf(picture), dpi: Math.round(dpi), unnamed: low.length - worst.size };
    report(printLowResolution(img, { ...details, needed: Math.ceil((picture.width * LEAST_DENSITY) / dpi) }));
  }
}
