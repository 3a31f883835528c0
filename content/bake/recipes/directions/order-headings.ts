import type { Book } from "../book.ts";
import { surveyOf } from "./survey.ts";

/** Lets no heading lie more than one level below the one before it, as screen readers need: h1, h4 becomes h1, h2. */
export function orderHeadings(book: Book, { headings } = surveyOf(book)): void {
  let previous = 6;
  for (const heading of headings) {
    previous = Math.min(Number(heading.name[1]), previous + 1);
    heading.name = `h${previous}`;
  }
  book.finder.forget();
}
