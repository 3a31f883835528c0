import { UsageError } from "../../../support/errors.ts";
import { didYouMean, nearest } from "../../diagnostics/suggest.ts";
import type { Survey } from "../../source/checks/survey.ts";
import { type Book, joinPath, pagesOf, type Repository, type TocEntry } from "../../source/repository/index.ts";
import type { XmlElement } from "../../xml/index.ts";
import { applyEdits, encodeLike, removal, sourceOf } from "./edits.ts";
import { completeSurvey, filesNotUsedBy } from "./usage.ts";

export interface ShrinkPlan {
  /** For each book that stays, its pages: those that were asked for, and those that stay because of links. */
  books: { slug: string; chosen: string[]; linked: string[] }[];
  rewrite: Map<string, Uint8Array>;
  remove: string[];
}

type Pages = Map<Book, Set<string>>;

/** `selections` are `SLUG` for a whole book, or `SLUG:0,3.1` for entries of its table of contents. */
export function planShrink(repository: Repository, selections: readonly string[]): ShrinkPlan {
  const survey = completeSurvey(repository);
  const chosen: Pages = new Map(repository.books.map((book) => [book, new Set()]));
  for (const selection of selections) {
    const { book, entries } = select(repository, selection);
    for (const { id } of pagesOf(entries)) chosen.get(book)?.add(id);
  }
  const kept = withLinkedPages(chosen, survey);
  if (kept.size === 0) throw new UsageError("Those entries hold no page, so nothing would be left.");

  const rewrite = new Map<string, Uint8Array>();
  const cut = (root: XmlElement, elements: XmlElement[]): void => {
    const { file, text } = sourceOf(root);
    if (elements.length === 0) return;
    const bytes = encodeLike(applyEdits(text, elements.map(removal)), repository.files.bytes(file));
    rewrite.set(repository.files.realPath(file), bytes);
  };
  const dropped = repository.books.filter((book) => !kept.has(book));
  cut(
    repository.container.root,
    dropped.map(({ element }) => element),
  );
  const books = [...kept].map(([book, ids]) => {
    const { root, entries, pages } = repository.collection(book);
    cut(root, unwanted(entries, ids));
    const inOrder = pages.map(({ id }) => id).filter((id) => ids.has(id));
    const isChosen = (id: string): boolean => chosen.get(book)?.has(id) ?? false;
    return { slug: book.slug, chosen: inOrder.filter(isChosen), linked: inOrder.filter((id) => !isChosen(id)) };
  });
  const pages = [...kept.values()].flatMap((ids) => [...ids].flatMap((id) => survey.pages.get(id) ?? []));
  return { books, rewrite, remove: filesNotUsedBy(repository, [...kept.keys()], pages) };
}

function select(repository: Repository, selection: string): { book: Book; entries: TocEntry[] } {
  const [, slug = "", list] = /^([^:]*)(?::(.*))?$/s.exec(selection) ?? [];
  const book = repository.book(slug);
  const slugs = repository.books.map((one) => one.slug);
  if (!book)
    throw new UsageError(
      `There is no book "${slug}". ${didYouMean(nearest(slug, slugs), `The books are: ${slugs.join(", ")}.`)}`,
    );
  const { entries } = repository.collection(book);
  return { book, entries: list?.split(",").map((path) => entryAt(entries, path.trim(), slug)) ?? entries };
}

function entryAt(top: TocEntry[], path: string, slug: string): TocEntry {
  if (!/^\d+(?:\.\d+)*$/.test(path)) {
    throw new UsageError(
      `"${path}" is not a place in a table of contents. Write it like ${slug}:0,3.1, counted from 0.`,
    );
  }
  const steps = path.split(".").map(Number);
  let entry: TocEntry | undefined;
  for (const [depth, step] of steps.entries()) {
    const entries: TocEntry[] = entry ? (entry.kind === "page" ? [] : entry.entries) : top;
    entry = entries[step];
    if (entry) continue;
    const holder = depth === 0 ? "The book" : `Entry ${steps.slice(0, depth).join(".")}`;
    const holds = entries.length === 0 ? "has no entries of its own" : `has the entries 0 to ${entries.length - 1}`;
    throw new UsageError(`${slug} has no entry ${path}. ${holder} ${holds}.`);
  }
  return entry as TocEntry;
}

/** A link stays in its own book if that holds the page, and else leads to the page's canonical book. */
function withLinkedPages(chosen: Pages, survey: Survey): Pages {
  const kept: Pages = new Map([...chosen].map(([book, ids]) => [book, new Set(ids)]));
  const queue = [...kept].flatMap(([book, ids]) => [...ids].map((id) => ({ book, id })));
  for (const { book: from, id: source } of queue) {
    for (const id of linkedFrom(source, survey)) {
      const holders = survey.holders.get(id) ?? [];
      const book = holders.includes(from) ? from : holders.at(-1);
      if (!book || kept.get(book)?.has(id)) continue;
      kept.get(book)?.add(id);
      queue.push({ book, id });
    }
  }
  return new Map([...kept].filter(([, ids]) => ids.size > 0));
}

function linkedFrom(id: string, { pages, repository }: Survey): string[] {
  return (pages.get(id)?.links ?? []).flatMap(({ target }) => {
    if (target.kind === "h5p") return contextPages(repository, target.name);
    return (target.kind === "page" && target.document) || [];
  });
}

/** An H5P exercise names the pages that it is about as `PAGE` or `PAGE#ID`. */
function contextPages(repository: Repository, name: string): string[] {
  const { kind, path } = repository.files.find(joinPath(repository.h5pFolders(name).public, "metadata.json"));
  if (kind !== "file") return [];
  try {
    const { context } = JSON.parse(new TextDecoder().decode(repository.files.bytes(path)));
    return Array.isArray(context) ? context.map((tag) => String(tag).replace(/#.*/, "")) : [];
  } catch {
    // The build reports it.
    return [];
  }
}

function unwanted(entries: readonly TocEntry[], ids: ReadonlySet<string>): XmlElement[] {
  return entries.flatMap((entry) => {
    if (!pagesOf([entry]).some(({ id }) => ids.has(id))) return [entry.element];
    return entry.kind === "page" ? [] : unwanted(entry.entries, ids);
  });
}
