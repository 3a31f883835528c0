import { plainText, sum } from "../../../book/index.ts";
import type { Inline, Paragraph } from "../flow/model.ts";
import { PARAGRAPH_GAP } from "./layouts.ts";
import { indentOf } from "./text.ts";

// A slide does not grow, and no font is at hand to measure with. These estimates err on the roomy side.

const LINE_HEIGHT = 1.22;

/** In ems. */
function widthOf(word: string): number {
  let width = 0;
  for (const letter of word)
    width += letter >= "\u2e80" ? 1 : /[ijlt.,;:'’ ]/.test(letter) ? 0.28 : /[A-Zmw%]/.test(letter) ? 0.68 : 0.52;
  return width;
}

/** What may not be broken, with its width in ems. A line break is infinitely wide. */
function piecesOf(inline: Inline): number[] {
  if (inline.kind === "text") return (inline.text.match(/\S+\s*|\s+/g) ?? []).map(widthOf);
  if (inline.kind === "math") return [widthOf(plainText(inline.math)) * 1.35];
  return inline.kind === "break" ? [Number.POSITIVE_INFINITY] : [];
}

/** The lines that a formula adds to its own. */
function depthOf(inline: Inline): number {
  if (inline.kind !== "math") return 0;
  const rows = inline.math.findAll(({ name }) => name === "mtr").length;
  return Math.max(rows, 1) * (inline.math.find(({ name }) => /^m(frac|under|underover)$/.test(name)) ? 1.6 : 1.1) - 1;
}

function paragraphHeight({ inlines, indent, role }: Paragraph, size: number, width: number): number {
  const room = Math.max((width - indentOf(indent, size)) / size / (role === "body" || role === "cell" ? 1 : 1.04), 1);
  let [lines, used] = [1, 0];
  for (const piece of inlines.flatMap(piecesOf)) {
    if (piece === Number.POSITIVE_INFINITY) [lines, used] = [lines + 1, 0];
    else if (used + piece <= room) used += piece;
    else [lines, used] = [lines + Math.floor(piece / room) + (used > 0 ? 1 : 0), piece % room];
  }
  const depths = inlines.map(depthOf).sort((a, b) => b - a);
  return (lines + sum(depths.slice(0, lines))) * size * LINE_HEIGHT;
}

export function textHeight(paragraphs: Paragraph[], size: number, width: number, gap = PARAGRAPH_GAP): number {
  return sum(
    paragraphs.map(
      (paragraph, index) => paragraphHeight(paragraph, size, width) + (index > 0 ? gap * size * LINE_HEIGHT : 0),
    ),
  );
}

const SIZES = [44, 36, 32, 28, 24, 22, 20, 18, 16, 14, 13, 12, 10, 8];

/** A size of text in points, and the usual ones below it, down to `least`. */
export function sizesFrom(size: number, least = 0): number[] {
  return [size, ...SIZES.filter((smaller) => smaller < size && smaller >= least)];
}

/** The first of `sizes` at which the text fits, else the last. */
export function sizeToFit(
  paragraphs: Paragraph[],
  room: { width: number; height: number },
  sizes: readonly number[],
): number {
  return sizes.find((size) => textHeight(paragraphs, size, room.width) <= room.height) ?? (sizes.at(-1) as number);
}

/** Deals items out to as few slides as they need, about as much to each. One that is too high for any stands alone. */
export function deal<Item>(items: readonly Item[], heightOf: (item: Item) => number, room: number): Item[][] {
  const heights = items.map(heightOf);
  const fill = (limit: number): Item[][] => {
    const slides: Item[][] = [];
    let used = Number.POSITIVE_INFINITY;
    for (const [index, item] of items.entries()) {
      const height = heights[index] as number;
      if (used + height > limit) {
        slides.push([]);
        used = 0;
      }
      slides.at(-1)?.push(item);
      used += height;
    }
    return slides;
  };
  const fewest = fill(room).length;
  return [0.6, 0.7, 0.8, 0.9].map((share) => fill(room * share)).find(({ length }) => length === fewest) ?? fill(room);
}
