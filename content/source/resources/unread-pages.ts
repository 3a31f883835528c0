import type { UnreadPages } from "../../../schemas/hand-offs/unread-pages.ts";
import type { LinkTarget, Repository } from "../repository/index.ts";

/** Assembling a book reads its own pages and those that they link to. An edit of any other leaves it cached. */
export function unreadPages(repository: Repository, targetsByPage: ReadonlyMap<string, LinkTarget[]>): UnreadPages {
  const entries = repository.books.map((book) => {
    const own = repository.collection(book).pages.map(({ id }) => id);
    const targets = own.flatMap((id) => targetsByPage.get(id) ?? []);
    // An exercise's context is looked for in every book.
    if (targets.some(({ kind }) => kind === "exercise" || kind === "h5p")) return [book.slug, []];
    const read = new Set([...own, ...targets.map((target) => target.kind === "page" && target.document)]);
    return [book.slug, [...targetsByPage.keys()].filter((id) => !read.has(id)).map((id) => repository.pageFile(id))];
  });
  return Object.fromEntries(entries);
}
