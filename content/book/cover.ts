import { createHash } from "node:crypto";
import { escapeText } from "../xml/index.ts";
import type { BookFacts, PrintBook } from "./book.ts";
import type { Picture } from "./pictures.ts";

const [WIDTH, HEIGHT, MARGIN] = [1600, 2400, 160];
/** White text on each of these has a contrast above 7:1. */
const COLOURS = ["#17405c", "#1d4d40", "#5c2333", "#3b3166", "#633514", "#2b3a4a"];

type Covered = Pick<BookFacts, "title" | "slug"> &
  Partial<Pick<PrintBook, "subtitle" | "authors" | "brand" | "publication">>;

/** A plain cover as SVG, for a book that has none. Without a brand, its colour follows from the book's slug. */
export function drawCover(book: Covered, fontFamily = "Georgia, serif"): Picture {
  const { title, slug, subtitle, authors, brand, publication } = book;
  const colour =
    brand?.colors?.primary ?? COLOURS[createHash("sha1").update(slug).digest().readUInt8(0) % COLOURS.length];
  let size = 170;
  while (size > 40 && !fits(title, size)) size -= 10;
  const lines = wrap(title, size).map(
    (line, index) => `<text x="${MARGIN}" y="${Math.round(700 + index * size * 1.2)}">${escapeText(line)}</text>`,
  );
  let y = 700 + (lines.length - 1) * size * 1.2 + 60;
  // What does not fit is left to the title page.
  const credits = [subtitle, authors, publication?.publisher].flatMap((text) => {
    const rows = wrap(text ?? "", 64);
    if (rows.length === 0 || y + 50 + rows.length * 80 > HEIGHT - MARGIN) return [];
    const top = y + 130;
    y += 50 + rows.length * 80;
    return rows.map(
      (row, index) => `<text x="${MARGIN}" y="${Math.round(top + index * 80)}">${escapeText(row)}</text>`,
    );
  });
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${HEIGHT}" viewBox="0 0 ${WIDTH} ${HEIGHT}">
<title>${escapeText(title)}</title>
<rect width="${WIDTH}" height="${HEIGHT}" fill="${colour}"/>
<rect x="${MARGIN}" y="420" width="280" height="20" fill="#f0c36b"/>
<path d="M0 ${HEIGHT}V2080L${WIDTH} 1840V${HEIGHT}Z" fill="#fff" fill-opacity=".09"/>
<path d="M0 ${HEIGHT}V2260L${WIDTH} 2140V${HEIGHT}Z" fill="#fff" fill-opacity=".09"/>
<g font-family="${fontFamily}" font-size="${size}" font-weight="bold" fill="#fff">${lines.join("")}</g>
<g font-family="${fontFamily}" font-size="64" fill="#fff">${credits.join("")}</g>
</svg>`;
  return {
    name: "cover",
    type: "image/svg+xml",
    extension: "svg",
    width: WIDTH,
    height: HEIGHT,
    read: () => Buffer.from(svg),
  };
}

function fits(title: string, size: number): boolean {
  const lines = wrap(title, size);
  return lines.length * size * 1.2 < 1200 && lines.every((line) => widthOf(line, size) <= WIDTH - 2 * MARGIN);
}

/** No font is at hand to measure with, so this errs on the wide side. */
function widthOf(text: string, size: number): number {
  return (
    [...text].reduce((sum, letter) => sum + (letter >= "\u2e80" ? 1 : /\p{Lu}/u.test(letter) ? 0.8 : 0.6), 0) * size
  );
}

function wrap(title: string, size: number): string[] {
  const lines: string[] = [];
  // Chinese and Japanese may break after any character.
  for (const word of title.match(/[\u2e80-\ud7af]\s*|[^\s\u2e80-\ud7af]+\s*/g) ?? []) {
    const longer = lines.length > 0 && lines.at(-1) + word;
    if (longer && widthOf(longer.trim(), size) <= WIDTH - 2 * MARGIN) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines.map((line) => line.trim());
}
