import type { BakedMetadata } from "../schemas/hand-offs/baked-metadata.ts";
import type { BookMetadata, TreeNode } from "../schemas/web.ts";

/** The style sheet of a book whose style has none of its own. */
export const GENERIC_SHEET = "webview-generic.css";

/** That sheet, as seen from a file under `contents/`. */
export const STYLE_HREF = `../resources/styles/${GENERIC_SHEET}`;

type Versioned = Pick<BookMetadata, "id" | "version">;

/** The name of a book's files in the web archive, without `.json` or `.xhtml`. */
export function bookFile({ id, version }: Versioned): string {
  return `${id}@${version}`;
}

export function pageFile(book: Versioned, pageId: string): string {
  return `${bookFile(book)}:${pageId}`;
}

export function pageHref(book: Versioned, pageId: string, fragment = ""): string {
  return `./${pageFile(book, pageId)}.xhtml${fragment && `#${fragment}`}`;
}

/** The parts of an address that `pageHref` made. */
export function readPageHref(href: string): { book: string; page: string; file: string; fragment: string } | undefined {
  const [, file, book = "", page = "", fragment = ""] =
    /^\.\/(([\w-]+)@\w+:([\w-]+)\.xhtml)(?:#(.*))?$/.exec(href) ?? [];
  return file ? { book, page, file, fragment } : undefined;
}

/** What a part of an address names, whether or not it is percent-encoded. */
export function percentDecode(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}

export function uuidOf(node: TreeNode): string {
  return node.id.slice(0, node.id.indexOf("@"));
}

/** The pages below a node, in reading order. */
export function pagesOf(node: TreeNode): TreeNode[] {
  return node.contents ? node.contents.flatMap(pagesOf) : [node];
}

export function bookOf(metadata: BakedMetadata): BookMetadata {
  const book = Object.values(metadata).find((entry) => "tree" in entry);
  if (!book) throw new Error("The baked metadata has no entry for the book.");
  return book;
}

/** Where the books in OpenStax's house styles are read, unless the config says otherwise. */
export const OPENSTAX_PAGE_URL = "https://openstax.org/books/{book}/pages/{page}";
