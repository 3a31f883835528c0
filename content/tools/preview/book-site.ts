import type { BookMetadata } from "../../../schemas/web.ts";
import { pagesOf, uuidOf } from "../../../support/web-names.ts";
import { withoutSymbolFont } from "../../assemble/cnxml/characters.ts";
import { type Credits, creditsOf } from "../../book/credits.ts";
import { type LinkedBook, linkBook } from "../../book/link.ts";
import { type Diagnostic, isError, type Report } from "../../diagnostics/index.ts";
import { pagePath } from "../../formats/site/addresses.ts";
import type { Site, SiteFile } from "../../formats/site/index.ts";
import { openSite } from "../../formats/site/open.ts";
import { type DisassembledPage, disassemble, writeDocument } from "../../formats/web/disassemble.ts";
import { webStyleSheet } from "../../formats/web/styles/index.ts";
import { h, NS, POSITION_ATTRIBUTE, positionOf, type XmlElement } from "../../xml/index.ts";
import type { BakedBook } from "./bake.ts";

interface Parts extends Pick<BakedBook, "resources" | "cover" | "publishing" | "read" | "diagnostics"> {
  book: BookMetadata;
  /** By UUID. A page's text is kept once it has been written. */
  pages: Map<string, DisassembledPage & { content?: string }>;
  credits: Credits;
  /** Each id of the baked book, with the mark of its place in the CNXML. */
  marks: [id: string, mark: string | undefined][];
  linked: LinkedBook[];
}

/** What the preview serves of one book or ancillary. */
export interface PreviewSite {
  readonly diagnostics: Diagnostic[];
  /** What making its files has warned of so far. */
  readonly warnings: readonly Diagnostic[];
  readonly language: string;
  /** The path of each page in the site, by its UUID. */
  readonly paths: ReadonlyMap<string, string>;
  /** The path in the repository of each resource, by its name. */
  readonly resources: ReadonlyMap<string, string>;
  /** The resources that it has in another form than the repository. */
  readonly converted?: ReadonlyMap<string, Uint8Array>;
  /** Of a draft, the paths of the pages that are new. The others are those of the last whole build. */
  readonly drafted?: ReadonlySet<string> | undefined;
  file(path: string): SiteFile[1] | undefined;
  /** Completes `warnings`. */
  warn?(): void;
}

/** The site of one book. A file is made when it is first asked for. */
export class BookSite implements PreviewSite {
  readonly diagnostics: Diagnostic[];
  readonly language: string;
  readonly paths: ReadonlyMap<string, string>;
  readonly resources: ReadonlyMap<string, string>;
  readonly #files = new Map<string, SiteFile[1]>();

  private constructor(
    private readonly parts: Parts,
    private readonly site: Site,
    readonly converted: ReadonlyMap<string, Uint8Array>,
    readonly warnings: readonly Diagnostic[],
    readonly drafted?: ReadonlySet<string>,
  ) {
    this.diagnostics = parts.diagnostics;
    this.language = parts.book.language;
    this.paths = new Map(pagesOf(parts.book.tree).map((node) => [uuidOf(node), pagePath(node.slug)]));
    this.resources = parts.resources.paths;
  }

  static async #open(parts: Parts, drafted?: ReadonlySet<string>): Promise<BookSite> {
    const { book, pages, resources, cover, credits, publishing } = parts;
    const warnings: Diagnostic[] = [];
    const { site, converted } = await openSite({
      ...{ cover, credits, publishing, styleSheet: webStyleSheet() },
      book: { ...book, version: "preview" },
      prepared: {},
      ids: [...pages.keys()],
      page(id) {
        const page = pages.get(id);
        if (!page) throw new Error(`The table of contents names a page ${id} that the book lacks.`);
        page.content ??= withoutSymbolFont(writeDocument(page.html)).toString();
        return { noindex: page.fields.noindex, content: page.content };
      },
      resources: Object.fromEntries(resources.sidecars),
      readResource: (name) => parts.read(resources.paths.get(name) ?? "") ?? new Uint8Array(),
      report: (diagnostic) => void warnings.push(diagnostic),
      places: () => parts.marks.map(([id, mark]) => [id, positionOf(h("div", { [POSITION_ATTRIBUTE]: mark }))]),
    });
    return new BookSite(parts, site, converted, warnings, drafted);
  }

  /** It uses up the baked tree. */
  static of(baked: BakedBook, linked: LinkedBook[]): Promise<BookSite> {
    return BookSite.#open(takeApart(baked, linked));
  }

  /** This site with the chapters of the changed pages taken from a draft, unless their contents have changed too. */
  async withDraft(baked: BakedBook, changed: readonly { uuid: string; file: string }[]): Promise<BookSite | undefined> {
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
    return BookSite.#open(parts, new Set(nodes.map(({ slug }) => pagePath(slug))));
  }

  warn(): void {
    this.site.warn();
  }

  file(path: string): SiteFile[1] | undefined {
    const data = this.#files.get(path) ?? this.site.file(path);
    if (data !== undefined) this.#files.set(path, data);
    return data;
  }
}

function takeApart(baked: BakedBook, linked: LinkedBook[]): Parts {
  const { html, metadata, resources, cover, publishing, read } = baked;
  const diagnostics = [...baked.diagnostics];
  const report: Report = (diagnostic) => void diagnostics.push(diagnostic);
  if (baked.linksOut) linkBook(html, { books: linked, report });
  const [credits, marks] = [creditsOf(html.child("head")), marksOf(html, undefined, [])];
  const { book, pages } = disassemble(html, metadata, report);
  const byId = new Map(pages.map((page) => [page.fields.id, page]));
  return { book, pages: byId, resources, cover, publishing, read, credits, marks, linked, diagnostics };
}

/** Taking the book apart gives its elements other ids, and removes their marks. */
function marksOf(parent: XmlElement, above: string | undefined, marks: Parts["marks"]): Parts["marks"] {
  for (const element of parent.children) {
    if (element.kind !== "element") continue;
    const [id, mark = above] = [element.attr("id"), element.attr(POSITION_ATTRIBUTE)];
    if (id !== undefined) marks.push([id, mark]);
    if (element.ns !== NS.mathml) marksOf(element, mark, marks);
  }
  return marks;
}
