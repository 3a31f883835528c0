import { createHash } from "node:crypto";
import { type Diagnostic, isError } from "../../content/diagnostics/index.ts";
import { originOf } from "../../content/source/checks/facts.ts";
import { withFrames } from "../../content/source/checks/frames.ts";
import { composedOf } from "../../content/source/repository/composed.ts";
import type { PreviewSite } from "../../content/tools/preview/book-site.ts";
import type { BookPreview, Preview } from "../../content/tools/preview/preview.ts";
import { escapeAttribute, escapeText } from "../../content/xml/index.ts";
import { UNSTAMPED } from "../../support/stamp.ts";
import { percentDecode } from "../../support/web-names.ts";
import { count } from "../terminal.ts";

/** What a browser has open: the UUIDs of a book and of a page, which stay when their addresses change. */
export interface Subject {
  book?: string;
  page?: string;
}

/** What a browser at some address should show. */
export interface View {
  /** The address asked for, unless the page has moved. */
  path: string;
  /** It changes whenever the page must be loaded again. Without it, the browser keeps what it has. */
  version?: string;
  /** It changes whenever any page of the book may have. */
  edition?: number;
  html: string;
  status: number;
  summary: string;
  /** Whether the problems should be in sight, and not behind their button. */
  open: boolean;
  diagnostics: Diagnostic[];
}

interface Extras extends Subject {
  status?: number;
  edition?: number;
  /** Whatever else the page's version depends on. */
  more?: string;
  notice?: string;
  news?: Diagnostic[];
}

const MAX_SHOWN = 50;
const OLD = "This page is as it was before the errors.";

/** The HTML pages of a preview, at the addresses that they have in a built site: `/SLUG/pages/PAGE.html`. */
export class Pages {
  /** The UUID behind each address that has been served, so that a reload by hand finds a page that has moved. */
  readonly #seen = new Map<string, string>();
  /** The file of each page that has been served, by its UUID, which cannot be read while the file is malformed. */
  readonly #files = new Map<string, string>();
  readonly #editions = new WeakMap<PreviewSite, number>();

  constructor(
    private readonly preview: Preview,
    private readonly bookOf: (slug: string, file?: string) => Promise<BookPreview>,
  ) {}

  async view(address: string, open: Subject = {}): Promise<View> {
    const { slug: written, file } = splitAddress(address);
    if (!written) return this.#front();
    const survey = await this.preview.survey();
    const named = survey?.repository.book(written);
    const book = named ?? [...(survey?.collections ?? [])].find(([, { uuid }]) => uuid === open.book)?.[0];
    // A new slug is saved in three files, one after the other.
    if (survey && !book)
      return open.book ? this.#kept(address, "This book is not in books.xml now.") : this.#missing(address);
    const slug = book?.slug ?? written;
    const { site, diagnostics, news, stale } = await this.bookOf(slug, file);
    if (!site) {
      if (open.book) return this.#kept(address, OLD);
      const page = plainPage("This book cannot be shown yet", "It appears here once its errors are mended.");
      return finish(address, page, diagnostics.filter(isError), { status: 500, news });
    }

    const wanted = file || "index.html";
    const uuid =
      open.page ?? [...site.paths].find(([, path]) => path === wanted)?.[0] ?? this.#seen.get(`${slug}/${wanted}`);
    const path = uuid ? site.paths.get(uuid) : [wanted].find((one) => one === "index.html");
    if (!path) return open.page ? this.#kept(address, "This page is not in the book now.") : this.#missing(address);
    if (uuid) this.#seen.set(`${slug}/${path}`, uuid);
    const html = String(site.file(path));
    const summary = [...(survey?.pages.values() ?? [])].find((page) => page.uuid === uuid);
    if (uuid && summary) this.#files.set(uuid, summary.file);
    const source = uuid ? this.#files.get(uuid) : book?.file;
    const { files } = this.preview.snapshot.repository;
    const real = source && (composedOf(files)?.origins[source]?.file ?? source);
    const ofSite = withFrames(site.warnings, files);
    const shown = [...diagnostics, ...ofSite].filter((one) => isError(one) || (real && one.file === real));
    const isUnread = [...(survey?.pages.values() ?? [])].some((page) => page.file === source && !page.source);
    if (!this.#editions.has(site)) this.#editions.set(site, Date.now());
    return finish(path === wanted && slug === written ? address : addressOf(slug, path), html, shown, {
      book: book && survey?.collections.get(book)?.uuid,
      page: uuid,
      edition: this.#editions.get(site),
      more: this.#embedded(site, html),
      notice: stale || isUnread ? OLD : undefined,
      news,
    });
  }

  /** The address of the page that is made from a file of the repository, for editors. */
  async addressOfFile(file: string): Promise<string> {
    this.preview.opened(file);
    const survey = await this.preview.survey();
    const page = [...(survey?.pages.values() ?? [])].find((one) => one.file === file);
    const book = page ? survey?.holders.get(page.id)?.[0] : survey?.repository.books.find((one) => one.file === file);
    if (!book) return "/";
    const { site } = await this.bookOf(book.slug);
    return addressOf(book.slug, site?.paths.get(page?.uuid ?? "") ?? "index.html");
  }

  async #front(): Promise<View> {
    const survey = await this.preview.survey();
    const books = survey?.repository.books.filter(({ slug }) => slug) ?? [];
    if (books.length === 1 && books[0]) return this.view(addressOf(books[0].slug, "index.html"));
    const links = books.map((book) => {
      const title = survey?.collections.get(book)?.title || book.slug;
      const kind = survey && originOf(book, survey) ? " (ancillary)" : "";
      return `<li><a href=".${addressOf(book.slug, "index.html")}">${escapeText(title)}</a>${kind}</li>`;
    });
    return this.#plain("/", plainPage("Books", `<ul>${links.join("")}</ul>`));
  }

