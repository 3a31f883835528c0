import type { DisassembledMetadata } from "../../../schemas/hand-offs/disassembled-metadata.ts";
import { bookFile, pageFile, pagesOf, uuidOf } from "../../../support/web-names.ts";
import type { Rule } from "../rule.ts";

/** Each page of the book's tree was disassembled, under the slug that the tree gives it. */
export const check: Rule = function* (file, { output }) {
  const { book, pages } = output.json<DisassembledMetadata>(file);
  const slugs = new Map(pages.map(({ id, slug }) => [id, slug]));
  if (!output.has(`${bookFile(book)}.xhtml`)) yield { message: "The table of contents was not written." };
  for (const node of pagesOf(book.tree)) {
    const id = uuidOf(node);
    if (slugs.get(id) === node.slug && output.has(`${pageFile(book, id)}.xhtml`)) continue;
    yield { message: `The page "${node.slug}" (${id}) is in the book's tree, but was not written.` };
  }
};
