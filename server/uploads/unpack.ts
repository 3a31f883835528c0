import { createHash, randomUUID } from "node:crypto";
import { createWriteStream, mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import type { BlobCache } from "../../store/blob-cache.ts";
import type { Blob } from "../../store/tree.ts";
import { messageOf, UsageError } from "../../support/errors.ts";
import type { Limits } from "../service.ts";
import { type ArchiveEntry, archiveKind, tarEntries, zipEntries } from "./archives.ts";

/** XML shrinks to about a tenth, and pictures hardly at all. A small archive may unpack to `ALWAYS_BYTES`. */
const HIGHEST_RATIO = 100;
const ALWAYS_BYTES = 50 * 2 ** 20;
/** What tools put beside a book's files. */
const LITTER = /(^|\/)(\.git|__MACOSX|\.DS_Store|\._[^/]*|Icon\r)(\/|$)/;

/** The path inside the repository. */
function checkedPath({ path, kind }: ArchiveEntry): string {
  const parts = path.split("/").filter((part) => part !== "" && part !== ".");
  const shown = JSON.stringify(path.slice(0, 200));
  if (/^(\/|[a-z]:)/i.test(path) || path.split(/[/\\]/).includes(".."))
    throw new UsageError(`The archive's path ${shown} leads out of it.`);
  if (LITTER.test(path) || kind === "folder") return "";
  if (kind === "link")
    throw new UsageError(`The archive's entry ${shown} is a link or a device. Put the file itself there.`);
  if (/\p{Cc}/u.test(path) || path.length > 1000 || parts.some((part) => Buffer.byteLength(part) > 255))
    throw new UsageError(`The archive's path ${shown} cannot name a file.`);
  return parts.join("/");
}

async function write(entry: ArchiveEntry, file: string): Promise<Blob> {
  const hash = createHash("sha256");
  async function* hashed(): AsyncIterable<Buffer> {
    for await (const chunk of await entry.open()) {
      hash.update(chunk);
      yield chunk;
    }
  }
  await pipeline(hashed, createWriteStream(file));
  return { hash: hash.digest("hex"), size: entry.size };
}

function refuseClashes(paths: ReadonlyMap<string, unknown>): void {
  for (const path of paths.keys()) {
    for (let end = path.indexOf("/"); end > 0; end = path.indexOf("/", end + 1)) {
      if (paths.has(path.slice(0, end)))
        throw new UsageError(`The archive has ${path.slice(0, end)} as a file and as a folder.`);
    }
  }
}

/** Unpacks a zip or tar file into the blob cache. Its paths never reach the disk, and of a refused one nothing is kept. */
export async function unpack(
  data: Buffer,
  cache: BlobCache,
  limits: Pick<Limits, "unpackedMb" | "files">,
): Promise<Map<string, Blob>> {
  const mostBytes = Math.min(limits.unpackedMb * 2 ** 20, Math.max(ALWAYS_BYTES, data.length * HIGHEST_RATIO));
  const scratch = join(cache.folder, `${randomUUID()}.tmp`);
  const files = new Map<string, Blob & { file: string }>();
  let [count, bytes] = [0, 0];
  mkdirSync(scratch, { recursive: true });
  try {
    for await (const entry of archiveKind(data) === "zip" ? zipEntries(data) : tarEntries(data, mostBytes * 2)) {
      bytes += entry.size;
      if (++count > limits.files) throw new UsageError(`The archive has more than ${limits.files} entries.`);
      if (bytes > mostBytes)
        throw new UsageError(
          `The archive unpacks to more than ${Math.floor(mostBytes / 2 ** 20)} MB, the limit for one of its size.`,
        );
      const [path, file] = [checkedPath(entry), join(scratch, String(count))];
      if (path) files.set(path, { ...(await write(entry, file)), file });
    }
    refuseClashes(files);
    for (const { hash, file } of files.values()) cache.adopt(hash, file);
    return new Map([...files].map(([path, { hash, size }]) => [path, { hash, size }]));
  } catch (error) {
    const ours = error instanceof UsageError || (error instanceof Error && "syscall" in error);
    throw ours ? error : new UsageError(`The archive cannot be read: ${messageOf(error)}.`);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
