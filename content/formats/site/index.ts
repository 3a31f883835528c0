import type { Publishing } from "../../../schemas/hand-offs/publishing.ts";
import type { BookMetadata, PageFields } from "../../../schemas/web.ts";
import { drawCover } from "../../book/cover.ts";
import {
  type Credits,
  creditsOf,
  type FormatTraits,
  imprintOf,
  Losses,
  NO_PUBLISHING,
  plainText,
  resourceName,
  WEB_PICTURES,
} from "../../book/index.ts";
import { whyNotShown } from "../../book/media.ts";
import type { ResourceFacts } from "../../book/pictures.ts";
import { pictureConverted, pictureNotEmbedded } from "../../book/problems.ts";
import { settle } from "../../book/settle.ts";
import type { Place, Report } from "../../diagnostics/index.ts";
import { wordsFor } from "../../languages/index.ts";
import { escapeText, h, NS, parseXml, serialize, type XmlElement } from "../../xml/index.ts";
import { Addresses, pagePath } from "./addresses.ts";
import { type SiteFile, siteAssets } from "./assets.ts";
import { chapterOf, contentsHtml, type Entry, entriesOf, fullNameOf, groupsOf, labelOf, pagesIn } from "./contents.ts";
import { takeFootnotes } from "./footnotes.ts";
import { type Download, downloadHref, downloadSlug, frontHtml } from "./front.ts";
import { Glossary } from "./glossary.ts";
import { renumberHeadings, takeTitle } from "./headings.ts";
import { brandFiles, citationHtml, type Published } from "./imprint.ts";
import { type Frame, layout } from "./layout.ts";
import { prepareProse } from "./prose.ts";
import { SearchText } from "./search.ts";
import { escapedWords, type Words } from "./words.ts";

export type { Download, SiteFile };

export interface SiteSource {
  book: BookMetadata;
  /** A page of the web archive by its UUID: its XHTML document, and whether search engines should leave it out. */
  page(id: string): Pick<PageFields, "noindex"> & { content: string };
  /** The sidecars, by the names under the archive's `resources/`. */
  resources: Readonly<Record<string, ResourceFacts>>;
  /** The cover's name there. A book without one gets a plain cover. */
  cover?: string;
  downloads?: Download[];
  credits?: Credits;
  publishing?: Publishing;
  /** The CSS that gives the pages of the web archive their look. */
  styleSheet: string;
  /** For a site whose author is to be told what it does not show. */
  warnings?: {
    report: Report;
    /** Where in the CNXML the element with this id, or else its page, is. */
    locate(page: string, id: string | undefined): Place;
    readResource(name: string): Uint8Array;
    /** The pictures that the site has in another form than the archive. */
    converted: { has(name: string): boolean };
  };
}

export const SITE: FormatTraits = {
  name: "site",
  pictureTypes: [...WEB_PICTURES, "image/avif", "image/bmp", "image/apng", "image/x-icon", "image/vnd.microsoft.icon"],
  shows: ["landscape-table", "math-background", "math-direction"],
};

/** The static site of one book. Every address in it is relative, so it works from any folder, also on a disk. */
export class Site {
  readonly #words: Words;
  /** What is the same in the frame of every page. */
  readonly #frame: Published & Pick<Frame, "words" | "imprint">;
  readonly #entries: Entry[];
  readonly #pages: Entry[];
  readonly #addresses: Addresses;
  readonly #losses: Losses;
  #glossary: Glossary | undefined;
  /** The UUID of the page that is being read. */
  #reading = "";

  constructor(private readonly source: SiteSource) {
    const { credits = creditsOf(undefined), publishing = NO_PUBLISHING } = source;
    const { book, site } = wordsFor(source.book.language, publishing.words);
    this.#words = { ...book, ...site };
    const imprint = imprintOf(credits, publishing.publication, book);
    this.#frame = { book: source.book, credits, publishing, imprint, words: escapedWords(this.#words) };
    this.#entries = entriesOf(source.book.tree.contents ?? []);
    this.#pages = pagesIn(this.#entries);
    const nearestId = (element: XmlElement) => element.closest((outer) => outer.attr("id") !== undefined)?.attr("id");
    this.#losses = new Losses(SITE, source.warnings?.report ?? (() => {}), (element) =>
      source.warnings?.locate(this.#reading, nearestId(element)),
    );
    this.#addresses = new Addresses(source.resources);
  }

  /** For each resource that the files made so far use, its name in the archive and under the site's `resources/`. */
  get resources(): ReadonlyMap<string, string> {
    return this.#addresses.used;
  }

