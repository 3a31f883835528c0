import type { Publishing } from "../../../schemas/hand-offs/publishing.ts";
import { PUBLICATION_FILE } from "../../../schemas/publication.ts";
import type { Report } from "../../diagnostics/index.ts";
import { publicationOf, readPublications } from "../../source/publication/index.ts";
import { publishingOfStyle, type StyledBook } from "./publishing.ts";

/** All that the formats know of a book's publisher: from its style, the repository and the setting `pageUrl`. */
export async function publishingOfBook(
  book: StyledBook & { slug: string; pageUrl: string | undefined },
  read: (path: string) => Uint8Array | undefined,
  report: Report,
): Promise<Publishing> {
  const styled = await publishingOfStyle(book, read, report);
  const stated = read(PUBLICATION_FILE);
  // The file's faults were reported when the repository was checked.
  const publication = stated
    ? publicationOf(
        readPublications(stated, () => undefined),
        book.slug,
      )
    : {};
  return { ...styled, pageUrl: book.pageUrl || styled.pageUrl, publication };
}
