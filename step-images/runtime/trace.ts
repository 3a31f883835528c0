import type { Replacement } from "../../content/xml/edits.ts";
import type { Marks, Origin, Watch } from "../../content/xml/watch.ts";

// A trace says what became of each text of a parsed file, in rows of four numbers: where the text begins and ends,
// the number of an output that holds it, and where. A book has a hundred thousand, which is too many for JSON.

const [READ, UNREAD] = [-2, -1];

export function traceOf(watch: Watch, outputs: readonly Marks[]): Uint8Array {
  const rows = new Int32Array(4 * outputs.reduce((sum, { origins }) => sum + origins.length, watch.origins.length));
  let at = 0;
  const add = ({ start, end }: Origin, file: number, offset: number): void => {
    rows[at++] = start;
    rows[at++] = end;
    rows[at++] = file;
    rows[at++] = offset;
  };
  for (const origin of watch.origins) add(origin, origin.isRead ? READ : UNREAD, 0);
  for (const [file, { origins, offsets }] of outputs.entries())
    for (let mark = 0; mark < origins.length; mark++)
      if (origins[mark]?.watch === watch) add(origins[mark] as Origin, file, offsets[mark] as number);
  return new Uint8Array(rows.buffer, 0, at * 4);
}

export interface Destination {
  file: number;
  /** Where the content that holds the text begins in that output, and in the parsed file. */
  offset: number;
  from: number;
}

/** Where a text was written, if it was watched and never read. */
export function destinationsOf(trace: Buffer, { start, end }: Replacement): Destination[] | undefined {
  const rows = new Int32Array(trace.buffer.slice(trace.byteOffset, trace.byteOffset + trace.length));
  const found: Destination[] = [];
  for (let at = 0; at < rows.length; at += 4) {
    const from = rows[at] as number;
    if (from >= end || (rows[at + 1] as number) <= start) continue;
    if (rows[at + 2] === READ || from > start || (rows[at + 1] as number) < end) return undefined;
    found.push({ file: rows[at + 2] as number, offset: rows[at + 3] as number, from });
  }
  return found.length > 0 ? found.filter(({ file }) => file !== UNREAD) : undefined;
}
