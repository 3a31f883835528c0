import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { isMissing, withTemporary } from "../../store/disk.ts";
import { UsageError } from "../../support/errors.ts";
import { requireVersion, VERSIONS } from "../../support/versions.ts";

const RECORD = ".nisaba-written.json";

/** What one step left in the output folder. */
export interface Delivery<File = string> {
  /** Such as `web` or `steps/bake`. */
  folder: string;
  books: string[];
  /** By their paths. The record has each one's SHA-256. */
  files: Record<string, File>;
}

/** The names in a web archive begin with the book's UUID, which tells two books with one slug apart. */
function identitiesIn({ files }: Delivery<unknown>): string[] {
  return [...new Set(Object.keys(files).flatMap((path) => /[0-9a-f-]{36}(?=@)/i.exec(path) ?? []))];
}

/** Whether one delivery takes the place of another: it is the same format of the same book. */
export function replaces(newer: Delivery<unknown>, older: Delivery<unknown>): boolean {
  if (newer.folder !== older.folder || !newer.books.some((book) => older.books.includes(book))) return false;
  const [ours, theirs] = [identitiesIn(newer), identitiesIn(older)];
  return ours.length === 0 || theirs.length === 0 || ours.some((identity) => theirs.includes(identity));
}

/** The folder's own record of what Nisaba wrote there, if it has one. */
export function readWritten(out: string): Delivery[] | undefined {
  const file = join(out, RECORD);
  let record: { formatVersion?: unknown; deliveries?: Delivery[] };
  try {
    record = JSON.parse(readFileSync(file, "utf8") || "{}");
  } catch (error) {
    if (isMissing(error)) return undefined;
    throw new UsageError(`${file}, the record of what Nisaba wrote there, cannot be read. Remove it.`, {
      cause: error,
    });
  }
  if (record.deliveries) requireVersion(file, record.formatVersion, VERSIONS.output);
  return record.deliveries;
}

/** It holds no time and no place, so that the same commit still gives the same bytes. */
export function saveWritten(out: string, deliveries: Delivery[]): void {
  const sorted = deliveries.map((delivery) => JSON.stringify(delivery)).sort();
  withTemporary(join(out, RECORD), (temporary) => {
    writeFileSync(temporary, `{"formatVersion":${VERSIONS.output},"deliveries":[\n${sorted.join(",\n")}\n]}\n`);
    renameSync(temporary, join(out, RECORD));
  });
}
