import type { Direction, Part, PrintBook } from "../../book/index.ts";
import { allParts, directionOf, hasDate, sum } from "../../book/index.ts";
import { type LabelTree, wordsFor } from "../../languages/index.ts";
import { h, type XmlElement } from "../../xml/index.ts";
import { innerAddress } from "./binding/index.ts";
import { array, type Code, call, color, dictionary, languageArguments, points, quote } from "./code.ts";
import type { Design } from "./design.ts";
import { isUnitOpening, levelOf, rankOf } from "./elements/headings.ts";
import { block, blocksOf, flow, type Piece, setBlocks } from "./flow.ts";
import type { Fonts } from "./fonts.ts";
import type { Scope, Writer } from "./scope.ts";

/** Between the columns of an index, in points. */
const GUTTER = 18;

/** What the template imports as `/design.typ`. */
export function writeDesign(
  { page, margins, area, colors, fonts, justify, press }: Design,
  { families }: Fonts,
  direction: Direction,
): Code {
  const inPoints = (lengths: object): Code =>
    dictionary(Object.fromEntries(Object.entries(lengths).map(([key, length]) => [key, points(length)])));
  const values = {
    paper: inPoints(page),
    margins: inPoints(margins),
    area: inPoints(area),
    primary: color(colors.primary),
    "accent-color": color(colors.accent),
    "link-color": color(colors.link),
    fonts: dictionary(
      Object.fromEntries(Object.entries(families).map(([role, names]) => [role, array(names.map(quote))])),
    ),
    size: points(fonts.size),
    press: press ? inPoints({ bleed: press.bleed, rim: press.rim }) : "none",
    justify,
    direction,
  };
  return Object.entries(values)
    .map(([name, value]) => `#let ${name} = ${value}\n`)
    .join("");
}

/** The Typst source of the pages before the first that has a number. */
export function writeFront(writer: Writer): Code {
  const entries = writer.titles.flatMap(({ anchor, level, title, entry }) => {
    if (!entry) return [];
    const { rank, line, number = "none" } = entry;
    return dictionary({
      anchor,
      level,
      rank: quote(rank),
      title: line,
      number,
      address: quote(innerAddress(anchor, title)),
    });
  });
  const anchor = writer.targets.numberOf(h("span"));
  writer.titles.unshift({ anchor, level: 1, title: writer.book.contentsTitle });
  return `#import "/template/book.typ": *\n#front-matter(${factsOf(writer)},${anchor},${array(entries)})\n`;
}

/** The Typst source of a signature, in which `firstPage` is the number of the first page. */
export function writeSignature({ book }: Writer, { lines, level }: Run, footLine: Code, firstPage: number): Code {
  const facts = dictionary({
    title: quote(book.title.trim() || book.slug),
    language: dictionary(languageArguments(book.language)),
    "foot-line": footLine,
    shift: firstPage - 1 - wasteBefore(firstPage),
    waste: wasteBefore(firstPage),
    level,
  });
  return `#import "/template/book.typ": *\n#{\nshow: signature.with(${facts})\n${lines.join("\n")}\n}\n`;
}

/** How many pages a signature has before its first, so that Typst takes the same ones for right-hand pages as the book. */
export const wasteBefore = (firstPage: number): number => (firstPage % 2 ? 2 : 1);

/** Whole chapters, which are typeset together. */
export interface Run {
  lines: Code[];
  /** That of the last heading before it. */
  level: number;
}

/**
 * Writes the book in runs of whole chapters, each of which ends once it has `most` characters of source. Typst holds a
 * run's whole layout, which takes some 300 bytes for each character.
 */
export function* writeRuns(writer: Writer, most: number): Generator<Run> {
  writer.headingLevel = 1;
  let [run, length]: [Run, number] = [{ lines: [], level: 1 }, 0];
  const chapters = writer.book.parts.flatMap(chaptersIn);
  for (const [at, parts] of chapters.entries()) {
    const lines = setBlocks(parts.flatMap((part) => writePart(part, writer)));
    run.lines = run.lines.concat(lines);
    length += sum(lines.map((line) => line.length));
    if (at === chapters.length - 1) yield { ...run, lines: [...run.lines, flow(writer.targets.left())] };
    else if (length > most && !writer.targets.looksAhead) {
      yield run;
      [run, length] = [{ lines: [], level: writer.headingLevel }, 0];
    }
  }
}

