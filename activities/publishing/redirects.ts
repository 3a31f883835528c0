import type { BookReleases } from "../../schemas/release.ts";
import type { BookMetadata, TreeNode } from "../../schemas/web.ts";
import type { Tree } from "../../store/tree.ts";

type Addresses = BookReleases["addresses"];

/** Each page's slug, by its id. */
export function pagesOf(node: TreeNode): [id: string, slug: string][] {
  return node.contents ? node.contents.flatMap(pagesOf) : [[node.id.replace(/@.*/, ""), node.slug]];
}

export function withAddresses(known: Addresses, book: BookMetadata | undefined): Addresses {
  const added = (book ? pagesOf(book.tree) : []).map(([id, slug]) => [id, [...new Set([...(known[id] ?? []), slug])]]);
  return { ...known, ...Object.fromEntries(added) };
}

/** A slug holds only letters, digits and hyphens, so it needs no escaping. The script keeps the fragment. */
function redirectPage(slug: string): string {
  return `<!doctype html>
<meta charset="utf-8">
<meta name="robots" content="noindex">
<title>${slug}</title>
<link rel="canonical" href="${slug}.html">
<script>location.replace("${slug}.html" + location.search + location.hash)</script>
<meta http-equiv="refresh" content="0; url=${slug}.html">
<a href="${slug}.html">${slug}</a>
`;
}

/** The files that lead from each address that a page once had to the one that it has now, by their paths. */
export function redirectFiles(slug: string, book: BookMetadata, known: Addresses, files: Tree): Record<string, string> {
  const pages = pagesOf(book.tree);
  const inUse = new Set(pages.map(([, own]) => own));
  // An address that two pages have had leads to one of them.
  const moved = new Map(
    pages.flatMap(([id, to]) =>
      (known[id] ?? []).filter((old) => !inUse.has(old)).map((old) => [old, { id, to }] as const),
    ),
  );
  if (moved.size === 0) return {};
  const forReader = [...moved].map(([old, { id }]) => ({
    bookId: book.id,
    pageId: id,
    pathname: `/books/${slug}/pages/${old}`,
  }));
  const texts = { [`redirects/${book.id}.json`]: `${JSON.stringify(forReader, null, 2)}\n` };
  if (!files.has(`site/${slug}/index.html`)) return texts;
  for (const [old, { to }] of moved) texts[`site/${slug}/pages/${old}.html`] = redirectPage(to);
  texts[`site/${slug}/_redirects`] = [...moved]
    .map(([old, { to }]) => `/pages/${old}.html /pages/${to}.html 301!\n`)
    .join("");
  return texts;
}
