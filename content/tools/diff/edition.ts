import { existsSync, statSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import type { BookMetadata } from "../../../schemas/web.ts";
import { bookFile } from "../../../support/web-names.ts";
import { readArchive } from "../archives/books.ts";

/** One side of a comparison: baked books, as the pages of a web archive. */
export interface Edition {
  name: string;
  books: BookMetadata[];
  /** The slugs of books that the repository has, but the build did not make. */
  unbuilt?: string[];
  /** A file of the archive, such as `resources/NAME`. */
  read(path: string): Promise<Buffer | undefined>;
}

/** A web archive, or a build's output folder. Of several versions of a book it takes the newest. */
export function editionInFolder(folder: string): Edition {
  const { root, books } = readArchive(folder);
  // Edits that are not committed all have the date of the last commit.
  const written = (book: BookMetadata): number =>
    statSync(join(root, "contents", `${bookFile(book)}.json`), { throwIfNoEntry: false })?.ctimeMs ?? 0;
  books.sort((a, b) => Date.parse(b.revised) - Date.parse(a.revised) || written(b) - written(a));
  return {
    name: folder,
    books: books.filter((book) => books.find(({ id }) => id === book.id) === book),
    async read(path) {
      const file = join(root, path);
      return !path.split("/").includes("..") && existsSync(file) ? readFile(file) : undefined;
    },
  };
}
