import { pagesOf, uuidOf } from "../../schemas/web-names.ts";
import type { Diagnostic, Report } from "../diagnostics/index.ts";
import { pagePath } from "../site/addresses.ts";
import { Site, type SiteFile } from "../site/index.ts";
import { disassemble, writeDocument } from "../web/disassemble.ts";
import { type LinkedBook, linkBook } from "../web/link.ts";
import type { BakedBook } from "./bake.ts";

/** The site of a baked book, whose tree it uses up. A file is made when it is first asked for. */
export class BookSite {
  readonly diagnostics: Diagnostic[];
  readonly language: string;
  /** The path of each page in the site, by its UUID. */
  readonly paths: ReadonlyMap<string, string>;
  /** The path in the repository of each resource, by its name. */
  readonly resources: ReadonlyMap<string, string>;
  readonly #site: Site;
  readonly #files = new Map<string, SiteFile[1]>();

  constructor({ html, metadata, resources, cover, diagnostics }: BakedBook, linked: LinkedBook[]) {
    this.diagnostics = [...diagnostics];
    const report: Report = (diagnostic) => void this.diagnostics.push(diagnostic);
    if (linked.length > 0) linkBook(html, { books: linked, report });
    const { book, pages } = disassemble(html, metadata, report);
    const byId = new Map(pages.map((page) => [page.fields.id, page]));
    this.language = book.language;
    this.paths = new Map(pagesOf(book.tree).map((node) => [uuidOf(node), pagePath(node.slug)]));
    this.resources = resources.paths;
    this.#site = new Site({
      book: { ...book, version: "preview" },
      page(id) {
        const page = byId.get(id);
        if (!page) throw new Error(`The table of contents names a page ${id} that the book lacks.`);
        return { noindex: page.fields.noindex, content: writeDocument(page.html) };
      },
      resources: Object.fromEntries(resources.sidecars),
      cover,
    });
  }

  file(path: string): SiteFile[1] | undefined {
    const data = this.#files.get(path) ?? this.#site.file(path);
    if (data !== undefined) this.#files.set(path, data);
    return data;
  }
}
