import { UsageError } from "../../../support/errors.ts";
import type { Report } from "../../diagnostics/index.ts";
import {
  type Book,
  CONTAINER_FILE,
  type Repository,
  type TocEntry,
  type TocGroup,
} from "../../source/repository/index.ts";
import { escapeText, NS } from "../../xml/index.ts";
import { insertion, markup } from "../authoring/collection-text.ts";
import { applyEdits, type Edit, extentOf, sourceOf } from "../authoring/edits.ts";
import { type NewBook, starterFiles } from "../authoring/starter.ts";
import { wordsOf } from "./manuscript.ts";
import type { NewChapter, NewPage } from "./outline.ts";
import { importGuess } from "./problems.ts";

/** The files of a book that has no pages yet. */
export function emptyBook(book: NewBook, authors: string[]): Map<string, string> {
  const files = [...starterFiles(book)].filter(([path]) => path === CONTAINER_FILE || path.startsWith("collections/"));
  const people = authors.map(
    (name, index) => `<md:person userid="a${index}"><md:fullname>${escapeText(name)}</md:fullname></md:person>`,
  );
  const credits = `  <md:actors>${people.join("")}</md:actors>\n    <md:roles><md:role type="author">${authors.map((_, index) => `a${index}`).join(" ")}</md:role></md:roles>\n  `;
  const emptied = (text: string): string =>
    text
      .replace(/<col:content>.*<\/col:content>/s, "<col:content>\n  </col:content>")
      .replace("</col:metadata>", (end) => (authors.length > 0 ? credits + end : end));
  return new Map(files.map(([path, text]) => [path, emptied(text)]));
}

export function chooseBook(repository: Repository, slug: string | undefined): Book {
  const { books } = repository;
  const book = slug ? repository.book(slug) : books.length === 1 && books[0];
  if (book) return book;
  throw new UsageError(
    `${slug ? `There is no book "${slug}".` : "Say with --book which book gets the pages."} The books are: ${books.map((one) => one.slug).join(", ")}.`,
  );
}

function groupsOf(entries: readonly TocEntry[]): TocGroup[] {
  return entries.flatMap((entry) => (entry.kind === "page" ? [] : [entry, ...groupsOf(entry.entries)]));
}

export interface Additions {
  entries: (NewChapter | NewPage)[];
  idOf(page: NewPage): string;
  /** The title of a chapter that takes its new pages at its end, if the book has it. */
  into: string | undefined;
}

/** The text of a collection with new entries: prefaces before its chapters, chapters after them, appendices last. */
export function collectionWith(
  repository: Repository,
  book: Book,
  { entries, idOf, into }: Additions,
  report: Report,
): string {
  const collection = repository.collection(book);
  const { root } = collection;
  const list = root.child("content");
  if (!list) throw new UsageError(`${collection.file} has no <content>. Run "nisaba validate".`);
  const key = (title: string): string =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\p{N}]+/gu, " ")
      .trim();
  const unique = (title: string, taken: Set<string>, page: NewPage | undefined): string => {
    let free = title;
    for (let copy = 2; taken.has(key(free)); copy++) free = `${title} (${copy})`;
    taken.add(key(free));
    if (free !== title)
      report(importGuess(page?.content, { what: `The book has "${title}" already, so this one is "${free}".` }));
    return free;
  };
  const groups = groupsOf(collection.entries);
  const chapterTitles = new Set(groups.map(({ title }) => key(title)));
  // A page without a number has its address from its title alone.
  const numbersNothing = book.style === "dummy";
  const listed = numbersNothing ? collection.pages : collection.entries.filter((entry) => entry.kind === "page");
  const pageTitles = new Set(
    listed.flatMap(({ id }) => (repository.hasPage(id) ? key(repository.readPage(id).title) : [])),
  );
  const module = (page: NewPage, isNumbered: boolean): string => {
    const title = wordsOf(page.title);
    if (!isNumbered || numbersNothing) page.title.append(unique(title, pageTitles, page).slice(title.length));
    return markup(root, NS.collxml, "module", ` document="${idOf(page)}"`);
  };
  const block = (name: string, lines: string[]): string =>
    markup(root, NS.collxml, name, "", `\n${lines.join("\n").replace(/^/gm, "  ")}\n`);

  const firstGroup = collection.entries.find(({ kind }) => kind !== "page")?.element;
  const afterGroups = collection.entries[collection.entries.findLastIndex(({ kind }) => kind !== "page") + 1]?.element;
  const edits: Edit[] = entries.map((entry) => {
    if (!("pages" in entry))
      return insertion(list, entry.className === "preface" ? firstGroup : undefined, module(entry, false));
    const existing =
      entry.title === into &&
      groups.find(({ kind, title }) => kind === "chapter" && title === into)?.element.child("content");
    if (existing) for (const page of entry.pages) page.className = undefined;
    const modules = entry.pages.map((page) => module(page, true));
    if (existing) return insertion(existing, undefined, modules.join("\n"));
    const title = markup(root, NS.mdml, "title", "", escapeText(unique(entry.title, chapterTitles, entry.pages[0])));
    return insertion(list, firstGroup && afterGroups, block("subcollection", [title, block("content", modules)]));
  });
  // Each edit of a list that closes itself would open and close it.
  const opened = edits.filter(({ start, end }) => start < end && start === extentOf(list).end - 2);
  const text = opened
    .map((edit) => edit.text)
    .join("")
    .replace(/\n\s*<\/[^>]*>>/g, "");
  const others = edits.filter((edit) => !opened.includes(edit));
  return applyEdits(sourceOf(root).text, opened[0] ? [...others, { ...opened[0], text }] : others);
}
