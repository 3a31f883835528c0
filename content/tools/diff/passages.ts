import { formulaText } from "../../book/math/text.ts";
import { safeMathml } from "./formulas.ts";
import { align, pairUp, type Stretch } from "./matching.ts";
import type { Block, Token } from "./reading.ts";
import type { Counts, Passage, Piece } from "./types.ts";

/** A block that only one edition has in this place, or two of which one became the other. */
export interface Edit {
  before?: Block;
  after?: Block;
  /** Set where the block was found, unchanged, in another place: the title of the page there. */
  otherPage?: string;
}

/** It holds "3.1 2.1" for a page or chapter whose number was 3.1, and is 2.1. */
export type NewNumbers = ReadonlySet<string>;

/** The share of their words that two blocks must have in common to count as one that was edited. */
const ALIKE = 0.4;
/** How many blocks ahead the edited form of a block is looked for. */
const LOOK_AHEAD = 30;
const COUNTED = { word: "words", reference: "words", formula: "formulas", picture: "pictures" } as const;

export function noCounts(): Counts {
  return { words: { added: 0, removed: 0 }, formulas: { added: 0, removed: 0 }, pictures: { added: 0, removed: 0 } };
}

/**
 * The edits of each page. A block that leaves one place and turns up in another has moved, as exercises do when their
 * section goes to another chapter.
 */
export function findEdits<Page extends { title: string; before: Block[]; after: Block[] }>(
  pages: Page[],
  newNumbers?: NewNumbers,
): Map<Page, Edit[]> {
  const isKept = (a: Block, b: Block): boolean =>
    a.key === b.key ||
    (a.role === "heading" &&
      a.tokens.length === b.tokens.length &&
      a.tokens.every((token, at) => token.key === b.tokens[at]?.key || isRenumbered(token, b.tokens[at], newNumbers)));
  const gaps = pages.flatMap((page) =>
    align(page.before, page.after, isKept).flatMap((gap) => (gap.same ? [] : { ...gap, page })),
  );
  const pageOf = new Map(gaps.flatMap(({ before, after, page }) => [...before, ...after].map((one) => [one, page])));
  const [gone, come] = [gaps.flatMap(({ before }) => before), gaps.flatMap(({ after }) => after)];
  const origins = pairUp(gone, come, [({ key, anchor }) => `${anchor} ${key}`, longKey]);
  const destinations = new Map([...origins].map(([now, old]) => [old, pageOf.get(now)]));
  const edits = new Map(pages.map((page): [Page, Edit[]] => [page, []]));
  for (const { before, after, page } of gaps) {
    const stayed = before.filter((block) => !destinations.has(block));
    for (const edit of pairEdited(stayed, after, origins)) {
      const origin = edit.after && origins.get(edit.after);
      edits.get(page)?.push({ ...edit, otherPage: origin && pageOf.get(origin)?.title });
    }
    for (const block of before) {
      const other = destinations.get(block);
      if (other && other !== page) edits.get(page)?.push({ before: block, otherPage: other.title });
    }
  }
  return edits;
}

/** "Solution" in two places is no sign of a move. */
function longKey({ key, tokens }: Block): string | undefined {
  return tokens.length > 10 ? key : undefined;
}

function pairEdited(before: Block[], after: Block[], moves: Map<Block, Block>): Edit[] {
  const edits: Edit[] = [];
  let next = 0;
  for (const [at, block] of after.entries()) {
    const candidates = moves.has(block) ? [] : before.slice(next, next + LOOK_AHEAD);
    const scores = candidates.map((old) => likeness(old, block));
    const best = scores.indexOf(Math.max(ALIKE, ...scores));
    const old = candidates[best];
    const rivals = after.slice(at + 1, at + LOOK_AHEAD);
    if (!old || rivals.some((rival) => likeness(old, rival) > (scores[best] ?? 0))) {
      edits.push({ after: block });
      continue;
    }
    edits.push(...candidates.slice(0, best).map((gone) => ({ before: gone })), { before: old, after: block });
    next += best + 1;
  }
  return [...edits, ...before.slice(next).map((gone) => ({ before: gone }))];
}

const vocabularies = new WeakMap<Block, Set<string>>();

