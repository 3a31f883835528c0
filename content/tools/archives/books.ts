import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { BookMetadata } from "../../../schemas/web.ts";
import { messageOf, UsageError } from "../../../support/errors.ts";

/** A web archive on the disk: the folder that holds `contents/`, and each version of each book, the newest first. */
export interface Archive {
  root: string;
  books: BookMetadata[];
}

/** `folder` is the archive itself, or the output folder of a build. */
export function readArchive(folder: string): Archive {
  const root = [join(folder, "web"), folder].find((one) => existsSync(join(one, "contents"))) ?? folder;
  const contents = join(root, "contents");
  const names = existsSync(contents) ? readdirSync(contents).filter((name) => /^[\w-]+@\w+\.json$/.test(name)) : [];
  if (names.length === 0) throw new UsageError(`${folder} holds no web archive. Build one with --format web.`);
  const books = names.sort().map((name) => readBook(join(contents, name)));
  return { root, books: books.sort((a, b) => Date.parse(b.revised) - Date.parse(a.revised)) };
}

function readBook(file: string): BookMetadata {
  try {
    const book = JSON.parse(readFileSync(file, "utf8"));
    if (!book?.tree?.contents) throw new Error("It has no table of contents.");
    return book;
  } catch (error) {
    throw new UsageError(`${file} is not a book of a web archive: ${messageOf(error)}`);
  }
}
