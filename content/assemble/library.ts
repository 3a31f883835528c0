import { type ConvertedPage, convertPage } from "../cnxml/index.ts";
import type { Report } from "../diagnostics/index.ts";
import type { Book, Repository } from "../repository/index.ts";
import { restorePositions } from "../resources/rewrite.ts";
import type { XmlElement } from "../xml/index.ts";

/** Gives a page's XHTML, which assembling then changes. */
export type PageConverter = (id: string, language: string, report: Report) => ConvertedPage;

export function converterFor(repository: Repository): PageConverter {
  return (id, language, report) => {
    const page = repository.readPage(id);
    restorePositions(page.root);
    return convertPage(page, language, report);
  };
}

/** A converted page, with its elements by the ids that their author gave. */
export class LibraryPage {
  #ids: Map<string, XmlElement> | undefined;

  constructor(
    readonly converted: ConvertedPage,
    readonly inBook: boolean,
  ) {}

  /** The first element of this id, or the one that stands in for it. The page stands in where nothing else does. */
  find(id: string): XmlElement | undefined {
    const { element, standIns } = this.converted;
    this.#ids ??= indexIds(element);
    return this.#ids.get(id) ?? (standIns.has(id) ? (this.#ids.get(standIns.get(id) ?? "") ?? element) : undefined);
  }

  /** Makes an element that came into the page later findable. */
  register(id: string, element: XmlElement): void {
    this.#ids ??= indexIds(this.converted.element);
    this.#ids.set(id, element);
  }
}

function indexIds(page: XmlElement): Map<string, XmlElement> {
  const ids = new Map<string, XmlElement>();
  page.walk((element) => {
    const id = element.attr("id");
    if (id && !ids.has(id)) ids.set(id, element);
  });
  return ids;
}

/** The pages of one book, and those of the repository's other books, which are read only if they are asked for. */
export class Library {
  readonly own: LibraryPage[];
  readonly #pages = new Map<string, LibraryPage>();
  readonly #holders: Map<string, Book[]>;
  readonly #language: string;

  constructor(
    repository: Repository,
    book: Book,
    private readonly convert: PageConverter,
    private readonly uuids: Readonly<Record<string, string>>,
    report: Report,
  ) {
    const { pages, language } = repository.collection(book);
    this.#holders = repository.booksByPage();
    this.#language = language;
    this.own = pages.map(({ id }) => new LibraryPage(convert(id, language, report), true));
    for (const page of this.own.toReversed()) this.#pages.set(page.converted.id, page);
  }

  /** Nothing for a page that no book holds. */
  page(id: string): LibraryPage | undefined {
    if (!this.#pages.has(id) && this.#holders.has(id)) {
      // Its own book reports what is wrong with it.
      this.#pages.set(
        id,
        new LibraryPage(
          this.convert(id, this.#language, () => {}),
          false,
        ),
      );
    }
    return this.#pages.get(id);
  }

  /** The UUID of a page of another book, if it is known without reading the page. */
  uuidElsewhere(id: string): string | undefined {
    return !this.#pages.has(id) && Object.hasOwn(this.uuids, id) ? this.uuids[id] : undefined;
  }

  /** Every page, nearest first: this one, those of its book, those of the other books. */
  *outwardFrom(start: LibraryPage): Generator<LibraryPage> {
    yield start;
    yield* this.own.filter((page) => page !== start);
    for (const id of this.#holders.keys()) {
      const page = this.page(id);
      if (page && !page.inBook) yield page;
    }
  }

  canonicalBookOf(id: string): Book | undefined {
    return this.#holders.get(id)?.at(-1);
  }
}
