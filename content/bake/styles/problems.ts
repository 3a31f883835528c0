import { problem } from "../../diagnostics/index.ts";

export const invalidStyle = problem<{ path: string; fault: string }>("invalid-style", {
  severity: "error",
  about: "A style's config has a key or a value that Nisaba does not know.",
  message: ({ path, fault }) => (path ? `In the style, "${path}" ${fault}.` : `The style ${fault}.`),
  hint: "docs/style-reference.md lists the keys of a style and their values.",
});

export const notAllowedByStyle = problem<{ what: string; key: string }>("not-allowed-by-style", {
  severity: "error",
  about: "The book holds an iframe, a link to a simulation or a missing exercise, and its style forbids that.",
  message: ({ what }) => `The book's style does not allow ${what}.`,
  hint: ({ key }) => `Remove it, or set allow.${key} to true in the style.`,
});
