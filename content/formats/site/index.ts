import { drawCover } from "../../book/cover.ts";
import {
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
import { pictureConverted, pictureNotEmbedded } from "../../book/problems.ts";
import { settle } from "../../book/settle.ts";
import { wordsFor } from "../../languages/index.ts";
import { escapeText, h, NS, parseXml, serialize, type XmlElement } from "../../xml/index.ts";
import { Addresses, pagePath } from "./addresses.ts";
import { type SiteFile, siteAssets } from "./assets.ts";
import { chapterOf, contentsHtml, type Entry, entriesOf, fullNameOf, groupsOf, labelOf, pagesIn } from "./contents.ts";
import { takeFootnotes } from "./footnotes.ts";
import { type Download, downloadHref, downloadSlug, frontHtml } from "./front.ts";
import { definitionsOf, Glossary } from "./glossary.ts";
import { renumberHeadings, takeTitle } from "./headings.ts";
import { brandFiles, citationHtml, type Published } from "./imprint.ts";
import { KeptPages } from "./kept-pages.ts";
import { type Frame, layout, stampOf } from "./layout.ts";

import { prepareProse } from "./prose.ts";
import { type Passage, passagesOf, SearchText } from "./search.ts";
import type { SiteSource } from "./source.ts";
import { escapedWords, type Words } from "./words.ts";

export type { Download, SiteFile, SiteSource };

export const SITE: FormatTraits = {
  name: "site",
  pictureTypes: [...WEB_PICTURES, "image/avif", "image/bmp", "image/apng", "image/x-icon", "image/vnd.microsoft.icon"],
  shows: ["math-background", "math-direction"],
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
  readonly #kept: KeptPages;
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
    this.#kept = new KeptPages(source, {
      addresses: this.#addresses,
      losses: this.#losses,
      stamp: stampOf(this.#frame),
      pages: this.#pages,
      definitionsOf: (entry, content) => definitionsOf(this.#prose(entry, content)),
    });
  }

  /** For each resource that the files made so far use, its name in the archive and under the site's `resources/`. */
  get resources(): ReadonlyMap<string, string> {
    return this.#addresses.used;
  }

  /** All the files but resources and downloads, one at a time. */
  *files(): Generator<SiteFile> {
    const text = new SearchText();
    for (const entry of this.#pages) {
      const { html, passages } = this.#kept.page(entry, () => this.#page(entry));
      if (!entry.isIndex) text.add(entry, passages);
      yield [pagePath(entry.slug), html];
    }
    yield ["assets/book-text.js", text.script()];
    yield* this.#front();
    yield* siteAssets(this.source.book.language, this.source.styleSheet);
  }

  /** One of `files()`, made with no more work than it needs. */
  file(path: string): SiteFile[1] | undefined {
    const entry = this.#pages.find(({ slug }) => pagePath(slug) === path);
    if (entry) return this.#page(entry).html;
    const files =
      path === "assets/book-text.js"
        ? this.files()
        : [...this.#front(), ...siteAssets(this.source.book.language, this.source.styleSheet)];
    for (const [name, data] of files) if (name === path) return data;
    return undefined;
  }

  /** Gives the warnings of all pages, without making them. */
  warn(): void {
    for (const entry of this.#pages) this.#prose(entry, this.source.page(entry.id).content);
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
    const { noteKinds } = this.#frame.publishing;
    settle(page, { language: this.source.book.language, labels: this.#words, noteKinds }, this.#losses);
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
    for (const [entry, definitions] of this.#kept.definitions()) this.#glossary.collect(entry, definitions);
    return this.#glossary;
  }

  #page(entry: Entry): { html: string; passages: Passage[] } {
    const { book } = this.source;
    const words = this.#words;
    const { content, noindex } = this.source.page(entry.id);
    const page = this.#prose(entry, content);
    const title = takeTitle(page, entry);
    const opening = page.find((element) => element.name === "p" && element.text().length > 60);
    renumberHeadings(page);
    const passages = entry.isIndex ? [] : passagesOf(page);
    page.prepend(title);
    page.append(takeFootnotes(page, words));
    page.append(this.#definitions().explain(entry, page));
    const trail = groupsOf(entry).map((group) => `<span>${escapeText(group.text)}</span>`);
    const html = layout({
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
    return { html, passages };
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
