import { problem } from "../../diagnostics/index.ts";

export const previewFailed = problem<string>("preview-failed", {
  severity: "error",
  about: "The preview could not build a book in which the checks find no error.",
  message: (reason) => `The preview could not build this book: ${reason}`,
  hint: 'This is a fault of Nisaba, not of the book. "nisaba build --verbose" may say more.',
});
