import { type Code, call, sequence } from "./code.ts";

/**
 * What an element becomes. XHTML lets a table stand in a paragraph, or a list in emphasis; Typst does not. So elements
 * give flat lists of pieces, and `blocksOf` gathers those that share a line into paragraphs.
 */
export interface Piece {
  kind: "inline" | "space" | "break" | "anchor" | "paragraph" | "block";
  /** For a paragraph, its inline content. */
  code: Code;
  /** It holds something that is higher than a line. */
  tall?: boolean;
  /** It holds a long web address or the like, round which justified lines would gape. */
  ragged?: boolean;
  /** It stays on the page of what follows it. */
  sticky?: boolean;
  /** It is what the paragraph before it speaks of, and they stay on one page. */
  exhibit?: boolean;
  /** For a figure that may give way to the text after it: its height, in points. */
  floats?: number | undefined;
}

export const SPACE: Piece = { kind: "space", code: '" "' };
export const BREAK: Piece = { kind: "break", code: "linebreak()" };

export const inline = (code: Code): Piece => ({ kind: "inline", code });
export const block = (code: Code): Piece => ({ kind: "block", code });
export const titleBlock = (code: Code): Piece => ({ kind: "block", code, sticky: true });

export const isBlock = (piece: Piece): boolean => piece.kind === "block" || piece.kind === "paragraph";
export const isVisible = (piece: Piece): boolean => piece.kind === "inline" || isBlock(piece);

/** Only paragraphs, blocks and anchors. */
export function blocksOf(pieces: readonly Piece[]): Piece[] {
  return mapRuns(pieces, (run) => {
    if (!run.some(isVisible)) return run.filter((piece) => piece.kind === "anchor");
    return [joined("paragraph", trim(run))];
  });
}

/** Puts `wrap` round each stretch of inline content. Spaces at its ends stay outside, where they can collapse. */
export function wrapInline(pieces: readonly Piece[], wrap: (content: Code) => Code): Piece[] {
  const wrapped = mapRuns(pieces, (run) => {
    const [first, last] = [run.findIndex(isVisible), run.findLastIndex(isVisible)];
    if (first < 0) return run;
    const whole = joined("inline", trim(run.slice(first, last + 1)));
    return [...run.slice(0, first), { ...whole, code: wrap(whole.code) }, ...run.slice(last + 1)];
  });
  return wrapped.map((piece) => (piece.kind === "paragraph" ? { ...piece, code: wrap(piece.code) } : piece));
}

/** As a series of paragraphs and blocks. */
export function flow(pieces: readonly Piece[]): Code {
  return sequence(setBlocks(blocksOf(pieces)));
}

/**
 * A figure stands where it is if it fits. If not, it tops the next page, and the text after it fills this one. Typst
 * floats only to the top or the foot of a container, so the figure and enough of that text get one of their own.
 */
export function setBlocks(pieces: readonly Piece[]): Code[] {
  const codes: Code[] = [];
  let open: { codes: Code[]; lacks: number } | undefined;
  const close = (): void => {
    if (open) codes.push(call("with-floats", sequence(open.codes)));
    open = undefined;
  };
  const blocks = pieces.map((piece, at) =>
    piece.kind === "paragraph" && isExhibited(pieces, at) ? { ...piece, sticky: true } : piece,
  );
  const last = blocks.findLastIndex(isVisible);
  for (const [at, piece] of blocks.entries()) {
    const before = blocks[at - 1];
    const mayEnd = before?.kind !== "anchor" && !before?.sticky;
    const hasFigure = piece.floats !== undefined || piece.code.includes("illustration(");
    if (open && mayEnd && open.lacks < (hasFigure ? SMALL_GAP : -SPARE)) close();
    const floats = piece.floats !== undefined && (open || (piece.floats > SMALL_GAP / 2 && at < last));
    const code = floats ? call("floating", open ? "bottom" : "top", piece.code) : codeOf(piece);
    if (floats) open = { codes: open?.codes ?? [], lacks: Math.max(piece.floats ?? 0, open?.lacks ?? 0) };
    else if (open) open.lacks -= heightOf(code);
    (open?.codes ?? codes).push(code);
  }
  close();
  return codes;
}

/** In points: a gap that is better than moving a second figure from its place, to keep the two in order. */
const SMALL_GAP = 170;
/** In points: how much more text than seems needed follows a figure, if no other comes. */
const SPARE = 300;

