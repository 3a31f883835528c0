import type { LinkTargets } from "../../schemas/hand-offs/link-targets.ts";
import type { BookMetadata } from "../../schemas/web.ts";
import { pageHref, pagesOf, percentDecode, uuidOf } from "../../support/web-names.ts";
import type { Report } from "../diagnostics/index.ts";
import { NS, type XmlElement } from "../xml/index.ts";
import { webAddress } from "./addresses.ts";
import { unlink } from "./baked.ts";
import { outlineOf } from "./outline.ts";
import { linkedBookNotOnline, linkedPageMissing, linkedPlaceMissing } from "./problems.ts";

export interface LinkedBook {
  book: BookMetadata;
  targets: LinkTargets;
}

export interface LinkOptions {
  /** The books that may hold the pages linked to. */
  books: LinkedBook[];
  report: Report;
  /** For the print variant: a page's web address, with `{book}` and `{page}` for the slugs. If it is empty, such links become text. */
  pageUrl?: string;
}

const OTHER_BOOK = /^\/contents\/([0-9a-fA-F-]{36})(?:@[\w.]*)?(?:#(.*))?$/;
const PLACEHOLDER = "data-needs-rex-link";

/** Whether `linkBook` could change a file. Most books need no linking, and are then not even parsed. */
export function needsLinking(xhtml: Buffer): boolean {
  return xhtml.includes('"/contents/') || xhtml.includes("'/contents/") || xhtml.includes(PLACEHOLDER);
}

/** Points links to other books at their pages: in the web archive, or, given `pageUrl`, on the web. */
export function linkBook(html: XmlElement, options: LinkOptions): void {
  const { pageUrl } = options;
  const outline = outlineOf(html);
  for (const page of outline.pages) {
    page.element.walk((element) => {
      if (element.name !== "a") return element.ns !== NS.mathml;
      if (pageUrl !== undefined && element.attr(PLACEHOLDER) !== undefined) {
        element.setAttr("href", webAddress(pageUrl, outline.slug, page.slug)).setAttr(PLACEHOLDER, undefined);
        if (!pageUrl) unlink(element);
      }
      const [, uuid, fragment = ""] = OTHER_BOOK.exec(element.attr("href") ?? "") ?? [];
      if (uuid) linkToOtherBook(element, uuid, percentDecode(fragment), options);
      return true;
    });
  }
}

function linkToOtherBook(link: XmlElement, uuid: string, id: string, { books, report, pageUrl }: LinkOptions): void {
  const holders = books.filter(({ targets }) => targets[uuid]);
  const holder = holders.find(({ targets }) => targets[uuid]?.canonical) ?? holders.at(-1);
  const target = holder?.targets[uuid];
  if (!holder || !target) {
    report(linkedPageMissing(link, { uuid }));
    unlink(link);
    return;
  }
  if (pageUrl === "") {
    report(linkedBookNotOnline(link, { book: holder.book.slug }));
    unlink(link);
    return;
  }
  const { book } = holder;
  let place = target.kept.includes(id) ? { page: uuid, fragment: id } : target.moved.find((moved) => moved.id === id);
  if (!place && id) report(linkedPlaceMissing(link, { id, book: book.slug }));
  place ??= { page: uuid, fragment: "" };
  const { page, fragment } = place;
  const slug = pagesOf(book.tree).find((node) => uuidOf(node) === page)?.slug ?? "";
  const href =
    pageUrl === undefined
      ? pageHref(book, page, fragment)
      : webAddress(pageUrl, book.slug, slug) + (fragment && `#${encodeURIComponent(fragment)}`);
  link.setAttr("href", href);
  link.setAttr("data-book-uuid", book.id).setAttr("data-book-slug", book.slug).setAttr("data-page-slug", slug);
}
