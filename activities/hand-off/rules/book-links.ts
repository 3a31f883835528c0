import { NS, type XmlElement } from "../../../content/xml/index.ts";
import type { BookMetadata } from "../../../schemas/web.ts";
import { bookOf, pagesOf, readPageHref, uuidOf } from "../../../support/web-names.ts";
import { isReworded, type Reach, type Rule, type Violation } from "../rule.ts";

const MARKS = ["/contents/", "data-book-uuid", "data-needs-rex-link"];

/** A linked book is well-formed, and each of its links to another book names a real page. */
export const check: Rule = (file, { output, input }) => {
  const bytes = output.read(file);
  const baked = file.replace(/\.linked(-print)?\.xhtml$/, ".baked$1.xhtml");
  // A book that was handed on as it came has passed the checks after bake, so it need not be parsed again.
  const untouched = input("bake").has(baked) && bytes.equals(input("bake").read(baked));
  if (untouched && !MARKS.some((mark) => bytes.includes(mark))) return [];

  const metadata = input("bake-meta");
  const files = metadata.list().filter((name) => name.endsWith(".baked-metadata.json"));
  const books = files.map((name) => bookOf(metadata.json(name)));
  const print = file.endsWith("-print.xhtml");
  const violations: Violation[] = [];
  output.elements(file).walk((element) => {
    const message = element.name === "a" && faultOf(element, books, print);
    if (message) violations.push({ message, element });
    return element.ns !== NS.mathml;
  });
  return violations;
};

// The other books are among what must be the same for an output to count as an earlier one.
export const reach: Reach = { ignores: isReworded };

function faultOf(link: XmlElement, books: BookMetadata[], print: boolean): string | undefined {
  const href = link.attr("href") ?? "";
  if (/^\/contents\/[0-9a-fA-F-]{36}/.test(href)) return `The link to ${href} names no book.`;
  if (print && link.attr("data-needs-rex-link")) return "A placeholder for the page's web address is left.";
  const [uuid, bookSlug, pageSlug] = ["book-uuid", "book-slug", "page-slug"].map((name) => link.attr(`data-${name}`));
  if (uuid === undefined) return undefined;
  const book = books.find(({ id, slug }) => id === uuid && slug === bookSlug);
  if (!book) return `A link names the book "${bookSlug}" (${uuid}), which does not exist.`;
  const page = pagesOf(book.tree).find(({ slug }) => slug === pageSlug);
  if (!page) return `A link names the page "${pageSlug}", which the book "${bookSlug}" does not have.`;
  const target = readPageHref(href);
  const agrees = print || (target?.book === uuid && target.page === uuidOf(page));
  return agrees ? undefined : `The address ${href} is not that of the page "${pageSlug}".`;
}
