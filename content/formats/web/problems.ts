import { problem } from "../../diagnostics/index.ts";

export const linkOutsidePages = problem<{ id: string }>("link-outside-pages", {
  severity: "warning",
  about: "A link leads to something that is on no page of the web book.",
  message: ({ id }) => `"${id}" is on no page of the web book, so this link became plain text.`,
  hint: "Link to something that readers see.",
});
