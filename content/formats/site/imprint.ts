import type { Publishing } from "../../../schemas/hand-offs/publishing.ts";
import type { BookMetadata } from "../../../schemas/web.ts";
import { webAddress } from "../../book/addresses.ts";
import { type Credits, hasDate, licenceWithVersion, logoOf } from "../../book/index.ts";
import { escapeAttribute, escapeText } from "../../xml/index.ts";
import type { SiteFile } from "./assets.ts";
import type { Entry } from "./contents.ts";

/** A book with what its collection and its publisher say of it. */
export interface Published {
  book: BookMetadata;
  credits: Credits;
  publishing: Publishing;
}

function yearOf({ book, publishing }: Published): string | undefined {
  return publishing.publication.year ?? (hasDate(book) ? book.revised.slice(0, 4) : undefined);
}

/** The tags that search engines and reference managers read. */
export function metaTags(published: Published): string[] {
  const { people } = published.credits;
  const { publisher, isbn, copyright } = published.publishing.publication;
  const tags = {
    author: people.authors,
    "DC.contributor": [...people.editors, ...people.translators],
    "DC.publisher": [publisher],
    "DC.date": [yearOf(published)],
    "DC.rights": [copyright?.trim()],
    "DCTERMS.rightsHolder": people.holders,
    citation_isbn: [isbn?.site],
  };
  return Object.entries(tags).flatMap(([name, values]) =>
    values.flatMap((value) => (value ? [`<meta name="${name}" content="${escapeAttribute(value)}">`] : [])),
  );
}

/** A reference to a page, as HTML. */
export function citationHtml(published: Published, entry: Entry): string {
  const { book, credits, publishing } = published;
  const { publisher, edition } = publishing.publication;
  const year = yearOf(published);
  const names = credits.authors || credits.people.editors.join(", ");
  const sentence = (text: string | undefined): string => (text ? escapeText(text.replace(/[^.?!]$/u, "$&.")) : "");
  const parts = [
    sentence(names && year ? `${names} (${year})` : names),
    sentence(entry.text),
    `<cite>${sentence(book.title)}</cite>`,
    sentence(edition),
    sentence([publisher, !names && year].filter(Boolean).join(", ")),
    sentence(licenceWithVersion(book.license)),
    escapeText(webAddress(publishing.pageUrl, book.slug, entry.slug)),
  ];
  return parts.filter(Boolean).join(" ");
}

export function logoPath({ brand }: Publishing): string | undefined {
  const logo = logoOf(brand);
  return logo && `assets/logo.${logo.extension}`;
}

/** The style sheet of the brand. It is empty for a book that has none. */
export function brandCss({ brand: { colors = {}, fonts = {}, siteCss } }: Publishing): string {
  const { primary, accent, link = primary } = colors;
  const shade = (colour: string): string => `light-dark(${colour}, color-mix(in oklab, ${colour} 40%, white))`;
  const rules = [
    link && `:root:root { --book-blue: ${shade(link)}; }`,
    primary && `main :is(h1, h2, h3) { color: ${shade(primary)}; }`,
    accent && `.bar { border-bottom: 3px solid ${accent}; }`,
    fonts.body && `:root:root { --book-serif: "${fonts.body}", "Source Serif 4 Variable", "STIX Two Math", serif; }`,
    fonts.heading &&
      `:root:root { --book-sans: "${fonts.heading}", "Source Sans 3 Variable", "STIX Two Math", sans-serif; }`,
    fonts.heading && "main :is(h1, h2, h3), .front h1 { font-family: var(--book-sans); }",
    siteCss,
  ];
  return rules.filter(Boolean).join("\n");
}

export function* brandFiles(publishing: Publishing): Generator<SiteFile> {
  const [css, logo, path] = [brandCss(publishing), logoOf(publishing.brand), logoPath(publishing)];
  if (css) yield ["assets/brand.css", css];
  if (logo && path) yield [path, logo.read()];
}