  #missing(address: string): Promise<View> {
    const back = `<a href="${relativeAddress(address, "/")}">See the books</a>`;
    const page = plainPage("No such page", `<p>It appears here as soon as the book has it. ${back}.</p>`);
    return this.#plain(address, page, { status: 404 });
  }

  /** Leaves the browser on the page that it has, which an author who is moving that page expects to come back. */
  async #kept(address: string, notice: string): Promise<View> {
    return { ...(await this.#plain(address, "", { notice })), version: undefined };
  }

  async #plain(address: string, html: string, extras: Extras = {}): Promise<View> {
    const { diagnostics, news } = await this.preview.problems();
    return finish(address, html, diagnostics.filter(isError), { ...extras, news });
  }

  /** The files of an iframe keep their names when they change, so the HTML does not show it. */
  #embedded(site: PreviewSite, html: string): string {
    const files = html.includes("<iframe")
      ? [...site.resources].filter(([name]) => name.startsWith(`${UNSTAMPED.version}/`))
      : [];
    return files.map(([, path]) => this.preview.versionOf(path)).join();
  }
}

export function splitAddress(address: string): { slug: string; file: string } {
  const [, slug = "", ...rest] = address.split("/").map(percentDecode);
  return { slug: slug.normalize("NFC"), file: rest.join("/") };
}

/** Every address is relative, so that the preview also works behind a proxy that adds a path. */
export function relativeAddress(from: string, to: string): string {
  return `./${"../".repeat(from.split("/").length - 2)}${to.slice(1)}`;
}

function addressOf(slug: string, file: string): string {
  return `/${encodeURIComponent(slug)}/${file}`;
}

function finish(path: string, page: string, own: Diagnostic[], extras: Extras): View {
  const { status = 200, more = "", news = [], notice, edition, book, page: uuid } = extras;
  const version = createHash("sha256").update(page).update(more).digest("hex").slice(0, 16);
  const data = Object.entries({ version, edition, book, page: uuid }).filter(([, value]) => value);
  const attributes = data.map(([name, value]) => ` data-${name}="${escapeAttribute(String(value))}"`).join("");
  const script = `<script src="${relativeAddress(path, "/.preview/client.js")}"${attributes}></script>`;
  const errors = own.filter(isError);
  const here = own.filter((one) => !isError(one));
  const elsewhere = news.filter((one) => !here.includes(one));
  const totals = [
    errors.length && count(errors.length, "error"),
    here.length && `${count(here.length, "warning")} here`,
    elsewhere.length && `${count(elsewhere.length, "new warning")} elsewhere`,
  ];
  return {
    path,
    version,
    edition,
    html: page.replace(/<\/body>\s*<\/html>\s*$/, (end) => script + end),
    status,
    summary: [notice, totals.filter(Boolean).join(", ")].filter(Boolean).join(" "),
    open: errors.length > 0 || elsewhere.length > 0,
    diagnostics: [...errors, ...elsewhere, ...here].slice(0, MAX_SHOWN),
  };
}

function plainPage(title: string, body: string): string {
  const style = "color-scheme: light dark; font: 18px/1.6 system-ui, sans-serif";
  const head = `<meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>${title}</title>`;
  return `<!DOCTYPE html>\n<html lang="en" style="${style}"><head>${head}</head><body><main style="max-width: 40rem; margin: 3rem auto"><h1>${title}</h1>${body}</main></body></html>\n`;
}
