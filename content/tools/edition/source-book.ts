import type { LinkTargets } from "../../../schemas/hand-offs/link-targets.ts";
import { PUBLICATION_FILE, type Publication } from "../../../schemas/publication.ts";
import { assembleBook } from "../../assemble/index.ts";
import { convertPrepared, type PageConverter } from "../../assemble/library.ts";
import { publishingOfStyle } from "../../bake/loading/publishing.ts";
import { recipesOfStyle } from "../../bake/loading/style.ts";
import { Book as BakingBook, Oven } from "../../bake/recipes/index.ts";
import { type Credits, creditsOf } from "../../book/credits.ts";
import { linkTargets } from "../../book/metadata.ts";
import { type OutlineNode, outlineOf } from "../../book/outline.ts";
import { identitiesOf } from "../../book/places.ts";
import { plainText } from "../../book/text.ts";
import { diagnosticsOf } from "../../diagnostics/index.ts";
import { publicationOf, readPublications } from "../../source/publication/index.ts";
import { type Book, type Collection, Page, type Repository } from "../../source/repository/index.ts";
import { createElement, NS, POSITION_ATTRIBUTE, type XmlElement } from "../../xml/index.ts";
import { styleReader } from "../authoring/styles.ts";

export interface SourcePage {
  uuid: string;
  title: string;
  /** As the source book shows them. */
  number?: string | undefined;
  chapterNumber?: string | undefined;
}

export interface SourceBook extends BookFacts {
  book: Book;
  collection: Collection;
}

/** A source book as its own readers know it: its numbers, its addresses, and the labels of its links. */
export interface BookFacts {
  credits: Credits;
  publication: Publication;
  /** Empty unless the book is known to be on the web. */
  pageUrl: string;
  openstax: boolean;
  /** By id. */
  pages: Map<string, SourcePage>;
  /** Each page's slug by its UUID, in reading order. It is empty if the book's own style could not be run. */
  slugs: Map<string, string>;
  targets: LinkTargets;
  /** What the style wrote into each link without words, by the link's position. Only those that are certain. */
  labels: Map<string, string>;
}

const quiet = (): void => undefined;

/** Only the style knows these things, so the book is baked. Its problems are its own authors', and are not reported. */
export async function factsOfBook(repository: Repository, book: Book): Promise<BookFacts> {
  const read = styleReader(repository);
  const pages = new Map<string, SourcePage>();
  let [isWhole, embeds] = [true, false];
  const convert: PageConverter = (id, language, report) => {
    const page = orElse(() => repository.readPage(id));
    isWhole &&= page !== undefined;
    embeds ||= page?.links.some(({ target }) => target.kind === "exercise" || target.kind === "h5p") ?? false;
    if (page) pages.set(id, { uuid: page.uuid, title: page.title });
    return convertPrepared(page ?? new Page(id, "", createElement(NS.cnxml, "document")), language, report);
  };
  const html = await assembleBook(repository, book, { report: quiet, convert });
  const [written, credits] = [identitiesOf(html), creditsOf(html.child("head"))];
  // A stranger's program is not run. The default style then gives the numbers that the edition's file may use.
  const own = await recipesOfStyle(book.style, { read, allowRecipes: false, report: quiet }).catch(ifBookIsWrong);
  const recipes =
    own ?? (await recipesOfStyle("default", { read: () => undefined, allowRecipes: false, report: quiet }));
  const baking = new BakingBook(html, { platform: "web", report: quiet });
  await new Oven().bake(baking, recipes);
  const outline = outlineOf(baking.root.raw);
  addNumbers(outline.children, undefined, new Map([...pages.values()].map((page) => [page.uuid, page])));
  const publishing = await publishingOfStyle({ style: book.style, language: "" }, read, quiet).catch(ifBookIsWrong);
  const stated = read(PUBLICATION_FILE);
  return {
    credits,
    pages,
    publication: stated ? publicationOf(readPublications(stated, quiet), book.slug) : {},
    pageUrl: publishing?.pageUrl ?? "",
    openstax: publishing?.openstax ?? false,
    slugs: new Map(own ? outline.pages.map(({ id, slug }) => [id, slug]) : []),
    targets: linkTargets(outline, written),
    labels: own && isWhole ? labelsOf(baking.root.raw, embeds) : new Map(),
  };
}

function ifBookIsWrong(error: unknown): undefined {
  if (!diagnosticsOf(error)) throw error;
}

/** Nothing for a file that cannot be read. */
export function orElse<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    return ifBookIsWrong(error);
  }
}

function addNumbers(nodes: OutlineNode[], chapterNumber: string | undefined, byUuid: Map<string, SourcePage>): void {
  for (const { id, number, children } of nodes) {
    Object.assign(byUuid.get(id) ?? {}, { number, chapterNumber });
    addNumbers(children, number, byUuid);
  }
}

/** Embedded exercises are not fetched for this, so in a book that has any, the numbers of exercises may be off. */
function labelsOf(html: XmlElement, embeds: boolean): Map<string, string> {
  const labels = new Map<string, string>();
  const exercises = new Set<string>();
  const links: XmlElement[] = [];
  html.walk((element) => {
    if (embeds && /^(exercise|problem|solution)$/.test(element.attr("data-type") ?? ""))
      exercises.add(`#${element.attr("id")}`);
    if (element.name === "a" && element.hasClass("autogenerated-content")) links.push(element);
    return element.ns !== NS.mathml;
  });
  for (const link of links) {
    const [href = "", position] = [link.attr("href"), link.attr(POSITION_ATTRIBUTE)];
    if (position && href.startsWith("#") && !exercises.has(href))
      labels.set(position.replace(/^\.\//, ""), plainText(link));
  }
  return labels;
}
