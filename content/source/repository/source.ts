import { closeSync, type Dirent, openSync, readdirSync, readFileSync, readSync, realpathSync, statSync } from "node:fs";
import { isAbsolute, join, posix, relative, sep } from "node:path";
import { codeOf } from "../../../support/errors.ts";

export interface FolderEntry {
  name: string;
  /** `outside` is a symbolic link that leaves the repository. `broken` is one that leads nowhere, or a device. */
  kind: "file" | "folder" | "outside" | "broken";
  /** For a symbolic link inside the repository, the path that it leads to. */
  target?: string;
}

/** Where a repository's files come from. Paths are relative to its root, which is `""`, and use `/`. */
export interface FileSource {
  /** Nothing for a folder that does not exist. */
  entries(folder: string): FolderEntry[];
  size(path: string): number;
  /** Text stands for a file that is already decoded. With `limit`, only the start of the file is needed. */
  read(path: string, limit?: number): Uint8Array | string;
}

export function folderSource(folder: string): FileSource {
  const root = realpathSync(folder);
  return {
    entries(path) {
      try {
        const entries = readdirSync(join(root, path), { withFileTypes: true });
        return entries.map((entry) => ({ name: entry.name, ...describe(entry, root, path) }));
      } catch (error) {
        if (codeOf(error) === "ENOENT" || codeOf(error) === "ENOTDIR") return [];
        throw error;
      }
    },
    size: (path) => statSync(join(root, path)).size,
    read: (path, limit) => (limit ? readStart(join(root, path), limit) : readFileSync(join(root, path))),
  };
}

/** Lays texts, such as an editor's unsaved ones, over another source. The map may change later. */
export function overlaySource(texts: ReadonlyMap<string, string | Uint8Array>, base?: FileSource): FileSource {
  return {
    entries(folder) {
      const entries = new Map(base?.entries(folder).map((entry) => [entry.name, entry]));
      const prefix = folder && `${folder}/`;
      for (const path of texts.keys()) {
        const [name, ...below] = path.startsWith(prefix) ? path.slice(prefix.length).split("/") : [];
        if (name && !entries.has(name)) entries.set(name, { name, kind: below.length > 0 ? "folder" : "file" });
      }
      return [...entries.values()];
    },
    size: (path) => texts.get(path)?.length ?? base?.size(path) ?? 0,
    read: (path, limit) => texts.get(path) ?? base?.read(path, limit) ?? "",
  };
}

function describe(entry: Dirent, root: string, folder: string): Omit<FolderEntry, "name"> {
  if (!entry.isSymbolicLink()) return { kind: kindOf(entry) };
  try {
    const real = realpathSync(join(root, folder, entry.name));
    const target = relative(root, real).split(sep).join(posix.sep);
    if (leavesRoot(target) || isAbsolute(target)) return { kind: "outside" };
    return { kind: kindOf(statSync(real)), target };
  } catch {
    return { kind: "broken" };
  }
}

function kindOf(entry: Pick<Dirent, "isFile" | "isDirectory">): FolderEntry["kind"] {
  if (entry.isFile()) return "file";
  return entry.isDirectory() ? "folder" : "broken";
}

/** Whether a normalised path climbs above the root, or into git's own folder, which is no part of the tree. */
export function leavesRoot(path: string): boolean {
  return /^\.\.(?:\/|$)|(?:^|\/)\.git(?:\/|$)/i.test(path);
}

export function readStart(path: string, limit: number): Uint8Array {
  const descriptor = openSync(path, "r");
  try {
    const buffer = Buffer.allocUnsafe(limit);
    return buffer.subarray(0, readSync(descriptor, buffer, 0, limit, 0));
  } finally {
    closeSync(descriptor);
  }
}
