import { basename, extname } from "node:path/posix";
import type { Credits, Imprint } from "../../book/index.ts";
import { escapeAttribute, escapeText } from "../../xml/index.ts";
import { pagePath } from "./addresses.ts";
import { contentsHtml, type Entry, pagesIn } from "./contents.ts";
import type { Words } from "./words.ts";

/** A file of another format that lies in the site's folder. */
export interface Download {
  format: string;
  /** What people call the format. */
  title: string;
  /** What one file holds. */
  each: "book" | "chapter" | "page";
  path: string;
  bytes: number;
}

export interface Front {
  title: string;
  words: Words;
  entries: Entry[];
  /** The address of the cover picture. */
  cover: string;
  downloads: Download[];
  credits: Credits;
  imprint: Imprint;
}

export function downloadHref({ path }: Download): string {
  return escapeAttribute(path.split("/").map(encodeURIComponent).join("/"));
}

/** The slug of the page or chapter that a download is named after. */
export function downloadSlug({ path }: Download): string {
  return basename(path, extname(path));
}

/** The content of `index.html`: cover, downloads and table of contents. */
export function frontHtml(front: Front): string {
  const { title, words, entries, cover } = front;
  const { credits, imprint } = front;
  const lines = (name: string, ...texts: string[]): string[] =>
    texts.map((text) => text && `<p class="${name}">${escapeText(text)}</p>`);
  const about = [
    ...lines("subtitle", credits.subtitle),
    ...lines("authors", credits.authors),
    ...lines("imprint", ...imprint.contributors, imprint.published, ...imprint.isbns),
    ...lines("description", credits.description),
  ];
  const [first] = pagesIn(entries);
  const start = first ? `<a class="button primary" href="${pagePath(first.slug)}">${words.startReading}</a>` : "";
  return `<div class="front">
<img src="${escapeAttribute(cover)}" alt="${escapeAttribute(words.coverOf(title))}">
<div><h1>${escapeText(title)}</h1>${about.join("")}<p>${start}</p>${downloadsHtml(front)}</div>
</div>
<nav class="contents" aria-labelledby="site:contents"><h2 id="site:contents">${words.contents}</h2>${contentsHtml(entries, "pages/")}</nav>`;
}

function downloadsHtml({ downloads, words, entries }: Front): string {
  if (downloads.length === 0) return "";
  const flatten = (list: Entry[]): Entry[] => list.flatMap((entry) => [entry, ...flatten(entry.children ?? [])]);
  const ordered = flatten(entries);
  const link = (download: Download, text: string, className = ""): string =>
    `<a${className} href="${downloadHref(download)}" download>${escapeText(text)} <small>${size(download.bytes, words)}</small></a>`;
  const whole = downloads
    .filter(({ each }) => each === "book")
    .map((download) => link(download, download.title, ' class="button"'));
  const parts = ([format, title]: [string, string]): string => {
    const items = downloads
      .filter((download) => download.format === format)
      .map((download) => ({ download, at: ordered.findIndex(({ slug }) => slug === downloadSlug(download)) }))
      .sort((a, b) => a.at - b.at)
      .map(({ download, at }) => `<li>${link(download, nameOf(ordered[at]) ?? basename(download.path))}</li>`);
    return `<details><summary>${words.filesOf[format] ?? escapeText(title)}</summary><ul>${items.join("")}</ul></details>`;
  };
  const inParts = new Map(downloads.filter(({ each }) => each !== "book").map(({ format, title }) => [format, title]));
  const lists = [...inParts].map(parts).join("");
  return `<section id="downloads" class="downloads"><h2>${words.downloads}</h2><p>${whole.join(" ")}</p>${lists}</section>`;
}

function nameOf(entry: Entry | undefined): string | undefined {
  return entry && !entry.number && entry.parent ? `${nameOf(entry.parent)}: ${entry.text}` : entry?.text;
}

function size(bytes: number, { locale }: Words): string {
  const [amount, unit] = bytes < 1e6 ? [Math.ceil(bytes / 1e3), "kB"] : [bytes / 1e6, "MB"];
  return `${amount.toLocaleString(locale, { maximumFractionDigits: 1 })}\u00a0${unit}`;
}
