import type { Ancillaries } from "../../schemas/hand-offs/ancillaries.ts";
import type { H5pExercises } from "../../schemas/hand-offs/h5p.ts";
import type { UnreadPages } from "../../schemas/hand-offs/unread-pages.ts";
import { type Reuse, reuseNothing } from "../../support/reuse.ts";
import type { Report } from "../diagnostics/index.ts";
import { linkJudge } from "../source/lineup/dead-ends.ts";
import { type LineupOptions, lineupOf } from "../source/lineup/index.ts";
import { type Book, CONTAINER_FILE, type LinkTarget, type Repository } from "../source/repository/index.ts";
import { Resources } from "../source/resources/resources.ts";
import { collectionWithMetadata } from "../source/resources/sources.ts";
import { unreadPages } from "../source/resources/unread-pages.ts";
import { serialize } from "../xml/index.ts";
import { preparePage } from "./prepare-page.ts";

interface PrepareOptions extends Pick<LineupOptions, "keepGoing" | "chapters"> {
  /** Takes the list of books, each collection, and each page that a book holds, at its path in the repository. */
  write(file: string, text: string): void;
  /** Whether H5P exercises get the answers from their private part. */
  privateAnswers?: boolean;
  report: Report;
  reuse?: Reuse;
  /** What tells a file's content from any other, if that is known without reading it. */
  digestOf?(path: string): string | undefined;
}

export interface PreparedRepository {
  resources: Resources;
  /** For each book that has a cover, the name of that resource. */
  covers: Record<string, string>;
  h5p: H5pExercises;
  /** The UUID of each page, by its id. */
  uuids: Record<string, string>;
  unread: UnreadPages;
  /** For each book's slug, the names of the resources that only other books use. */
  unused: Map<string, Set<string>>;
  /** The books that are built, ancillaries among them. */
  books: readonly Book[];
  ancillaries: Ancillaries;
}

/** Turns a repository into what assembling reads, and gathers the files that its books use. */
export async function prepareRepository(source: Repository, options: PrepareOptions): Promise<PreparedRepository> {
  const { write, report, privateAnswers = false, keepGoing = false, reuse = reuseNothing } = options;
  const lineup = await lineupOf(source, options);
  const { repository } = lineup;
  const judge = linkJudge(source, lineup, keepGoing ? idReader(repository) : undefined);
  const resources = new Resources(repository, (path, read) => {
    const key = options.digestOf?.(path);
    return key ? reuse({ kind: "resources", name: path, key }, read) : read();
  });
  const used = new Map(repository.books.map(({ slug }) => [slug, new Set<string>()]));
  write(CONTAINER_FILE, serialize(repository.container.root));
  const covers = repository.books.flatMap((book) => {
    write(book.file, collectionWithMetadata(repository.collection(book)));
    const cover = repository.coverOf(book);
    if (cover) used.get(book.slug)?.add(resources.add(cover));
    return cover ? [[book.slug, resources.add(cover)]] : [];
  });
  const uuids = new Map<string, string>();
  const targets = new Map<string, LinkTarget[]>();
  const h5p = new Map<string, H5pExercises[string]>();
  for (const [id, books] of repository.booksByPage()) {
    const { uuid: canonicalBook = "", language = "" } = books.map((book) => repository.collection(book)).at(-1) ?? {};
    const page = preparePage(id, { repository, resources, canonicalBook, judge, keepGoing, report }, { write, reuse });
    uuids.set(id, page.uuid);
    targets.set(id, page.targets);
    for (const { slug } of books) for (const name of page.uses) used.get(slug)?.add(name);
    for (const target of page.targets) {
      if (target.kind !== "h5p" || h5p.has(target.name)) continue;
      const { readH5p } = await import("./exercises/h5p/index.ts");
      const exercise = readH5p(target.name, { repository, resources, language, privateAnswers, report });
      if (exercise) h5p.set(target.name, exercise);
    }
  }
  // Any book may show an exercise, and so its pictures.
  const ofExercises = new Set(JSON.stringify([...h5p.values()]).match(/[0-9a-f]{40}/g));
  const ofPages = [...resources.sidecars.keys()].filter((name) => !ofExercises.has(name));
  return {
    resources,
    unused: new Map([...used].map(([slug, own]) => [slug, new Set(ofPages.filter((name) => !own.has(name)))])),
    covers: Object.fromEntries(covers),
    h5p: Object.fromEntries(h5p),
    uuids: Object.fromEntries(uuids),
    unread: unreadPages(repository, targets),
    books: repository.books,
    ancillaries: Object.fromEntries(lineup.ancillaries.map(({ metadata }) => [metadata.slug, metadata])),
  };
}

/** Reads a page's ids when they are first asked for, and keeps them without the page. */
function idReader(repository: Repository): (page: string) => ReadonlyMap<string, unknown> {
  const read = new Map<string, Map<string, true>>();
  return (page) => {
    const ids = read.get(page) ?? new Map([...repository.readPage(page).ids.keys()].map((id) => [id, true]));
    read.set(page, ids);
    return ids;
  };
}
