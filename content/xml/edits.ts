import { isUtf8 } from "node:buffer";
import { POSITION_ATTRIBUTE } from "./position.ts";

/** New bytes for a stretch of a file. */
export interface Replacement {
  start: number;
  end: number;
  bytes: Buffer;
}

/** How two files with the same tags differ. */
export interface Edits {
  /** Each is all the text between two tags of the earlier file. Neither it nor its replacement is blank. */
  texts: Replacement[];
  /** The new value of each source position that has moved. */
  positions: Map<string, string>;
}

/** Past this, doing the work anew is as quick. */
const MAX_TEXTS = 500;
const [LESS, RETURN] = [60, 13];
const TAG = /^<\/?[^\s<>"'/!?]+(?: [^\s<>"'=]+="[^"<]*")*\/?>/;
const POSITION = /^([^<>&"]+:)\d+:\d+$/;
/** As our writer spells it, so that it is well-formed, and reading and writing it changes nothing. */
const TEXT = /^(?:[^<>&\p{Cc}\uFFC0-\uFFFF]|[\t\n]|&(?:amp|lt|gt);)*$/u;
const SECTIONS: [string, string][] = [
  ["<!--", "-->"],
  ["<![CDATA[", "]]>"],
  ["<?", "?>"],
];

/**
 * Compares a well-formed file with a later one, without parsing either. If only words and source positions differ, the
 * later one is well-formed too. For any other difference, and whenever in doubt, it gives nothing.
 */
export function editsBetween(before: Buffer, after: Buffer): Edits | undefined {
  if (!isPlainUtf8(before) || !isPlainUtf8(after)) return undefined;
  const edits: Edits = { texts: [], positions: new Map() };
  const isInSection = sectionFinder(before);
  for (let [from, to] = [0, 0]; ; ) {
    const same = sameLength(before, from, after, to);
    if (from + same === before.length && to + same === after.length) return edits;
    // A "<" stands only at the start of a tag, except in comments and their like.
    const start = same > 0 ? before.lastIndexOf(LESS, from + same - 1) : -1;
    const [end, newEnd] = [before.indexOf(LESS, start + 1), after.indexOf(LESS, to + start - from + 1)];
    if (start < from || end < 0 || newEnd < 0 || isInSection(start)) return undefined;
    const [was, is] = [before.toString("latin1", start, end), after.toString("latin1", to + start - from, newEnd)];
    const [tag, newTag] = [TAG.exec(was)?.[0], TAG.exec(is)?.[0]];
    if (!tag || !newTag || !addPosition(tag, newTag, edits.positions)) return undefined;
    if (was.slice(tag.length) !== is.slice(newTag.length)) {
      const bytes = Buffer.from(is.slice(newTag.length), "latin1");
      if (![before.subarray(start + tag.length, end), bytes].every(isWords)) return undefined;
      if (edits.texts.push({ start: start + tag.length, end, bytes }) > MAX_TEXTS) return undefined;
    }
    [from, to] = [end, newEnd];
  }
}

/** Whether the parser takes a file's bytes as they are. */
export function isPlainUtf8(file: Buffer): boolean {
  const declared = /^<\?xml[^>]*encoding\s*=\s*["']([^"']*)/.exec(file.toString("latin1", 0, 200))?.[1] ?? "utf-8";
  return file[0] === LESS && file[1] !== 0 && /^utf-8$/i.test(declared) && !file.includes(RETURN) && isUtf8(file);
}

function isWords(bytes: Buffer): boolean {
  const text = bytes.toString();
  return text.length < 1_000_000 && text.trim() !== "" && TEXT.test(text);
}

/** Says whether two tags differ in nothing else. */
function addPosition(tag: string, newTag: string, positions: Map<string, string>): boolean {
  const [parts, newParts] = [tag.split('"'), newTag.split('"')];
  return (
    parts.length === newParts.length &&
    parts.every((part, at) => {
      const newPart = newParts[at] ?? "";
      if (part === newPart) return true;
      const file = at % 2 === 1 && parts[at - 1]?.endsWith(` ${POSITION_ATTRIBUTE}=`) && POSITION.exec(part)?.[1];
      const [was, is] = [part, newPart].map((bytes) => Buffer.from(bytes, "latin1").toString()) as [string, string];
      if (!file || file !== POSITION.exec(newPart)?.[1] || (positions.get(was) ?? is) !== is) return false;
      return Boolean(positions.set(was, is));
    })
  );
}

function sameLength(a: Buffer, from: number, b: Buffer, to: number): number {
  const most = Math.min(a.length - from, b.length - to);
  let same = 0;
  for (let size = 64, grows = true; size >= 1; size = grows ? size * 2 : size >> 1) {
    const end = same + size;
    if (end <= most && a.compare(b, to + same, to + end, from + same, from + end) === 0) same = end;
    else grows = false;
  }
  return same;
}

/** Whether an offset is in a comment, a CDATA section or an instruction. The offsets asked for must rise. */
function sectionFinder(file: Buffer): (offset: number) => boolean {
  const marks = ["!", "?"].flatMap((mark) => offsetsOf(file, mark).filter((at) => file[at - 1] === LESS));
  const starts = marks.map((at) => at - 1).sort((a, b) => b - a);
  let end = 0;
  return (offset) => {
    while ((starts.at(-1) ?? file.length) <= offset) {
      const start = starts.pop() as number;
      const [opening = "", closing = ">"] =
        SECTIONS.find(([mark]) => file.toString("latin1", start, start + mark.length) === mark) ?? [];
      if (start >= end) end = file.indexOf(closing, start + opening.length) + 1 || file.length;
    }
    return offset < end;
  };
}

export function offsetsOf(file: Buffer, text: string): number[] {
  const offsets: number[] = [];
  const sought = text.length === 1 ? text.charCodeAt(0) : Buffer.from(text);
  for (let at = file.indexOf(sought); at >= 0; at = file.indexOf(sought, at + 1)) offsets.push(at);
  return offsets;
}

/** What gives the source positions of a file their new values. */
export function movedPositions(file: Buffer, positions: Edits["positions"]): Replacement[] {
  const lead = ` ${POSITION_ATTRIBUTE}="`;
  const sources = new Set([...positions.keys()].map((position) => POSITION.exec(position)?.[1]));
  return [...sources].flatMap((source) =>
    offsetsOf(file, lead + source).flatMap((at) => {
      const start = at + lead.length;
      const end = file.indexOf('"', start);
      const moved = positions.get(file.toString("utf8", start, end));
      return moved ? { start, end, bytes: Buffer.from(moved) } : [];
    }),
  );
}

export function replaced(file: Buffer, replacements: readonly Replacement[]): Buffer {
  const parts: Buffer[] = [];
  let copied = 0;
  for (const { start, end, bytes } of replacements.toSorted((a, b) => a.start - b.start)) {
    parts.push(file.subarray(copied, start), bytes);
    copied = end;
  }
  return Buffer.concat([...parts, file.subarray(copied)]);
}
