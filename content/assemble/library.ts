import type { Report } from "../diagnostics/index.ts";
import { wordsFor } from "../languages/index.ts";
import type { Book, Page, Repository } from "../source/repository/index.ts";
import { restorePositions } from "../source/resources/rewrite.ts";
import type { XmlElement } from "../xml/index.ts";
import { type ConvertedPage, convertPage } from "./cnxml/index.ts";
import { showDeadEnds } from "./dead-ends.ts";
import { type Landmarks, landmarksOf } from "./landmarks.ts";

/** Gives a page's XHTML, which assembling then changes. */
export type PageConverter = (id: string, language: string, report: Report) => ConvertedPage;

export function converterFor(repository: Repository): PageConverter {
  return (id, language, report) => convertPrepared(repository.readPage(id), language, report);
}

/** Converts a page as fetch-metadata wrote it. */
export function convertPrepared(page: Page, language: string, report: Report): ConvertedPage {
  restorePositions(page.root);
  showDeadEnds(page.root, wordsFor(language).conversion);
  return convertPage(page, language, report);
}

/** A converted page, with its elements by the ids that their author gave. */
export class LibraryPage {
  #ids: Map<string, XmlElement> | undefined;
  /** Found in one walk, while the page is still in the processor's cache. They hold until its structure changes. */
  #landmarks: Landmarks | undefined;

  constructor(
    readonly converted: ConvertedPage,
    readonly inBook: boolean,
    /** Takes each id that is looked for. */
    private readonly sought: Set<string>,
  ) {
    this.#landmarks = landmarksOf(converted.element);
  }

  get landmarks(): Landmarks {
    return this.#landmarks ?? landmarksOf(this.converted.element);
  }

  /** The links that stand for exercises, for a caller that replaces them. */
  exerciseLinks(): XmlElement[] {
    const isExercise = (element: XmlElement): boolean =>
      element.name === "a" && element.attr("data-type") === "exercise-xref";
    return this.#toReplace(
      this.landmarks.links.filter((link) => isExercise(link) && !link.parent?.closest(isExercise)),
    );
  }

  /** For a caller that replaces them, or their content. */
  withTexOrCode(): XmlElement[] {
    return this.#toReplace(this.landmarks.withTexOrCode);
  }

  #toReplace(elements: XmlElement[]): XmlElement[] {
    if (elements.length > 0) this.#landmarks = undefined;
    return elements;
  }

  /** The first element of this id, or the one that stands in for it. The page stands in where nothing else does. */
  find(id: string): XmlElement | undefined {
    const { element, standIns } = this.converted;
    this.sought.add(id);
    this.#ids ??= indexIds(this.landmarks);
    return this.#ids.get(id) ?? (standIns.has(id) ? (this.#ids.get(standIns.get(id) ?? "") ?? element) : undefined);
  }

  /** Every id that `find` finds. */
  ids(): string[] {
    this.#ids ??= indexIds(this.landmarks);
    return [...this.#ids.keys(), ...this.converted.standIns.keys()];
  }

  /** Makes an element that came into the page later findable. */
  register(id: string, element: XmlElement): void {
    this.#ids ??= indexIds(this.landmarks);
    this.#ids.set(id, element);
  }
}

function indexIds({ identified }: Landmarks): Map<string, XmlElement> {
  const ids = new Map<string, XmlElement>();
  for (const element of identified) {
    const id = element.attr("id");
    if (id && !ids.has(id)) ids.set(id, element);
  }
  return ids;
}

interface LibraryOptions {
  convert: PageConverter;
  uuids: Readonly<Record<string, string>>;
  report: Report;
  /** The ids of the pages that are worked on. The default is all of the book's. */
  only: readonly string[] | undefined;
  sought: Set<string>;
}

/** The pages of one book, and those of the repository's other books, which are read only if they are asked for. */
export class Library {
  readonly own: LibraryPage[];
  readonly #pages = new Map<string, LibraryPage>();
  readonly #holders: Map<string, Book[]>;
  readonly #language: string;

  /** The book's pages that `only` left out, as far as they have been asked for. */
  readonly visited: LibraryPage[] = [];
  readonly #listed: Set<string>;

  constructor(
    repository: Repository,
    book: Book,
    private readonly options: LibraryOptions,
  ) {
    const { pages, language } = repository.collection(book);
    const { convert, report, only, sought } = options;
    this.#holders = repository.booksByPage();
    this.#language = language;
    this.#listed = new Set(pages.map(({ id }) => id));
    const wanted = pages.filter(({ id }) => only?.includes(id) ?? true);
    this.own = wanted.map(({ id }) => new LibraryPage(convert(id, language, report), true, sought));
    for (const page of this.own.toReversed()) this.#pages.set(page.converted.id, page);
  }

  /** Nothing for a page that no book holds. */
  page(id: string): LibraryPage | undefined {
    if (!this.#pages.has(id) && this.#holders.has(id)) {
      // Its own book reports what is wrong with it.
      const page = new LibraryPage(
        this.options.convert(id, this.#language, () => {}),
        this.#listed.has(id),
        this.options.sought,
      );
      this.#pages.set(id, page);
      if (page.inBook) this.visited.push(page);
    }
    return this.#pages.get(id);
  }

  /** The UUID of a page of another book, if it is known without reading the page. */
  uuidElsewhere(id: string): string | undefined {
    const { uuids } = this.options;
    return !this.#pages.has(id) && !this.#listed.has(id) && Object.hasOwn(uuids, id) ? uuids[id] : undefined;
  }

  /** Every page, nearest first: this one, those of its book, those of the other books. */
  *outwardFrom(start: LibraryPage): Generator<LibraryPage> {
    yield start;
    const nearer = this.options.only ? [...this.#listed].flatMap((id) => this.page(id) ?? []) : this.own;
    yield* nearer.filter((page) => page !== start);
    for (const id of this.#holders.keys()) {
      const page = this.page(id);
      if (page && !page.inBook) yield page;
    }
  }

  canonicalBookOf(id: string): Book | undefined {
    return this.#holders.get(id)?.at(-1);
  }
}
