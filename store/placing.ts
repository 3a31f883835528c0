import { lstatSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { UsageError } from "../support/errors.ts";

// What an output folder and a publishing place share: the order in which files go in, and what stops them.

const CONTENTS = "(web|apps/archive(-preview)?/[^/]+)/contents";
export const TABLE_OF_CONTENTS = new RegExp(`^${CONTENTS}/[^:]+$|^site/[^/]+/index\\.html$`);
const PAGE = new RegExp(`^${CONTENTS}/|^site/[^/]+/pages/`);

function roundOf(path: string): number {
  if (TABLE_OF_CONTENTS.test(path)) return path.endsWith(".xhtml") ? 2 : 3;
  return PAGE.test(path) ? 1 : 0;
}

/** Whatever a file refers to is in an earlier round: pictures, then pages, then tables of contents. */
export function byRound(paths: readonly string[]): string[][] {
  return [0, 1, 2, 3].map((round) => paths.filter((path) => roundOf(path) === round));
}

/** What is no plain file where one of these paths needs one, or no folder where it needs a folder. */
export function obstacles(root: string, paths: Iterable<string>): string[] {
  const blocked = new Map<string, boolean>([[".", false]]);
  const found: string[] = [];
  const isBlocked = (path: string, need: "file" | "folder"): boolean => {
    const above = dirname(path);
    if (!blocked.has(above)) blocked.set(above, isBlocked(above, "folder"));
    if (blocked.get(above)) return true;
    const there = lstatSync(join(root, path), { throwIfNoEntry: false });
    const fits =
      need === "file" ? there?.isFile() : statSync(join(root, path), { throwIfNoEntry: false })?.isDirectory();
    return there !== undefined && !fits && found.push(path) > 0;
  };
  for (const path of paths) isBlocked(path, "file");
  return found;
}

export function foreignFiles(place: string, paths: readonly string[], otherWay: string): UsageError {
  const names = paths.slice(0, 5).join(", ") + (paths.length > 5 ? ` and ${paths.length - 5} more` : "");
  const them = paths.length === 1 ? "it" : "them";
  return new UsageError(
    `${place} holds ${names}, where the book's files must go, and Nisaba has no record of writing ${them}. ` +
      `Nothing was changed. Move ${them} away, or ${otherWay}.`,
  );
}
