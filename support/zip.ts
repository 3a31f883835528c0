import { type Zippable, zipSync } from "fflate";

/** Zip dates are in local time, so this gives the same bytes in every time zone. */
const DATE = new Date(1980, 0, 1, 12);

/** Packs files in the order given. Text is compressed. Bytes are stored as they are: they are pictures, and small already. */
export function zip(files: Iterable<readonly [name: string, data: string | Uint8Array]>): Uint8Array {
  const entries: Zippable = {};
  for (const [name, data] of files) {
    entries[name] = typeof data === "string" ? [Buffer.from(data), { level: 5 }] : [data, { level: 0 }];
  }
  return zipSync(entries, { mtime: DATE });
}

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
