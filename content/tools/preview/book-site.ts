import type { Sidecar } from "../../../schemas/hand-offs/sidecar.ts";
import type { BookMetadata } from "../../../schemas/web.ts";
import { pagesOf, uuidOf } from "../../../schemas/web-names.ts";
import { withoutSymbolFont } from "../../assemble/cnxml/characters.ts";
import { type LinkedBook, linkBook } from "../../book/link.ts";
import { type Diagnostic, isError, type Report } from "../../diagnostics/index.ts";
import { pagePath } from "../../formats/site/addresses.ts";
import { Site, type SiteFile } from "../../formats/site/index.ts";
import { type DisassembledPage, disassemble, writeDocument } from "../../formats/web/disassemble.ts";
import { webStyleSheet } from "../../formats/web/styles/index.ts";
import type { BakedBook } from "./bake.ts";

interface Parts {
  book: BookMetadata;
  /** By UUID. A page's text is kept once it has been written. */
  pages: Map<string, DisassembledPage & { content?: string }>;
  /** The path in the repository of each resource, by its name. */
  resources: ReadonlyMap<string, string>;
  sidecars: Record<string, Sidecar>;
  cover: string | undefined;
  linked: LinkedBook[];
  diagnostics: Diagnostic[];
}

/** What the preview serves of one book or ancillary. */
export interface PreviewSite {
  readonly diagnostics: Diagnostic[];
  readonly language: string;
  /** The path of each page in the site, by its UUID. */
  readonly paths: ReadonlyMap<string, string>;
  /** The path in the repository of each resource, by its name. */
  readonly resources: ReadonlyMap<string, string>;
  /** Of a draft, the paths of the pages that are new. The others are those of the last whole build. */
  readonly drafted?: ReadonlySet<string> | undefined;
  file(path: string): SiteFile[1] | undefined;
}

/** The site of one book. A file is made when it is first asked for. */
export class BookSite implements PreviewSite {
  readonly diagnostics: Diagnostic[];
  readonly language: string;
  readonly paths: ReadonlyMap<string, string>;
  readonly resources: Parts["resources"];
  readonly #site: Site;
  readonly #files = new Map<string, SiteFile[1]>();

  private constructor(
    private readonly parts: Parts,
    readonly drafted?: ReadonlySet<string>,
  ) {
    const { book, pages, sidecars, cover } = parts;
    this.diagnostics = parts.diagnostics;
    this.language = book.language;
    this.paths = new Map(pagesOf(book.tree).map((node) => [uuidOf(node), pagePath(node.slug)]));
    this.resources = parts.resources;
    this.#site = new Site({
      styleSheet: webStyleSheet(),
      book: { ...book, version: "preview" },
      page(id) {
        const page = pages.get(id);
        if (!page) throw new Error(`The table of contents names a page ${id} that the book lacks.`);
        page.content ??= withoutSymbolFont(writeDocument(page.html)).toString();
        return { noindex: page.fields.noindex, content: page.content };
      },
      resources: sidecars,
      cover,
    });
  }

  /** It uses up the baked tree. */
  static of(baked: BakedBook, linked: LinkedBook[]): BookSite {
    return new BookSite(takeApart(baked, linked));
  }

  /** This site with the chapters of the changed pages taken from a draft, unless their contents have changed too. */
  withDraft(baked: BakedBook, changed: readonly { uuid: string; file: string }[]): BookSite | undefined {
    const old = this.parts;
    const draft = takeApart(baked, old.linked);
    const [before, after] = [old, draft].map(({ book }) =>
      (book.tree.contents ?? []).filter((node) =>
        pagesOf(node).some((page) => changed.some(({ uuid }) => uuid === uuidOf(page))),
      ),
    );
    if (!after?.length || JSON.stringify(before) !== JSON.stringify(after) || draft.diagnostics.some(isError))
      return undefined;
    const nodes = after.flatMap(pagesOf);
    const isNew = new Set(nodes.map(uuidOf));
    const parts = {
      ...draft,
      book: old.book,
      pages: new Map([...old.pages, ...[...draft.pages].filter(([id]) => isNew.has(id))]),
      diagnostics: old.diagnostics.filter((one) => !changed.some(({ file }) => file === one.file)),
    };
    return new BookSite(parts, new Set(nodes.map(({ slug }) => pagePath(slug))));
  }

  file(path: string): SiteFile[1] | undefined {
    const data = this.#files.get(path) ?? this.#site.file(path);
    if (data !== undefined) this.#files.set(path, data);
    return data;
  }
}

function takeApart({ html, metadata, resources, cover, ...baked }: BakedBook, linked: LinkedBook[]): Parts {
  const diagnostics = [...baked.diagnostics];
  const report: Report = (diagnostic) => void diagnostics.push(diagnostic);
  if (baked.linksOut) linkBook(html, { books: linked, report });
  const { book, pages } = disassemble(html, metadata, report);
  const byId = new Map(pages.map((page) => [page.fields.id, page]));
  return {
    book,
    pages: byId,
    resources: resources.paths,
    sidecars: Object.fromEntries(resources.sidecars),
    cover,
    linked,
    diagnostics,
  };
}
