import type { EditionSource } from "../../../schemas/edition.ts";
import { UsageError } from "../../../support/errors.ts";
import { diagnosticsOf, type Report } from "../../diagnostics/index.ts";
import { didYouMean, nearest } from "../../diagnostics/suggest.ts";
import { lineupOf } from "../../source/lineup/index.ts";
import { ANCILLARY_CLASS } from "../../source/repository/ancillary.ts";
import { type Book, CONTAINER_FILE, Repository } from "../../source/repository/index.ts";
import type { Edition, Pins } from "./file.ts";
import { notInSource, sourceUnavailable, unpinnedSource } from "./problems.ts";
import { type BookFacts, factsOfBook, type SourceBook } from "./source-book.ts";

export interface Fetched {
  folder: string;
  /** Missing for a folder that is read as it is. */
  commit?: string | undefined;
  /** Why its files may not be those that the edition's author expects. */
  caveat?: { reason: string; hint: string } | undefined;
}

/** Gets a source's files, at this commit if one is given. A `UsageError` says why it cannot. */
export type Fetcher = (source: {
  repository: string;
  ref: string | undefined;
  commit: string | undefined;
}) => Promise<Fetched>;

/** The files that pages are taken from: a source's repository, or the edition's own folder. */
export interface Home {
  name: string;
  folder: string;
  repository: Repository;
  /** Whether it was made of a Word or Markdown file, and lies only in memory. */
  isImported?: boolean;
  /** A path in it, as the edition's author would look for it. */
  shown(path: string): string;
}

export interface Source extends Home, Fetched {
  stated: EditionSource;
  main: SourceBook;
  /** Any book of the repository. */
  read(book: Book): Promise<SourceBook>;
}

/** What has been found out about books at a commit, which takes seconds. */
export interface KnownBooks {
  get(key: string): BookFacts | undefined;
  set(key: string, facts: BookFacts): unknown;
}

export interface SourceOptions {
  fetch: Fetcher;
  pins: Pins;
  known: KnownBooks;
  report: Report;
}

/** Opens the sources, and reports each that cannot be opened. `pins` has the commit of each that has one. */
export async function openSources(
  edition: Edition,
  options: SourceOptions,
): Promise<{ sources: Map<string, Source>; pins: Pins }> {
  const sources = new Map<string, Source>();
  const pins: Pins = {};
  const fetched = new Map<string, Fetched>();
  const unpinned: KnownBooks = new Map();
  for (const [name, stated] of Object.entries(edition.data.sources ?? {})) {
    const [repository, ref] = [stated.repository, stated.ref?.toString()];
    const at = edition.at(["sources", name, "repository"]);
    const shown = (path: string): string =>
      repository === "." ? path : `${repository.replace(/(\.git)?\/*$/, "")}/${path}`;
    const pin = Object.hasOwn(options.pins, name) ? options.pins[name] : undefined;
    const wanted = {
      repository,
      ref,
      commit: pin?.repository === repository && pin.ref === ref ? pin.commit : undefined,
    };
    try {
      const got = fetched.get(JSON.stringify(wanted)) ?? (await options.fetch(wanted));
      fetched.set(JSON.stringify(wanted), got);
      if (got.caveat) options.report(unpinnedSource(at, got.caveat));
      if (got.commit) pins[name] = { repository, ...(ref && { ref }), commit: got.commit };
      const opened = await openBooks(got, got.commit ? options.known : unpinned);
      const book = chooseBook(opened.repository.books, name, edition, options.report);
      if (book) sources.set(name, { ...got, ...opened, name, stated, shown, main: await opened.read(book) });
    } catch (error) {
      const diagnostics =
        error instanceof UsageError ? [sourceUnavailable(at, { name, reason: error.message })] : diagnosticsOf(error);
      if (!diagnostics) throw error;
      for (const one of diagnostics)
        options.report(one.file && one.file !== at.file ? { ...one, file: shown(one.file) } : one);
    }
  }
  return { sources, pins };
}

async function openBooks({ folder, commit }: Fetched, known: KnownBooks): Promise<Pick<Source, "repository" | "read">> {
  const listed = new Repository(folder);
  if (listed.files.find(CONTAINER_FILE).kind === "missing") {
    throw new UsageError(`It has no ${CONTAINER_FILE}, so it is no book repository.`);
  }
  // Without its ancillaries, which are no part of their book.
  const { repository } = await lineupOf(listed);
  const read = async (book: Book): Promise<SourceBook> => {
    const key = `${commit ?? folder} ${book.slug}`;
    const kept = known.get(key);
    const facts = kept ?? (await factsOfBook(repository, book));
    if (!kept) known.set(key, facts);
    return { ...facts, book, collection: repository.collection(book) };
  };
  return { repository, read };
}

function chooseBook(all: readonly Book[], name: string, edition: Edition, report: Report): Book | undefined {
  const wanted = edition.data.sources?.[name]?.book?.normalize("NFC");
  const books = all.filter(({ style }) => style !== ANCILLARY_CLASS);
  const book = wanted ? books.find(({ slug }) => slug === wanted) : books.length === 1 && books[0];
  if (book) return book;
  const slugs = books.map(({ slug }) => slug);
  const reason = wanted
    ? `The source "${name}" has no book "${wanted}".`
    : `The source "${name}" has ${slugs.length} books.`;
  const hint = didYouMean(wanted && nearest(wanted, slugs), `Name one with "book": ${slugs.join(", ")}.`);
  return void report(notInSource(edition.at(["sources", name, "book"]), { reason, hint }));
}
