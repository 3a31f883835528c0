import { createHash } from "node:crypto";
import { type Diagnostic, isError } from "../../content/diagnostics/index.ts";
import { withFrames } from "../../content/source/checks/frames.ts";
import type { PreviewSite } from "../../content/tools/preview/book-site.ts";
import type { BookPreview, Preview } from "../../content/tools/preview/preview.ts";
import { escapeText } from "../../content/xml/index.ts";
import { UNSTAMPED } from "../../schemas/stamp.ts";
import { percentDecode } from "../../schemas/web-names.ts";
import { count } from "../terminal.ts";

/** What a browser at some address should show. */
export interface View {
  /** The address asked for, unless the page has moved or is gone. */
  path: string;
  /** It changes whenever the page must be loaded again. */
  version: string;
  html: string;
  status: number;
  summary: string;
  diagnostics: Diagnostic[];
}

const MAX_SHOWN = 50;

/** The HTML pages of a preview, at the addresses that they have in a built site: `/SLUG/pages/PAGE.html`. */
export class Pages {
  /** The UUID behind each address that has been served, to follow a page whose title or number changes. */
  readonly #seen = new Map<string, string>();

  constructor(
    private readonly preview: Preview,
    private readonly bookOf: (slug: string, file?: string) => Promise<BookPreview>,
  ) {}

  async view(address: string): Promise<View> {
    const { slug, file } = splitAddress(address);
    const survey = await this.preview.survey();
    const { repository } = survey ?? this.preview.snapshot;
    if (!slug) return this.#front();
    if (survey && !repository.book(slug)) return { ...(await this.#front()), status: 404 };
    const { site, diagnostics } = await this.bookOf(slug, file);
    if (!site)
      return finish(
        address,
        plainPage("This book cannot be shown yet", "It appears here once its errors are mended."),
        diagnostics,
        { status: 500 },
      );

    const wanted = file || "index.html";
    const uuid = [...site.paths].find(([, path]) => path === wanted)?.[0] ?? this.#seen.get(`${slug}/${wanted}`);
    const path = (uuid && site.paths.get(uuid)) || "index.html";
    if (uuid) this.#seen.set(`${slug}/${path}`, uuid);
    const html = String(site.file(path));
    const source = [...(survey?.pages.values() ?? [])].find((page) => page.uuid === uuid)?.file;
    const shown = diagnostics.filter(
      (one) => isError(one) || (source ? one.file === source : one.file === repository.book(slug)?.file),
    );
    const status = uuid || path === wanted ? 200 : 404;
    return finish(path === wanted ? address : addressOf(slug, path), html, shown, {
      status,
      more: this.#embedded(site, html),
    });
  }

  /** The address of the page that is made from a file of the repository, for editors. */
  async addressOfFile(file: string): Promise<string> {
    const survey = await this.preview.survey();
    const page = [...(survey?.pages.values() ?? [])].find((one) => one.file === file);
    const book = page ? survey?.holders.get(page.id)?.[0] : survey?.repository.books.find((one) => one.file === file);
    if (!book) return "/";
    const { site } = await this.bookOf(book.slug);
    return addressOf(book.slug, site?.paths.get(page?.uuid ?? "") ?? "index.html");
  }

  async #front(): Promise<View> {
    const { repository, diagnostics } = this.preview.snapshot;
    const survey = await this.preview.survey();
    const books = survey?.repository.books.filter(({ slug }) => slug) ?? [];
    if (books.length === 1 && books[0]) return this.view(addressOf(books[0].slug, "index.html"));
    const links = books.map((book) => {
      const title = survey?.collections.get(book)?.title || book.slug;
      return `<li><a href=".${addressOf(book.slug, "index.html")}">${escapeText(title)}</a></li>`;
    });
    return finish(
      "/",
      plainPage("Books", `<ul>${links.join("")}</ul>`),
      withFrames(diagnostics.filter(isError), repository.files),
    );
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

function finish(path: string, page: string, diagnostics: Diagnostic[], { status = 200, more = "" } = {}): View {
  const version = createHash("sha256").update(page).update(more).digest("hex").slice(0, 16);
  const script = `<script src="${relativeAddress(path, "/.preview/client.js")}" data-version="${version}"></script>`;
  const errors = diagnostics.filter(isError);
  const warnings = diagnostics.filter((one) => !isError(one));
  const totals = [
    errors.length && count(errors.length, "error"),
    warnings.length && `${count(warnings.length, "warning")} here`,
  ];
  return {
    path,
    version,
    html: page.replace(/<\/body>\s*<\/html>\s*$/, (end) => script + end),
    status,
    summary: totals.filter(Boolean).join(", "),
    diagnostics: [...errors, ...warnings].slice(0, MAX_SHOWN),
  };
}

function plainPage(title: string, body: string): string {
  const style = "color-scheme: light dark; font: 18px/1.6 system-ui, sans-serif";
  const head = `<meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>${title}</title>`;
  return `<!DOCTYPE html>\n<html lang="en" style="${style}"><head>${head}</head><body><main style="max-width: 40rem; margin: 3rem auto"><h1>${title}</h1>${body}</main></body></html>\n`;
}
