import type { Book } from "../book.ts";

const HEADING = /^h[1-6]$/;

/** Closes the gaps between heading levels, which screen readers need: h1, h3, h4, h3 becomes h1, h2, h3, h2. */
export function orderHeadings(book: Book): void {
  const open: { written: number; level: number }[] = [];
  book.root.raw.walk((element) => {
    if (element.name === "math" || element.attr("data-type") === "metadata") return false;
    if (element.name.length !== 2 || !HEADING.test(element.name)) return true;
    const written = Number(element.name[1]);
    while ((open.at(-1)?.written ?? 0) >= written) open.pop();
    const above = open.at(-1);
    const level = above ? above.level + 1 : written;
    open.push({ written, level });
    element.name = `h${level}`;
    return true;
  });
}
