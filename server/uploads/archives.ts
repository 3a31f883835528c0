import { Readable, Transform } from "node:stream";
import { pipeline } from "node:stream/promises";

import { createGunzip } from "node:zlib";
import { extract } from "tar-stream";
import { type Entry, fromBufferPromise, getFileNameLowLevel } from "yauzl";
import { UsageError } from "../../support/errors.ts";

export interface ArchiveEntry {
  path: string;
  kind: "file" | "folder" | "link";
  /** As the archive states it. A file that turns out longer is an error. */
  size: number;
  open(): Promise<AsyncIterable<Buffer>>;
}

export function archiveKind(data: Buffer): "zip" | "tar" | "tar.gz" | undefined {
  if (data.toString("latin1", 0, 2) === "PK") return "zip";
  if (data[0] === 0x1f && data[1] === 0x8b) return "tar.gz";
  return data.toString("latin1", 257, 262) === "ustar" ? "tar" : undefined;
}

/** macOS and Linux write names in UTF-8 without saying so, and Windows in its old code page. */
function zipName({ generalPurposeBitFlag, fileNameRaw, extraFields }: Entry): string {
  const utf8 = fileNameRaw.toString();
  return utf8.includes("\uFFFD") ? getFileNameLowLevel(generalPurposeBitFlag, fileNameRaw, extraFields, false) : utf8;
}

export async function* zipEntries(data: Buffer): AsyncIterable<ArchiveEntry> {
  const zip = await fromBufferPromise(data, { lazyEntries: true, decodeStrings: false });
  for await (const entry of zip.eachEntry()) {
    const path = zipName(entry).replaceAll("\\", "/");
    const link = ((entry.externalFileAttributes >>> 16) & 0o170000) === 0o120000;
    const kind = link ? "link" : path.endsWith("/") ? "folder" : "file";
    yield { path, kind, size: entry.uncompressedSize, open: () => zip.openReadStreamPromise(entry) };
  }
}

/** `mostBytes` also bounds what is no file's content, such as endless padding. */
export async function* tarEntries(data: Buffer, mostBytes: number): AsyncIterable<ArchiveEntry> {
  let bytes = 0;
  const meter = new Transform({
    transform(chunk: Buffer, _encoding, pass) {
      bytes += chunk.length;
      pass(bytes > mostBytes ? new UsageError("The archive unpacks to far more than a book would.") : null, chunk);
    },
  });
  const tar = extract();
  const stages = archiveKind(data) === "tar.gz" ? [createGunzip(), meter] : [];
  // The reader below meets the same error.
  pipeline([Readable.from([data]), ...stages, tar]).catch(() => undefined);
  for await (const entry of tar) {
    const { name: path, type, size = 0 } = entry.header;
    const kind = type === "directory" ? "folder" : type === "file" || type === "contiguous-file" ? "file" : "link";
    let opened = false;
    const open = async (): Promise<AsyncIterable<Buffer>> => {
      opened = true;
      return entry as AsyncIterable<Buffer>;
    };
    yield { path, kind, size, open };
    if (!opened) entry.resume();
  }
}
