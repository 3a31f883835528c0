import type { Publishing } from "../../schemas/hand-offs/publishing.ts";
import type { Report } from "../diagnostics/index.ts";
import { type Direction, directionOfLanguage, type Language, wordsFor } from "../languages/index.ts";
import { h, type XmlElement } from "../xml/index.ts";
import { strictAddress } from "./addresses.ts";
import { type Credits, creditsOf } from "./credits.ts";
import { settleEndnotes } from "./endnotes.ts";
import { type FormatTraits, Losses } from "./features.ts";
import { hasDate, type Imprint, imprintOf, licenceWithVersion, logoOf, NO_PUBLISHING } from "./imprint.ts";
import { type MediaContext, settleMedia } from "./media.ts";
import { withoutUnprinted } from "./no-print.ts";
import { allParts, isPage, isPartElement, type OutlineNode, type Part, readParts } from "./parts.ts";
import {
  describePicture,
  isNoPicture,
  type Picture,
  type ResourceFacts,
  resourceName,
  WEB_PICTURES,
} from "./pictures.ts";
import { settle } from "./settle.ts";

/** The book's entry in the baked metadata. */
export interface BookFacts {
  /** The UUID. */
  id: string;
  slug: string;
  title: string;
  language: string;
  version: string;
  /** As `2024-05-17T09:30:00+00:00`. */
  revised: string;
  license: { url: string; name: string };
}

/** The files that every format is made from, with the version and the date stamped in. */
export interface BookSource {
  /** The linked print bake. It is changed in place. */
  root: XmlElement;
  metadata: BookFacts & { tree: OutlineNode };
  resources: Readonly<Record<string, ResourceFacts>>;
  readResource(name: string): Uint8Array;
  /** The cover's name under `resources/`. */
  cover?: string | undefined;
  /** A page's address on the web, with `{book}` and `{page}` for the slugs. */
  pageUrl: string;
  publishing?: Publishing;
}

/** A baked book as PDF, EPUB, DOCX and PPTX see it. Nothing in its parts is hidden, plays, or needs a server. */
export interface PrintBook extends BookFacts, Credits, Publishing {
  imprint: Imprint;
  logo: Picture | undefined;
  labels: Language["book"];
  direction: Direction;
  /** Where a format says what it cannot show. */
  losses: Losses;
  /** The top level of the book. */
  parts: Part[];
  /** All pages, in reading order. */
  pages: Part[];
  /** The title that the style gave the table of contents. */
  contentsTitle: string;
  /** The pictures that the pages show, by their name under `resources/`. */
  pictures: ReadonlyMap<string, Picture>;
  /** See `drawCover` for a book that has none. */
  cover: Picture | undefined;
  pictureOf(img: XmlElement): Picture;
  /** Where a page, or a chapter's first page, is on the web. Nothing when no address is configured. */
  addressOf(part: Part): string | undefined;
}

export function openBook(source: BookSource, format: FormatTraits, report: Report): PrintBook {
  const { id, slug, title, version, revised, tree } = source.metadata;
  const license = {
    name: licenceWithVersion(source.metadata.license),
    url: strictAddress(source.metadata.license.url) ?? "",
  };
  const language = languageTag(source.metadata.language);
  const { publishing = NO_PUBLISHING } = source;
  const labels = wordsFor(language, publishing.words).book;
  const credits = creditsOf(source.root.child("head"));
  const body = source.root.child("body") ?? h("body");
  const contents = body
    .elements("nav")[0]
    ?.elements()
    .find((child) => child.hasClass("os-toc-title"));
  const losses = new Losses(format, report);
  settle(body, { language, labels, noteKinds: publishing.noteKinds }, losses);
  settleEndnotes(body);
  const all = readParts(body, tree.contents ?? []);
  const pictures = new Map<string, Picture>();
  const picture = (name: string, facts: ResourceFacts): Picture =>
    describePicture(name, facts, () => source.readResource(name));
  const context: MediaContext = {
    format,
    labels,
    report,
    resources: source.resources,
    readResource: source.readResource,
    usePicture: (name, facts) => void pictures.set(name, pictures.get(name) ?? picture(name, facts)),
    pageAddress: (book, page) =>
      source.pageUrl
        ? source.pageUrl.replaceAll("{book}", encodeURIComponent(book)).replaceAll("{page}", encodeURIComponent(page))
        : undefined,
  };
  const addressOf = (part: Part): string | undefined =>
    part.parts[0] ? addressOf(part.parts[0]) : strictAddress(context.pageAddress(slug, part.slug) ?? "");
  const parts = format.onPaper ? withoutUnprinted(all, body, addressOf) : all;
  for (const part of allParts(parts)) settleMedia(part.element, addressOf(part), context);
  const coverFacts = source.cover === undefined ? undefined : source.resources[source.cover];
  return {
    ...{ id, slug, title, language, version, revised, license, labels, parts, pictures, addressOf, losses },
    direction: directionOfLanguage(language),
    ...credits,
    ...publishing,
    imprint: imprintOf(credits, publishing.publication, labels),
    logo: logoOf(publishing.brand),
    pages: allParts(parts).filter(isPage),
    contentsTitle: contents?.text().trim() || labels.contents,
    cover:
      source.cover &&
      coverFacts &&
      WEB_PICTURES.includes(coverFacts.mime_type) &&
      !isNoPicture(coverFacts, () => source.readResource(source.cover as string))
        ? picture(source.cover, coverFacts)
        : undefined,
    pictureOf(img) {
      const found = pictures.get(resourceName(img.attr("src") ?? "") ?? "");
      if (!found) throw new Error(`The picture "${img.attr("src")}" is not one of the book's.`);
      return found;
    },
  };
}

/** What a unit or chapter holds beside its parts: its heading, and sometimes a few words. */
export function ownContent(part: Part): XmlElement[] {
  return part.element.elements().filter((child) => !isPartElement(child));
}

/** The day of the last revision, as the book's language writes it. It is empty if it is not known. */
export function dateOf({ revised, language }: Pick<BookFacts, "revised" | "language">): string {
  if (!hasDate({ revised })) return "";
  const locale = Intl.DateTimeFormat.supportedLocalesOf(language)[0] ?? "en";
  return new Date(revised).toLocaleDateString(locale, { dateStyle: "long", timeZone: "UTC" });
}

/** The moment of the last revision as metadata wants it: `2024-05-17T09:30:00Z`. */
export function momentOf({ revised }: Pick<BookFacts, "revised">): string {
  return new Date(revised).toISOString().replace(/\.\d+Z$/, "Z");
}

/** A well-formed tag, such as `es-MX` for "es_mx". */
export function languageTag(language: string | undefined = ""): string {
  try {
    return Intl.getCanonicalLocales(language.trim().replaceAll("_", "-"))[0] ?? "en";
  } catch {
    return "en";
  }
}