/** A rough estimate in points, from the words and the pictures alone. */
function heightOf(code: Code): number {
  let height = 0;
  for (const [found, picture] of code.matchAll(/height:([\d.]+)pt|alt:"(?:[^"\\]|\\.)*"|"(?:[^"\\]|\\.)*"/g))
    height += picture ? Number(picture) / 2 : found.startsWith('"') ? found.length / 8 : 0;
  return height;
}

function isExhibited(pieces: readonly Piece[], at: number): boolean {
  let next = at + 1;
  while (pieces[next]?.kind === "anchor") next++;
  return pieces[next]?.exhibit ?? false;
}

export function codeOf({ kind, code, ragged, sticky }: Piece): Code {
  if (kind !== "paragraph") return code;
  const paragraph = call("par", code, { justify: ragged ? false : undefined });
  return sticky ? call("lead-in", paragraph) : paragraph;
}

/** For a cell or a caption: a lone paragraph is not wrapped, which saves a tag and its spacing. */
export function compact(pieces: readonly Piece[]): Code {
  const blocks = blocksOf(pieces);
  const bare = blocks.filter(isVisible).length === 1 && !blocks.some((piece) => piece.ragged);
  return sequence(blocks.map((piece) => (bare ? piece.code : codeOf(piece))));
}

/** For what continues a line that Typst has begun, with a term or a footnote's number. */
export function runOn(pieces: readonly Piece[]): Code {
  const blocks = blocksOf(pieces);
  const first = blocks.findIndex(isVisible);
  return sequence(blocks.map((piece, at) => (at === first ? piece.code : codeOf(piece))));
}

/** For a title: paragraphs run on. Blocks cannot stand in it, and are handed back. */
export function oneLine(pieces: readonly Piece[]): { line: Code | undefined; rest: Piece[] } {
  const run = pieces.flatMap((piece) =>
    piece.kind === "paragraph" ? [SPACE, inline(piece.code), SPACE] : piece.kind === "block" ? [SPACE] : [piece],
  );
  if (!run.some(isVisible)) return { line: undefined, rest: blocksOf(pieces) };
  return { line: joined("inline", trim(run)).code, rest: pieces.filter((piece) => piece.kind === "block") };
}

/** Puts something at the start of the first line, or gives nothing if the blocks do not start with a paragraph. */
export function withLead(blocks: readonly Piece[], lead: Code): Piece[] | undefined {
  const at = blocks.findIndex(isVisible);
  const first = blocks[at];
  if (first?.kind !== "paragraph") return undefined;
  return blocks.with(at, { ...first, code: sequence([lead, first.code]) });
}

function mapRuns(pieces: readonly Piece[], change: (run: Piece[]) => Piece[]): Piece[] {
  const result: Piece[][] = [];
  let start = 0;
  for (let at = 0; at <= pieces.length; at++) {
    const piece = pieces[at];
    if (piece && !isBlock(piece)) continue;
    if (at > start) result.push(change(pieces.slice(start, at)));
    if (piece) result.push([piece]);
    start = at + 1;
  }
  return result.flat();
}

/** Collapses white space as a browser does, and drops line breaks at both ends. */
function trim(run: readonly Piece[]): Piece[] {
  const kept: Piece[] = [];
  let pending: Piece[] | undefined;
  for (const piece of run) {
    if (piece.kind === "anchor") kept.push(piece);
    else if (piece.kind === "inline") {
      kept.push(...(pending ?? []), piece);
      pending = [];
    } else if (piece.kind === "break") pending &&= [...pending.filter((gap) => gap.kind === "break"), piece];
    else if (pending?.length === 0) pending.push(piece);
  }
  return kept;
}

function joined(kind: Piece["kind"], run: readonly Piece[]): Piece {
  const codes: Code[] = [];
  let afterString = false;
  for (const { code } of run) {
    // Only `quote` makes code that starts with a quotation mark.
    const isString = code.startsWith('"');
    if (isString && afterString) codes.push(`${codes.pop()?.slice(0, -1)}${code.slice(1)}`);
    else codes.push(code);
    afterString = isString;
  }
  return { kind, code: sequence(codes), tall: run.some((p) => p.tall), ragged: run.some((p) => p.ragged) };
}
