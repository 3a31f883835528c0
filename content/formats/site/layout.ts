import { hasDate, type Imprint, licenceWithVersion } from "../../book/index.ts";
import { directionOfLanguage } from "../../languages/index.ts";
import { escapeAttribute, escapeText } from "../../xml/index.ts";
import { brandCss, logoPath, metaTags, type Published } from "./imprint.ts";
import type { Words } from "./words.ts";

export interface Frame extends Published {
  imprint: Imprint;
  /** HTML: how to cite the page. */
  citation?: string;
  /** Escaped for HTML. */
  words: Words;
  /** The way from this file to the site's folder: "" or "../". */
  root: string;
  title: string;
  description?: string;
  noindex?: boolean;
  /** HTML. The front page has no side bar. */
  sidebar?: string;
  main: string;
  /** HTML: links to add to the footer. */
  links?: string[];
}

const ICONS = {
  menu: "M4 6h16M4 12h16M4 18h16",
  search: "M16 16l5 5M18 11a7 7 0 1 1-14 0a7 7 0 0 1 14 0",
  moon: "M20 14.5A8.5 8.5 0 1 1 9.5 4A7 7 0 0 0 20 14.5",
  close: "M6 6l12 12M18 6L6 18",
};

function icon(name: keyof typeof ICONS): string {
  return `<svg viewBox="0 0 24 24" aria-hidden="true"><path d="${ICONS[name]}"/></svg>`;
}

/** A whole HTML file. The site's own ids hold a colon, which an author's cannot.
 * Without its script it still reads, and only search and the dark mode switch are missing. */
export function layout(frame: Frame): string {
  const { book, words, root, sidebar } = frame;
  const menu = `<button type="button" class="menu" aria-label="${words.contents}" aria-controls="site:contents" aria-expanded="false">${icon("menu")}</button>`;
  return `<!DOCTYPE html>
<html lang="${escapeAttribute(book.language)}"${directionOfLanguage(book.language) === "rtl" ? ' dir="rtl"' : ""}>
${head(frame)}
<body${sidebar ? ' class="with-sidebar"' : ""}>
<header class="bar">
<a class="skip" href="#site:main">${words.skip}</a>
${sidebar ? menu : ""}
${logo(frame)}<a class="book-title" href="${root}index.html">${escapeText(book.title)}</a>
<button type="button" class="open-search" aria-haspopup="dialog" aria-keyshortcuts="/">${icon("search")}<span>${words.search}</span><kbd aria-hidden="true">/</kbd></button>
<button type="button" class="theme" aria-label="${words.darkMode}" title="${words.darkMode}">${icon("moon")}</button>
</header>
${sidebar ? `<nav id="site:contents" class="contents sidebar" aria-label="${words.contents}">${sidebar}</nav>` : ""}
<main id="site:main" tabindex="-1">
${frame.main}
</main>
${footer(frame)}
${searchDialog(words)}
</body>
</html>
`;
}

function logo({ root, publishing }: Frame): string {
  const path = logoPath(publishing);
  return path
    ? `<img class="logo" src="${root}${path}" alt="${escapeAttribute(publishing.publication.publisher ?? "")}">`
    : "";
}

function head(frame: Frame): string {
  const { root, title, description, noindex } = frame;
  const lines = [
    '<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<title>${escapeText(title)}</title>`,
    description && `<meta name="description" content="${escapeAttribute(description)}">`,
    ...metaTags(frame),
    noindex && '<meta name="robots" content="noindex">',
    `<link rel="icon" href="${root}assets/icon.svg">`,
    `<link rel="stylesheet" href="${root}assets/site.css">`,
    brandCss(frame.publishing) && `<link rel="stylesheet" href="${root}assets/brand.css">`,
    `<script src="${root}assets/site.js"></script>`,
  ];
  return `<head>\n${lines.filter(Boolean).join("\n")}\n</head>`;
}

/** All that a page says of the commit, but for the year. It stands in the footer. */
export function stampOf({ book, words }: Pick<Frame, "book" | "words">): string {
  const date = hasDate(book) ? `${words.revised}: <time>${book.revised.slice(0, 10)}</time> · ` : "";
  return `${date}${words.version} ${book.version}`;
}

function footer({ book, words, imprint, publishing, citation, links = [] }: Frame): string {
  const { url } = book.license;
  const text = escapeText(licenceWithVersion(book.license) || url);
  const license = /^https?:/.test(url) ? `<a rel="license" href="${escapeAttribute(url)}">${text}</a>` : text;
  const facts = [stampOf({ book, words }), ...links];
  const cite = citation ? `<details class="citation"><summary>${words.cite}</summary><p>${citation}</p></details>` : "";
  const notices = [publishing.brand.footer, ...imprint.copyright].map((line) =>
    line ? `<p>${escapeText(line)}</p>` : "",
  );
  return `<footer class="colophon">${cite}${notices.join("")}${license && `<p>${words.license}: ${license}</p>`}<p>${facts.join(" · ")}</p></footer>`;
}

function searchDialog(words: Words): string {
  return `<dialog class="search" aria-label="${words.searchThisBook}" data-searching="${words.searching}" data-failed="${words.searchFailed}" data-none="${words.noResults}" data-count="${words.results}" data-suggest="${words.didYouMean}">
<form role="search">${icon("search")}<input type="search" aria-label="${words.searchThisBook}" placeholder="${words.searchThisBook}" autocomplete="off" autofocus><button type="button" aria-label="${words.close}">${icon("close")}</button></form>
<p role="status"></p><ol></ol>
</dialog>`;
}
