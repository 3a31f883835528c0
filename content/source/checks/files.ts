import { posix } from "node:path";
import { codeOf } from "../../../support/errors.ts";
import type { Place, Report } from "../../diagnostics/index.ts";
import { nearest } from "../../diagnostics/suggest.ts";
import { isLfsPointer, joinPath, type RepositoryFiles } from "../repository/index.ts";
import { nonPicture, PICTURE_START_BYTES } from "../repository/picture-bytes.ts";
import { fileTooLarge, lfsPointer, outsideRepository, unreadableFile } from "../repository/problems.ts";
import { namesDifferInCase, notAPicture } from "./problems.ts";

/** A step reads a file whole, and has 1 GB. */
const MAX_FILE_BYTES = 512 * 2 ** 20;
/** Git LFS allows no larger pointer. */
const MAX_POINTER_BYTES = 1024;

/** What tools keep in a working folder: it is no part of the books. */
export function isToolFile(name: string): boolean {
  return name.startsWith(".") || name === "node_modules";
}

/** Looks through the whole tree for names that clash, and for links that lead out of it. */
export function checkTree(files: RepositoryFiles, report: Report, folder = ""): void {
  const seen = new Map<string, string>();
  for (const { name, kind, target } of files.entries(folder)) {
    if (isToolFile(name)) continue;
    const path = joinPath(folder, name);
    const key = name.normalize("NFC").toLowerCase();
    const other = seen.get(key);
    if (other) report(namesDifferInCase({ file: path }, { path, other }));
    seen.set(key, path);
    if (kind === "outside") report(outsideRepository({ file: path }, { path }));
    else if (kind === "folder" && target === undefined) checkTree(files, report, path);
  }
}

/** Whether a file that exists can be used. */
export function checkContent(files: RepositoryFiles, path: string, place: Place, report: Report): void {
  checkFile(files, path, { place, report, isPicture: false });
}

/** As `checkContent`, and whether its bytes are those of a picture. */
export function checkPicture(files: RepositoryFiles, path: string, place: Place, report: Report): void {
  checkFile(files, path, { place, report, isPicture: true });
}

function checkFile(
  files: RepositoryFiles,
  path: string,
  { place, report, isPicture }: { place: Place; report: Report; isPicture: boolean },
): void {
  try {
    const size = files.source.size(path);
    if (size > MAX_FILE_BYTES) report(fileTooLarge(place, { path, size, limit: MAX_FILE_BYTES }));
    else if (size < MAX_POINTER_BYTES && isLfsPointer(files.bytes(path))) report(lfsPointer(place, { path }));
    else if (isPicture) {
      const what = nonPicture(files.bytes(path, PICTURE_START_BYTES));
      if (what) report(notAPicture(place, { path, what }));
    }
  } catch (error) {
    if (codeOf(error) !== "EACCES" && codeOf(error) !== "ENOENT") throw error;
    report(unreadableFile(place, { path, reason: "it cannot be opened" }));
  }
}

/** An existing file that a missing one may be a slip for: one of a near name, or of its name in the usual folder. */
export function nearestFile(files: RepositoryFiles, missing: string, usualFolder?: string): string | undefined {
  const path = missing.replaceAll("\\", "/");
  const name = posix.basename(path);
  const candidates = [path, ...(usualFolder === undefined ? [] : [joinPath(usualFolder, name)])];
  return candidates.map((candidate) => mend(files, candidate)).find((mended) => mended !== undefined);
}

function mend(files: RepositoryFiles, path: string): string | undefined {
  const stem = (name: string): string => posix.parse(name).name.toLowerCase();
  let at = files.find("");
  for (const name of posix.normalize(path).split("/")) {
    if (at.kind !== "folder") return undefined;
    const names = files.entries(at.path).map((entry) => entry.name);
    const meant = names.includes(name)
      ? name
      : (names.find((other) => stem(other) === stem(name)) ?? nearest(name, names));
    if (!meant) return undefined;
    at = files.find(joinPath(at.path, meant));
  }
  return at.kind === "file" ? at.path : undefined;
}
