import { problem } from "../../diagnostics/index.ts";
import { didYouMean } from "../../diagnostics/suggest.ts";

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

export const bakedAlready = problem("baked-already", {
  severity: "error",
  about: "The file given to a style has been baked before, and a second bake would number everything twice.",
  message: () => "This book is baked already.",
  hint: "Bake the assembled book, steps/assemble/SLUG.assembled.xhtml, which `nisaba build --stop-at assemble` writes.",
});

export const classWithoutRule = problem<{ kind: string; name: string; count: number; suggestion: string | undefined }>(
  "class-without-rule",
  {
    severity: "warning",
    about: "A section, note or exercise has a class that the book's style has no rule for, so it stays as it is.",
    message: ({ kind, name, count }) =>
      `The style has no rule for ${kind}s of the class "${name}", so ` +
      (count > 1 ? `this one and ${count - 1} more stay as they are.` : "this one stays as it is."),
    hint: ({ suggestion }) =>
      didYouMean(suggestion, "Correct the class, give the style a rule for it, or list it under ignoreClasses there."),
  },
);

export const termNotIndexed = problem<string>("term-not-indexed", {
  severity: "warning",
  about: "A term differs from an earlier one only by an invisible character, and the style leaves such terms out.",
  message: (text) =>
    `This "${text}" differs from an earlier one by an invisible character, so the index leaves it out.`,
  hint: "Type both terms again, without soft hyphens or zero-width spaces.",
});
