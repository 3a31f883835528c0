import type { Book } from "../book.ts";

const HEADING = /^h[1-6]$/;

/** Lets no heading lie more than one level below the one before it, as screen readers need: h1, h4 becomes h1, h2. */
export function orderHeadings(book: Book): void {
  let previous = 6;
  book.root.raw.walk((element) => {
    if (element.name === "math" || element.attr("data-type") === "metadata") return false;
    if (element.name.length !== 2 || !HEADING.test(element.name)) return true;
    previous = Math.min(Number(element.name[1]), previous + 1);
    element.name = `h${previous}`;
    return true;
  });
  book.finder.forget();
}
