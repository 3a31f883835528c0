import { readFileSync, statSync } from "node:fs";
import { Readable } from "node:stream";
import { pack } from "tar-stream";

/** A file from the disk, a text, a symbolic link, or a folder that anyone may write to. */
export type Entry = { name: string } & ({ file: string } | { text: string } | { link: string } | { folder: true });

export function archive(entries: readonly Entry[]): Readable {
  const tar = pack();
  for (const entry of entries) {
    const header = { name: entry.name.replace(/^\//, ""), mtime: new Date(0) };
    if ("link" in entry) tar.entry({ ...header, type: "symlink", linkname: entry.link });
    else if ("folder" in entry) tar.entry({ ...header, type: "directory", mode: 0o1777 });
    else if ("text" in entry) tar.entry({ ...header, mode: 0o644 }, entry.text);
    else tar.entry({ ...header, mode: statSync(entry.file).mode & 0o100 ? 0o755 : 0o644 }, readFileSync(entry.file));
  }
  tar.finalize();
  return Readable.from(tar, { objectMode: false });
}