/** What begins a page, each with the parts that run on from it. */
function chaptersIn(part: Part): Part[][] {
  if (part.kind !== "unit") return [allParts([part])];
  const others = part.parts.filter((child) => !isUnitOpening(child));
  return [[part, ...part.parts.filter(isUnitOpening)], ...others.flatMap(chaptersIn)];
}

/** Text of the book's metadata, on one line. */
export function wordsOf(text: string, { glyphs }: Writer): Code {
  return quote(glyphs.check(text.replace(/\s+/g, " ").trim(), { file: "META-INF/books.xml" }));
}

export function factsOf(writer: Writer): Code {
  const { book, pictures, design } = writer;
  const words = (text: string): Code => wordsOf(text, writer);
  const { labels, license, cover, imprint, logo } = book;
  const address = book.parts[0] && book.addressOf(book.parts[0]);
  return dictionary({
    title: words(book.title.trim() || book.slug),
    subtitle: words(book.subtitle),
    description: book.description ? quote(book.description) : "none",
    blurb: design.press ? words(book.description.replace(/^(.{1200}\S*)\s.*/s, "$1 …")) : '""',
    authors: words(book.authors),
    "author-list": array(book.people.authors.map(quote)),
    keywords: array([imprint.published, ...imprint.contributors, ...imprint.isbns].filter(Boolean).map(quote)),
    contributors: array(imprint.contributors.map(words)),
    publisher: words(book.publication.publisher ?? ""),
    published: words(imprint.published),
    copyright: array(imprint.copyright.map(words)),
    isbns: array(imprint.isbns.map(words)),
    logo: logo && !pictures.unreadable.has(logo.name) ? quote(pictures.use(logo)) : "none",
    "logo-ratio": logo ? logo.height / logo.width : 0,
    language: dictionary(languageArguments(book.language)),
    date: design.press ? "none" : dateOf(book),
    cover: cover && !pictures.unreadable.has(cover.name) ? quote(pictures.use(cover)) : "none",
    "cover-ratio": cover?.width ? cover.height / cover.width : 0,
    "cover-alt": quote(labels.coverOf(book.title)),
    contents: words(book.contentsTitle),
    "licensed-under": words(labels.licensedUnder),
    license: words(license.name ?? ""),
    "license-url": words(license.url ?? ""),
    // A print run is known by its edition and its year, and not by a commit.
    edition: design.press
      ? "()"
      : array([
          array([words(labels.version), words(book.version)]),
          ...(hasDate(book) ? [array([words(labels.revised), words(book.revised.slice(0, 10))])] : []),
        ]),
    "read-online": words(labels.readOnline),
    address: words(address ?? ""),
  });
}

/** The foot line of a book whose design has none. A style may have baked one in, but OpenStax's is only for its books. */
export function usualFooter({ openstax, language }: PrintBook, root: XmlElement): string | undefined {
  const baked = root.attr("data-pdf-folio-access-message");
  if (!openstax) return baked?.includes("openstax.org") ? undefined : baked;
  const lineIn = (tag: string) => (wordsFor(tag).labels.folio as LabelTree).access_for_free;
  return `${baked ?? lineIn(language) ?? lineIn("en")}`.replace(/\.?$/, ".");
}

function dateOf(book: PrintBook): Code {
  const date = new Date(book.revised);
  if (!hasDate(book)) return "none";
  return call("datetime", { year: date.getUTCFullYear(), month: date.getUTCMonth() + 1, day: date.getUTCDate() });
}

function writePart(part: Part, writer: Writer): Piece[] {
  const { area, fonts } = writer.design;
  const rank = rankOf(part);
  const opens = rank === "unit" || rank === "chapter";
  const isIndex = opens && part.parts.length === 0 && part.element.find((child) => child.hasClass("os-index-item"));
  const columns = isIndex ? Math.max(1, Math.floor(area.width / 140)) : 1;
  const width = (area.width - GUTTER * (columns - 1)) / columns;
  const scope: Scope = { writer, part, width, size: fonts.size, level: levelOf(part) + 1, depth: 0 };
  const pieces = [...writer.targets.anchor(part.element), ...writer.render(part.element.children, scope)];
  const blocks = blocksOf([...pieces, ...writer.targets.anchorsIn(part.element)]);
  const set = isIndex ? [block(call("index-pages", columns, points(GUTTER), flow(blocks)))] : blocks;
  const language = part.element.attr("lang");
  const own = language
    ? [block(call("in-language", flow(set), { dir: directionOf(part.element), ...languageArguments(language) }))]
    : set;
  return opens ? [block("new-chapter"), ...own] : own;
}
