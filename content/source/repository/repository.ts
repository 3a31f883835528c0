import { posix } from "node:path";
import { codeOf } from "../../../support/errors.ts";
import { BookError } from "../../diagnostics/index.ts";
import { parseXml, type XmlElement } from "../../xml/index.ts";
import { parseSparsely, type Wanted } from "../../xml/sparse.ts";
import { type Collection, readCollection } from "./collection.ts";
import { type Book, CONTAINER_FILE, type Container, type Roots, readContainer } from "./container.ts";
import { joinPath, RepositoryFiles, type Resolved } from "./files.ts";
import { MediaFinder } from "./media.ts";
import { Page } from "./page.ts";
import { fileTooLarge, lfsPointer, outsideRepository, unreadableFile } from "./problems.ts";
import { type FileSource, folderSource } from "./source.ts";

/** Parsed, this much XML fills most of a step's memory. */
export const MAX_XML_BYTES = 32 * 2 ** 20;
const COVER_TYPES = ["jpg", "jpeg", "png"];

/**
 * A book repository. It reads a file when first asked, and keeps what it has read: make a new one after a change.
 * What cannot be read throws an error that `diagnosticsOf` explains. Whether the content is right is for
 * `content/source/checks` to say, so a missing field is just empty here.
 */
export class Repository {
  readonly files: RepositoryFiles;
  #container: Container | undefined;
  #media: MediaFinder | undefined;
  #loosePages: Map<string, string[]> | undefined;
  readonly #collections = new Map<string, Collection>();

  /** `source` may be the path of a folder. */
  constructor(source: FileSource | string) {
    this.files = new RepositoryFiles(typeof source === "string" ? folderSource(source) : source);
  }

  get container(): Container {
    this.#container ??= readContainer(this.readXml(CONTAINER_FILE), this.files);
    return this.#container;
  }

  get books(): readonly Book[] {
    return this.container.books;
  }

  get roots(): Roots {
    return this.container.roots;
  }

  book(slug: string): Book | undefined {
    return this.books.find((book) => book.slug === slug.normalize("NFC"));
  }

  collection({ file }: Book): Collection {
    const collection = this.#collections.get(file) ?? readCollection(this.readXml(file), file);
    this.#collections.set(file, collection);
    return collection;
  }

  /** The books that hold each page, in the order of `books.xml`. The last is the page's canonical book. */
  booksByPage(): Map<string, Book[]> {
    const holders = new Map<string, Book[]>();
    for (const book of this.books) {
      for (const { id } of this.collection(book).pages) holders.set(id, [...(holders.get(id) ?? []), book]);
    }
    return holders;
  }

  /** Where the page is, or would be. */
  pageFile(id: string): string {
    const usual = this.files.find(joinPath(this.roots.pages, `${id}/index.cnxml`));
    const [only, other] = usual.kind === "missing" ? this.filesNamedAfter(id) : [];
    return only && !other ? only : usual.path;
  }

  /** enki takes any CNXML file for the page `m12` if its path below the pages' root has that name first. */
  filesNamedAfter(id: string): string[] {
    const { files, roots } = this;
    if (!this.#loosePages) {
      this.#loosePages = new Map();
      for (const { kind, path } of files.find(roots.pages).kind === "folder" ? files.walk(roots.pages) : []) {
        const [, name] = /(?<![a-z\d])(m\d+).*\.cnxml$/.exec(path.slice(roots.pages.length)) ?? [];
        if (name && kind === "file" && !this.#loosePages.get(name)?.push(path)) this.#loosePages.set(name, [path]);
      }
    }
    return this.#loosePages.get(id) ?? [];
  }

  get media(): MediaFinder {
    this.#media ??= new MediaFinder(this.files, this.roots.media);
    return this.#media;
  }

  /** Follows a `src` or `resource` of the page in the file `from`. */
  findFile(from: string, written: string): Resolved {
    return this.media.find(from, written);
  }

  hasPage(id: string): boolean {
    return isPageId(id) && this.files.find(this.pageFile(id)).kind === "file";
  }

  /** Every page that has a folder of its name under the pages' root, whether or not a book holds it. */
  pageIds(): string[] {
    if (this.files.find(this.roots.pages).kind !== "folder") return [];
    const names = this.files.entries(this.roots.pages).map(({ name }) => name.normalize("NFC"));
    return names.filter((id) => this.hasPage(id));
  }

  /**
   * Parses the page anew at each call, so that the caller may change its tree, and it is freed early. With `wanted`, the
   * tree is sparse: see `parseSparsely`.
   */
  readPage(id: string, wanted?: Wanted): Page {
    const file = this.pageFile(id);
    return new Page(id, file, this.readXml(file, wanted));
  }

  coverOf({ slug }: Book): string | undefined {
    const candidates = COVER_TYPES.map((type) => this.files.find(`cover/${slug}-cover.${type}`));
    return candidates.find(({ kind }) => kind === "file")?.path;
  }

  /** Where an H5P exercise's two parts are, or would be. */
  h5pFolders(name: string): { public: string; private: string } {
    const { roots, files } = this;
    return {
      public: files.find(joinPath(roots.public, name)).path,
      private: files.find(posix.join(roots.private, posix.basename(roots.public), name)).path,
    };
  }

  readXml(file: string, wanted?: Wanted): XmlElement {
    const { kind, path } = this.files.find(file);
    if (kind === "outside") throw new BookError(outsideRepository({ file }, { path }));
    if (kind !== "file") throw new BookError(unreadableFile({ file }, { path, reason: "there is no such file" }));
    const content = this.#read(path);
    if (isLfsPointer(content)) throw new BookError(lfsPointer({ file: path }, { path }));
    return wanted ? parseSparsely(content, path, wanted) : parseXml(content, path);
  }

  #read(path: string): Uint8Array | string {
    try {
      const size = this.files.source.size(path);
      if (size <= MAX_XML_BYTES) return this.files.source.read(path);
      throw new BookError(fileTooLarge({ file: path }, { path, size, limit: MAX_XML_BYTES }));
    } catch (error) {
      const code = codeOf(error);
      if (code !== "EACCES" && code !== "ENOENT") throw error;
      const reason = code === "EACCES" ? "permission is denied" : "there is no such file";
      throw new BookError(unreadableFile({ file: path }, { path, reason }));
    }
  }
}

/** Whether a text can be the name of a page's folder. */
export function isPageId(text: string): boolean {
  return /^(?!\.\.?$)[^/\\]+$/.test(text);
}

export function isLfsPointer(start: Uint8Array | string): boolean {
  const text = typeof start === "string" ? start : String.fromCharCode(...start.subarray(0, 40));
  return text.startsWith("version https://git-lfs.github.com/spec/");
}