  /** All the files but resources and downloads, one at a time. */
  *files(): Generator<SiteFile> {
    const text = new SearchText();
    for (const entry of this.#pages) yield [pagePath(entry.slug), this.#pageHtml(entry, text)];
    yield ["assets/book-text.js", text.script()];
    yield* this.#front();
    yield* siteAssets(this.source.book.language, this.source.styleSheet);
  }

  /** One of `files()`, made with no more work than it needs. */
  file(path: string): SiteFile[1] | undefined {
    const entry = this.#pages.find(({ slug }) => pagePath(slug) === path);
    if (entry) return this.#pageHtml(entry);
    const files =
      path === "assets/book-text.js"
        ? this.files()
        : [...this.#front(), ...siteAssets(this.source.book.language, this.source.styleSheet)];
    for (const [name, data] of files) if (name === path) return data;
    return undefined;
  }

  *#front(): Generator<SiteFile> {
    const { book, cover: name, downloads = [] } = this.source;
    const { credits, publishing } = this.#frame;
    yield* brandFiles(publishing);
    const cover = name ? this.#addresses.resource(name) : "assets/cover.svg";
    if (!name) yield [cover, drawCover({ ...book, ...credits, ...publishing }).read()];
    const main = frontHtml({
      ...this.#frame,
      title: book.title,
      entries: this.#entries,
      cover,
      downloads,
    });
    yield [
      "index.html",
      layout({ ...this.#frame, root: "", title: book.title, description: credits.description, main }),
    ];
  }

  #prose({ id }: Entry, content: string): XmlElement {
    this.#reading = id;
    const page = parseXml(content).child("body")?.elements()[0] ?? h("div");
    settle(page, this.source.book.language, this.#losses);
    return prepareProse(page, {
      addresses: this.#addresses,
      words: this.#words,
      losses: this.#losses,
      canShow: (img) => this.#canShow(img),
    });
  }

  /** A picture on another site is the browser's to fetch. */
  #canShow(img: XmlElement): boolean {
    const { resources, warnings } = this.source;
    const name = resourceName(img.attr("src") ?? "") ?? "";
    const facts = Object.hasOwn(resources, name) ? resources[name] : undefined;
    if (!facts) return true;
    const reason =
      warnings || !SITE.pictureTypes.includes(facts.mime_type)
        ? whyNotShown(facts, SITE, () => warnings?.readResource(name) ?? new Uint8Array())
        : undefined;
    const details = { picture: facts.original_name, format: SITE.name, reason: reason ?? "" };
    const problem = reason ? pictureNotEmbedded : warnings?.converted.has(name) && pictureConverted;
    if (problem) this.#losses.report(problem(this.#losses.placeOf(img), details));
    return !reason;
  }

  #definitions(): Glossary {
    if (this.#glossary) return this.#glossary;
    this.#glossary = new Glossary(this.#words);
    for (const entry of this.#pages) {
      const { content } = this.source.page(entry.id);
      if (content.includes("<dl")) this.#glossary.collect(entry, this.#prose(entry, content));
    }
    return this.#glossary;
  }

  #pageHtml(entry: Entry, text?: SearchText): string {
    const { book } = this.source;
    const words = this.#words;
    const { content, noindex } = this.source.page(entry.id);
    const page = this.#prose(entry, content);
    const title = takeTitle(page, entry);
    const opening = page.find((element) => element.name === "p" && element.text().length > 60);
    renumberHeadings(page);
    if (!entry.isIndex) text?.add(entry, page);
    page.prepend(title);
    page.append(takeFootnotes(page, words));
    page.append(this.#definitions().explain(entry, page));
    const trail = groupsOf(entry).map((group) => `<span>${escapeText(group.text)}</span>`);
    return layout({
      ...this.#frame,
      citation: citationHtml(this.#frame, entry),
      root: "../",
      title: `${fullNameOf(entry)} · ${book.title}`,
      description: opening && plainText(opening).replace(/^(.{150}\S*)\s.*/s, "$1…"),
      noindex,
      sidebar: contentsHtml(this.#entries, "", entry),
      main: `<article><p class="trail">${trail.join(" ")}</p>${serialize(page, { context: NS.xhtml })}</article>\n${this.#pager(entry)}`,
      links: this.#downloadLinks(entry),
    });
  }

  #pager(entry: Entry): string {
    const link = (step: number, rel: string, word: string): string => {
      const to = this.#pages[this.#pages.indexOf(entry) + step];
      if (!to) return "";
      const chapter = chapterOf(to);
      const where = chapter && !groupsOf(entry).includes(chapter) ? ` · ${escapeText(chapter.text)}` : "";
      return `<a rel="${rel}" href="${to.slug}.html"><small>${word}${where}</small> <span>${labelOf(to)}</span></a>`;
    };
    const { previous, next, previousAndNext } = this.#frame.words;
    return `<nav class="pager" aria-label="${previousAndNext}">${link(-1, "prev", previous)}${link(1, "next", next)}</nav>`;
  }

  #downloadLinks({ slug }: Entry): string[] {
    const { downloads = [] } = this.source;
    const own = downloads.filter((download) => download.each === "page" && downloadSlug(download) === slug);
    const label = ({ format, title }: Download): string => this.#frame.words.pageAs[format] ?? escapeText(title);
    return [
      ...(downloads.length > 0 ? [`<a href="../index.html#downloads">${this.#frame.words.downloads}</a>`] : []),
      ...own.map((download) => `<a href="../${downloadHref(download)}" download>${label(download)}</a>`),
    ];
  }
}
