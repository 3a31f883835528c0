import type { DisassembledMetadata } from "../../../schemas/hand-offs/disassembled-metadata.ts";
import type { WebBook } from "../../../schemas/hand-offs/web-book.ts";
import type { WebPage } from "../../../schemas/hand-offs/web-page.ts";
import type { Commit } from "../../../schemas/step.ts";
import { stamp } from "../../../support/stamp.ts";
import { bookFile, pageFile, STYLE_HREF } from "../../../support/web-names.ts";

/** The version of the layout that `META-INF/books.xml` describes. There has only been one. */
const REPOSITORY_SCHEMA_VERSION = 1;

export interface ArchiveSource extends DisassembledMetadata {
  style: string;
  /** The path below `resources/styles/` of a style sheet that takes the place of the usual one. */
  sheet?: string;
  /** Reads one of the disassembled XHTML files. */
  read(file: string): string;
}

/** The files of a book under `contents/`, one at a time, with the commit's version and date put in. */
export function* archiveFiles(source: ArchiveSource, commit: Commit): Generator<[name: string, text: string]> {
  const { book, pages, style, sheet, read } = source;
  const styleHref = sheet ? `../resources/styles/${sheet.split("/").map(encodeURIComponent).join("/")}` : STYLE_HREF;
  function* pair(name: string, json: (content: string) => WebBook | WebPage): Generator<[string, string]> {
    const content = read(`${name}.xhtml`).replace(`href="${STYLE_HREF}"`, `href="${styleHref}"`);
    yield [stamp(`${name}.xhtml`, commit), stamp(content, commit)];
    yield [stamp(`${name}.json`, commit), stamp(JSON.stringify(json(content)), commit)];
  }
  for (const page of pages) yield* pair(pageFile(book, page.id), (content) => ({ ...page, content }));
  yield* pair(bookFile(book), (content) => ({
    ...book,
    content,
    repo_schema_version: REPOSITORY_SCHEMA_VERSION,
    style_name: style,
    style_href: styleHref,
  }));
}
