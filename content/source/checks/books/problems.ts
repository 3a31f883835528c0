import { problem } from "../../../diagnostics/index.ts";
import { didYouMean, either } from "../../../diagnostics/suggest.ts";
import { NEW_UUID } from "../problems.ts";

type Near<Details> = Details & { suggestion: string | undefined };

export const notARepository = problem<Near<object>>("missing-books-xml", {
  severity: "error",
  about: "The folder has no `META-INF/books.xml`.",
  message: "META-INF/books.xml is missing, so this is not a book repository.",
  hint: ({ suggestion }) =>
    didYouMean(suggestion, 'Name the folder that holds META-INF, or start a book with "nisaba init".'),
});

export const noBooks = problem("no-books", {
  severity: "error",
  about: "books.xml lists no book.",
  message: "No book is listed here.",
  hint: 'Add <book slug="my-book" style="default" href="../collections/my-book.collection.xml"/>.',
});

export const emptyGroup = problem<{ what: string }>("no-pages", {
  severity: "warning",
  about: "A book, unit or chapter has no pages.",
  message: ({ what }) => `${what} has no pages.`,
  hint: 'Add <col:module document="…"/> to its <col:content>, or remove it.',
});

export const unsafeSlug = problem<{ slug: string }>("unsafe-slug", {
  severity: "error",
  about: "A book's slug cannot serve as a file name on every system.",
  message: ({ slug }) => `The slug "${slug}" cannot be used as a file name.`,
  hint: "Use letters, digits and hyphens, at most 200 of them, and start with a letter or a digit.",
});

export const repeatedSlug = problem<{ slug: string }>("repeated-book-slug", {
  severity: "error",
  about: "Two books in books.xml have one slug.",
  message: ({ slug }) => `Another book already has the slug "${slug}".`,
  hint: "Give each book its own slug. Capitals make no difference.",
});

export const slugMismatch = problem<{ slug: string; where: string; found: string; fix: string }>("slug-mismatch", {
  severity: "error",
  about: "A book's slug differs between books.xml, its collection and the collection's file name.",
  message: ({ slug, where, found }) => `The slug is "${slug}" in books.xml, but ${where} is "${found}".`,
  hint: ({ fix }) => `${fix}, or change the slug in books.xml.`,
});

export const missingCollection = problem<Near<{ file: string }>>("missing-collection", {
  severity: "error",
  about: "books.xml names a collection file that does not exist.",
  message: ({ file }) => `The collection ${file} does not exist.`,
  hint: ({ suggestion }) => didYouMean(suggestion, "Add the file, or correct the href. It starts from META-INF."),
});

export const missingPage = problem<Near<{ id: string; file: string }>>("missing-page", {
  severity: "error",
  about: "A collection lists a page that does not exist.",
  message: ({ id, file }) => (id ? `The page ${id} does not exist: there is no ${file}.` : "This entry names no page."),
  hint: ({ suggestion }) => didYouMean(suggestion, 'Add the page, or correct document="…".'),
});

export const ambiguousPage = problem<{ id: string; files: string[] }>("ambiguous-page", {
  severity: "error",
  about: "A page has no `ID/index.cnxml`, and several other files are named after it.",
  message: ({ id, files }) => `The page ${id} could be ${either(files)}.`,
  hint: ({ id }) => `Move the right one to ${id}/index.cnxml, or rename the others.`,
});

export const repeatedPage = problem<{ id: string; line: number | undefined }>("page-listed-twice", {
  severity: "error",
  about: "A book lists one page twice.",
  message: ({ id, line }) => `The page ${id} is already listed on line ${line}.`,
  hint: "Remove one of the two. Several books may share a page, but each holds it once.",
});

export const repeatedTitle = problem<{ kind: string; title: string; line: number | undefined }>(
  "repeated-chapter-title",
  {
    severity: "error",
    about: "Two chapters, or two units, of a book have one title.",
    message: ({ kind, title, line }) => `The ${kind} on line ${line} is also called "${title}".`,
    hint: "Rename one of them: their permanent ids are made from their titles.",
  },
);

export const sharedUuid = problem<{ uuid: string; other: string }>("shared-uuid", {
  severity: "error",
  about: "Two pages or books have one UUID.",
  message: ({ uuid, other }) => `The UUID ${uuid} also belongs to ${other}.`,
  hint: `Give the newer of the two a UUID of its own. ${NEW_UUID}`,
});

export const sameAddress = problem<{ book: string; file: string; other: string }>("same-page-address", {
  severity: "error",
  about: "Two unnumbered pages of a book have titles that give them the same web address.",
  message: ({ book, file, other }) => `${file} and ${other} would have the same slug, and so one address, in ${book}.`,
  hint: "Change the title of one of them.",
});
