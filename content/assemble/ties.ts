import type { XmlElement } from "../xml/index.ts";
import type { LibraryPage } from "./library.ts";
import { citationNumber } from "./links.ts";

/** What the pages of a book have asked of each other. While the answers stay the same, a page can change alone. */
export interface Ties {
  /** The authors' ids that were looked for, on whichever page. */
  sought: string[];
  /** For each page, what each of them leads to there, under `#ID`. */
  found: Record<string, Record<string, string>>;
  hasExercises: boolean;
}

/** Call it while the pages have their authors' ids. The function that it returns is for when they have the book's. */
export function findTies(pages: readonly LibraryPage[], sought: ReadonlySet<string>): () => Ties["found"] {
  const targets = pages.map((page): [string, [string, XmlElement | undefined][]] => [
    page.converted.id,
    page.ids().flatMap((id) => (sought.has(id) ? [[id, page.find(id)]] : [])),
  ]);
  const describe = (target: XmlElement | undefined): string =>
    `${target?.attr("id")} ${target && citationNumber(target)}`;
  return () =>
    Object.fromEntries(
      targets.map(([page, found]) => [
        page,
        Object.fromEntries(found.map(([id, target]) => [`#${id}`, describe(target)])),
      ]),
    );
}
