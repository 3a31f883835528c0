import { problem } from "../diagnostics/index.ts";

export const linkWithoutTarget = problem<{ id: string; page: string }>("link-without-target", {
  severity: "warning",
  about: "A link, such as one in an embedded exercise, names an id that its page lacks. It leads to the page instead.",
  message: ({ id, page }) => `The page ${page} has no element with the id "${id}", so the link leads to its top.`,
  hint: "Correct the link, or give the element that id.",
});

export const unknownCodeLanguage = problem<{ language: string }>("unknown-code-language", {
  severity: "warning",
  about: "Code names a language that cannot be highlighted, and is shown plain.",
  message: ({ language }) => `The programming language "${language}" is unknown, so this code is not highlighted.`,
  hint: 'Use a name that highlight.js knows, such as "python", "cpp" or "sql", or "text" for none.',
});
