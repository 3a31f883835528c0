import type { BookMetadata } from "../../../schemas/web.ts";
import { pagesOf, uuidOf } from "../../../support/web-names.ts";

/** As REX keeps it: a reader who asks for `pathname` is sent to the page's present address. */
export interface Redirect {
  bookId: string;
  pageId: string;
  pathname: string;
}

/** What became of the addresses that earlier versions of a book had, and that it has no longer. */
export function redirectsOf(
  earlier: readonly BookMetadata[],
  book: BookMetadata,
): { moved: Redirect[]; gone: string[] } {
  const now = addressesOf(book);
  const [pages, live] = [new Set(now.map(({ pageId }) => pageId)), new Set(now.map(({ pathname }) => pathname))];
  const old = earlier.filter(({ id }) => id === book.id).flatMap(addressesOf);
  // An address that two versions gave to different pages follows the first version in the list.
  const lost = old.filter(({ pathname }) => !live.has(pathname) && live.add(pathname));
  return {
    moved: lost.filter(({ pageId }) => pages.has(pageId)),
    gone: lost.filter(({ pageId }) => !pages.has(pageId)).map(({ pathname }) => pathname),
  };
}

function addressesOf({ id, slug, tree }: BookMetadata): Redirect[] {
  return pagesOf(tree).map((page) => ({
    bookId: id,
    pageId: uuidOf(page),
    pathname: `/books/${slug}/pages/${page.slug}`,
  }));
}
