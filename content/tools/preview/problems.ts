import { problem } from "../../diagnostics/index.ts";

export const previewFailed = problem<string>("preview-failed", {
  severity: "error",
  about: "The preview could not build a book in which the checks find no error.",
  message: (reason) => `The preview could not build this book: ${reason}`,
  hint: 'This is a fault of Nisaba, not of the book. "nisaba build --verbose" may say more.',
});

export const pageInNoBook = problem<string>("page-in-no-book", {
  severity: "warning",
  about: "A page that was written or opened during a preview is in no book, so the preview cannot show it.",
  message: (id) => `The page ${id} is in no book, so readers will not see it.`,
  hint: (id) => `Add <col:module document="${id}"/> to a collection.`,
});
