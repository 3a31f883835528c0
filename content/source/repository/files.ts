import { posix } from "node:path";
import { type FileSource, type FolderEntry, leavesRoot } from "./source.ts";

export interface Found {
  kind: FolderEntry["kind"] | "missing";
  /** As the file is really spelled, where it exists. */
  path: string;
}

export interface Resolved extends Found {
  /** The `?query` or `#fragment` that followed the file's name. */
  suffix: string;
}

/**
 * Finds files by their folders' listings, so that every system gives the same answer: capitals must match, while
 * an accent may be composed or not (macOS writes `é` as two characters).
 */
export class RepositoryFiles {
  readonly #folders = new Map<string, Map<string, FolderEntry>>();

  constructor(readonly source: FileSource) {}

  /** Sorted by name, without `.git`. */
  entries(folder: string): FolderEntry[] {
    return [...new Set(this.#folder(folder).values())];
  }

  /** Looks up a path from the root. */
  find(path: string): Found {
    const wanted = posix.normalize(path || ".").replace(/^\.(?:\/|$)|\/$/g, "");
    if (wanted.startsWith("/") || leavesRoot(wanted)) return { kind: "outside", path: wanted };
    let found: Found = { kind: "folder", path: "" };
    for (const name of wanted ? wanted.split("/") : []) {
      if (found.kind === "outside") return found;
      const folder = found.kind === "folder" ? this.#folder(found.path) : undefined;
      const entry = folder?.get(name) ?? folder?.get(name.normalize("NFC"));
      if (!entry) return { kind: "missing", path: wanted };
      found = { kind: entry.kind, path: joinPath(found.path, entry.name) };
    }
    return found;
  }

  /** Follows a `src` or `href` that stands in the file `from`. It may be a plain path, or escaped like a URL. */
  resolve(from: string, written: string): Resolved {
    const whole = written.trim();
    if (/^(?:[/\\]|[a-z]:[/\\]|file:)/i.test(whole)) return { kind: "outside", path: whole, suffix: "" };
    const suffix = /[?#].*$/s.exec(whole)?.[0] ?? "";
    const bare = whole.slice(0, whole.length - suffix.length);
    const follow = (path: string): Found => this.find(posix.join(posix.dirname(from), path));
    for (const path of [whole, unescaped(whole)]) {
      const found = follow(path);
      if (found.kind !== "missing") return { ...found, suffix: "" };
    }
    const found = follow(bare);
    return { ...(found.kind === "missing" ? follow(unescaped(bare)) : found), suffix };
  }

  /** Every entry below a folder that is not a folder itself. A link to a folder is entered unless it is a loop. */
  walk(folder = ""): (FolderEntry & { path: string })[] {
    const found: (FolderEntry & { path: string })[] = [];
    const visit = (path: string, real: string, linked: boolean): void => {
      for (const entry of this.entries(path)) {
        const { name, kind, target } = entry;
        if (kind !== "folder") found.push({ ...entry, path: joinPath(path, name) });
        else if (target === undefined) visit(joinPath(path, name), joinPath(real, name), linked);
        // Links behind a link are not followed: a few of them can multiply into billions of paths.
        else if (!linked && target !== "" && !isInside(real, target)) visit(joinPath(path, name), target, true);
      }
    };
    visit(folder, folder, false);
    return found;
  }

  /** The path with its symbolic links followed. */
  realPath(path: string): string {
    const follow = (folder: string, name: string): string =>
      this.#folder(folder).get(name)?.target ?? joinPath(folder, name);
    return path.split("/").reduce(follow, "");
  }

  bytes(path: string, limit?: number): Uint8Array {
    const content = this.source.read(path, limit);
    return (typeof content === "string" ? Buffer.from(content) : content).subarray(0, limit);
  }

  #folder(path: string): Map<string, FolderEntry> {
    let folder = this.#folders.get(path);
    if (folder) return folder;
    const entries = this.source.entries(path).filter(({ name }) => name !== ".git");
    folder = new Map(entries.sort((a, b) => (a.name < b.name ? -1 : 1)).map((entry) => [entry.name, entry]));
    for (const entry of entries) {
      const composed = entry.name.normalize("NFC");
      if (!folder.has(composed)) folder.set(composed, entry);
    }
    this.#folders.set(path, folder);
    return folder;
  }
}

export function joinPath(folder: string, name: string): string {
  return folder ? `${folder}/${name}` : name;
}

/** Whether a path is that folder, or lies below it. */
export function isInside(path: string, folder: string): boolean {
  return folder === "" || path === folder || path.startsWith(`${folder}/`);
}

export function unescaped(path: string): string {
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

/** What a build publishes for an iframe: all the files of the folder that its page is in. */
export function iframeFiles(files: RepositoryFiles, page: string): string[] {
  const entries = files.walk(posix.dirname(page).replace(/^\.$/, ""));
  return entries.filter(({ kind }) => kind === "file").map(({ path }) => path);
}