function vocabulary(block: Block): Set<string> {
  const words =
    vocabularies.get(block) ??
    new Set(
      block.tokens.filter(({ kind }) => kind in COUNTED).map(({ kind, key, text }) => (kind === "word" ? text : key)),
    );
  vocabularies.set(block, words);
  return words;
}

function likeness(a: Block, b: Block): number {
  const [first, second] = [vocabulary(a), vocabulary(b)];
  let shared = 0;
  for (const word of first) if (second.has(word)) shared++;
  const samePlace = a.anchor === b.anchor && a.role === b.role;
  return (2 * shared) / (first.size + second.size || 1) + (samePlace ? ALIKE : 0);
}

/** Shows an edit word by word, and adds it to the counts. It gives nothing where only numbering differs. */
export function passageOf(
  { before, after, otherPage }: Edit,
  counts: Counts,
  newNumbers?: NewNumbers,
): Passage | undefined {
  const { role, under, anchor, tokens } = (after ?? before) as Block;
  if (otherPage !== undefined)
    return { role, change: after ? "moved" : "left", under, anchor, otherPage, pieces: piecesOf(tokens) };
  const isAlike = (a: Token, b: Token): boolean =>
    isSame(a, b) || (role === "heading" && isRenumbered(a, b, newNumbers));
  const stretches =
    before && after
      ? joinClose(align(before.tokens, after.tokens, isAlike))
      : [{ same: false, before: before?.tokens ?? [], after: after?.tokens ?? [] }];
  if (stretches.every(({ same }) => same)) return undefined;
  const pieces = stretches.flatMap((stretch) => {
    if (stretch.same) return piecesOf(stretch.after);
    return (["removed", "added"] as const).flatMap((change) => {
      const changed = change === "added" ? stretch.after : stretch.before;
      for (const { kind } of changed) if (kind in COUNTED) counts[COUNTED[kind as keyof typeof COUNTED]][change]++;
      return piecesOf(changed, change);
    });
  });
  return { role, change: !before ? "added" : after ? "changed" : "removed", under, anchor, pieces };
}

/** A style may write a number into a heading's words, as in "Section 3.1 Exercises". */
function isRenumbered(a: Token, b: Token | undefined, newNumbers: NewNumbers | undefined): boolean {
  return newNumbers?.has(`${a.text} ${b?.text}`) === true;
}

function isSame(a: Token, b: Token): boolean {
  return a.key === b.key || (a.kind === "reference" && b.kind === "reference" && a.text === b.text);
}

/** Two changes with only a space between them read better as one. */
function joinClose(stretches: Stretch<Token>[]): Stretch<Token>[] {
  const joined: Stretch<Token>[] = [];
  for (const [at, stretch] of stretches.entries()) {
    const last = joined.at(-1);
    const isGap = at < stretches.length - 1 && stretch.after.every(({ kind }) => kind === "space");
    if (last && !last.same && (!stretch.same || isGap)) {
      last.before = last.before.concat(stretch.before);
      last.after = last.after.concat(stretch.after);
    } else joined.push({ ...stretch });
  }
  return joined.flatMap((stretch) => {
    const { same, before, after } = stretch;
    if (same || before.at(-1)?.key !== " " || after.at(-1)?.key !== " ") return stretch;
    return [
      { same, before: before.slice(0, -1), after: after.slice(0, -1) },
      { same: true, before: before.slice(-1), after: after.slice(-1) },
    ];
  });
}

function piecesOf(tokens: Token[], change?: Piece["change"]): Piece[] {
  const pieces: Piece[] = [];
  for (const { kind, text, marks, element } of tokens) {
    const last = pieces.at(-1);
    if (kind === "formula" && element)
      pieces.push({ kind, change, text: formulaText(element), mathml: safeMathml(element) });
    else if (kind === "picture") pieces.push({ kind, change, text, src: element?.attr("src")?.replace(/^\.\.\//, "") });
    else if (kind === "link") pieces.push(...(change ? [{ kind, change, text }] : []));
    else if (last?.kind === "text" && (kind === "space" || String(last.marks ?? "") === String(marks ?? "")))
      last.text += text;
    else pieces.push({ kind: "text", change, text, marks: marks?.length ? marks : undefined });
  }
  return pieces;
}
