import type { Direction, Part, PrintBook } from "../../book/index.ts";
import { directionOf } from "../../book/index.ts";
import { array, type Code, call, color, dictionary, languageArguments, points, quote } from "./code.ts";
import type { Design } from "./design.ts";
import { levelOf, rankOf } from "./elements/headings.ts";
import { blocksOf, codeOf, flow } from "./flow.ts";
import type { Fonts } from "./fonts.ts";
import type { Scope, Writer } from "./scope.ts";

/** Between the columns of an index, in points. */
const GUTTER = 18;

/** What the template imports as `/design.typ`. */
export function writeDesign(
  { page, margins, area, colors, fonts, justify }: Design,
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
    justify,
    direction,
  };
  return Object.entries(values)
    .map(([name, value]) => `#let ${name} = ${value}\n`)
    .join("");
}

/** The Typst source of the book. */
export function writeBook(writer: Writer, footLine: string | undefined): Code {
  const { book, glyphs, pictures, targets } = writer;
  const words = (text: string): Code =>
    quote(glyphs.check(text.replace(/\s+/g, " ").trim(), { file: "META-INF/books.xml" }));
  const { labels, license, cover } = book;
  const address = book.parts[0] && book.addressOf(book.parts[0]);
  const facts = dictionary({
    title: words(book.title.trim() || book.slug),
    subtitle: words(book.subtitle),
    description: book.description ? quote(book.description) : "none",
    authors: words(book.authors),
    language: dictionary(languageArguments(book.language)),
    date: dateOf(book),
    cover: cover && !pictures.unreadable.has(cover.name) ? quote(pictures.use(cover)) : "none",
    "cover-ratio": cover?.width ? cover.height / cover.width : 0,
    "cover-alt": quote(labels.coverOf(book.title)),
    contents: words(book.contentsTitle),
    "licensed-under": words(labels.licensedUnder),
    license: words(license.name ?? ""),
    "license-url": words(license.url ?? ""),
    edition: array([
      array([words(labels.version), words(book.version)]),
      array([words(labels.revised), words(book.revised.slice(0, 10))]),
    ]),
    "read-online": words(labels.readOnline),
    address: words(address ?? ""),
    "foot-line": words(footLine ?? ""),
  });
  writer.headingLevel = 1;
  const body = book.parts.flatMap((part) => writePart(part, writer));
  const lines = [`show: book.with(${facts})`, ...body, flow(targets.left())];
  return `#import "/template/book.typ": *\n#{\n${lines.join("\n")}\n}\n`;
}

function dateOf(book: PrintBook): Code {
  const date = new Date(book.revised);
  if (Number.isNaN(date.getTime())) return "none";
  return call("datetime", { year: date.getUTCFullYear(), month: date.getUTCMonth() + 1, day: date.getUTCDate() });
}

function writePart(part: Part, writer: Writer): Code[] {
  const { area, fonts } = writer.design;
  const rank = rankOf(part);
  const opens = rank === "unit" || rank === "chapter";
  const isIndex = opens && part.parts.length === 0 && part.element.find((child) => child.hasClass("os-index-item"));
  const columns = isIndex ? Math.max(1, Math.floor(area.width / 140)) : 1;
  const width = (area.width - GUTTER * (columns - 1)) / columns;
  const scope: Scope = { writer, part, width, size: fonts.size, level: levelOf(part) + 1, depth: 0 };
  const pieces = [...writer.targets.anchor(part.element), ...writer.render(part.element.children, scope)];
  const blocks = blocksOf([...pieces, ...writer.targets.anchorsIn(part.element)]);
  const set = isIndex ? [call("index-pages", columns, points(GUTTER), flow(blocks))] : blocks.map(codeOf);
  const language = part.element.attr("lang");
  const own = language
    ? [call("in-language", `{${set.join("\n")}}`, { dir: directionOf(part.element), ...languageArguments(language) })]
    : set;
  const start = opens ? ["pagebreak(weak:true)"] : [];
  return [...start, ...own, ...part.parts.flatMap((child) => writePart(child, writer))];
}
