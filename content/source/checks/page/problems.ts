import { problem } from "../../../diagnostics/index.ts";
import { didYouMean, either } from "../../../diagnostics/suggest.ts";
import { WORDED, type Wording } from "../problems.ts";

type Near<Details> = Details & { suggestion: string | undefined };

export const missingContent = problem("missing-content", {
  severity: "error",
  about: "A page has no `content` element.",
  message: "The page has no <content>.",
  hint: "Put the page's text into <content>…</content>, after the metadata.",
});

export const missingFile = problem<Near<{ what: string; written: string }>>("missing-file", {
  severity: "error",
  about: "A picture, the file of an iframe, or another linked file is not in the repository.",
  message: ({ what, written }) => (written ? `The ${what} "${written}" does not exist.` : `The ${what} has no src.`),
  hint: ({ suggestion }) =>
    didYouMean(suggestion, "Add the file, or correct the path. It starts from the page's folder, and capitals count."),
});

export const ambiguousFile = problem<{ written: string; paths: string[] }>("ambiguous-file", {
  severity: "error",
  about: "A page names a file without its folder, and several folders of the media folder have one of that name.",
  message: ({ written, paths }) => `${paths.length} files are called "${written}".`,
  hint: ({ paths }) => `Write the path of the right one: ${either(paths.slice(0, 5))}.`,
});

export const missingDescription = problem<Near<{ written: string }>>("missing-long-description", {
  severity: "warning",
  about: "The file that `longdesc` names is not in the repository.",
  message: ({ written }) => `The long description "${written}" does not exist.`,
  hint: ({ suggestion }) => didYouMean(suggestion, "Add the file, or remove the longdesc attribute."),
});

export const missingTarget = problem<Near<{ id: string; page: string; elsewhere?: string }>>("missing-link-target", {
  severity: "error",
  about: "A link names an id that its page does not have.",
  message: ({ id, page }) => `Nothing in ${page} has the id "${id}".`,
  hint: ({ suggestion, elsewhere }) =>
    elsewhere
      ? `The page ${elsewhere} has that id. Did you mean document="${elsewhere}"?`
      : didYouMean(suggestion, "Correct the link, or give its target that id."),
});

export const ambiguousTarget = problem<{ id: string; page: string; lines: number[] }>("ambiguous-link-target", {
  severity: "error",
  about: "A link names an id that several elements of its page have.",
  message: ({ id, page, lines }) => `The id "${id}" is repeated in ${page}, on lines ${lines.join(", ")}.`,
  hint: "Give each of those elements its own id, and link to the right one.",
});

export const pageInNoBook = problem<{ id: string }>("link-to-unlisted-page", {
  severity: "error",
  about: "A link leads to a page that is in the repository but in no book.",
  message: ({ id }) => `The link leads to the page ${id}, which is in no book.`,
  hint: ({ id }) => `Add <col:module document="${id}"/> to a collection, or remove the link.`,
});

export const pageOutside = problem<Near<{ id: string }>>("link-outside-repository", {
  severity: "warning",
  about: "A link names a page that the repository does not have. It will lead to cnx.org.",
  message: ({ id }) => `The page ${id} is not in this repository, so the link will lead to cnx.org.`,
  hint: ({ suggestion }) => didYouMean(suggestion, 'To link to a page on the web, use url="…".'),
});

export const malformedUrl = problem<Near<{ url: string; reason: string }>>("malformed-url", {
  severity: "error",
  about: "The address of a link or an embedded thing is not a valid URL.",
  message: ({ url, reason }) => `"${url}" is not a valid address: ${reason}.`,
  hint: ({ suggestion }) =>
    didYouMean(suggestion, 'A web address starts with https://. Link to a file of the book with resource="…".'),
});

export const urlWithoutScheme = problem<{ written: string; url: string }>("url-without-scheme", {
  severity: "warning",
  about: "The address of a link starts with `www.`, so Nisaba puts `https://` before it.",
  message: ({ written }) => `"${written}" does not start with https://, so that is put before it.`,
  hint: ({ url }) => `Write "${url}".`,
});

export const spaceInUrl = problem("space-round-url", {
  severity: "warning",
  about: "The `url` of a link starts or ends with white space. Nisaba leaves that out, and POET refuses it.",
  message: "The address starts or ends with white space.",
  hint: "Delete the space.",
});

export const emptyLink = problem<{ lacks: "target" | "text" }>("empty-link", {
  severity: "warning",
  about: "A link leads nowhere, or leads to the web and has no text.",
  message: ({ lacks }) => (lacks === "text" ? "The link has no text." : "The link leads nowhere."),
  hint: ({ lacks }) =>
    lacks === "text"
      ? "Write what readers should click on between <link …> and </link>."
      : "Give it a target-id, a document, a url or a resource.",
});

export const missingH5p = problem<Near<{ name: string; file: string }>>("missing-h5p", {
  severity: "warning",
  about: "An embedded H5P exercise is not in the repository.",
  message: ({ name, file }) => `The H5P exercise "${name}" is missing: there is no ${file}.`,
  hint: ({ suggestion }) => didYouMean(suggestion, "Add the exercise's folder, or remove the link."),
});

export const missingAlt = problem("missing-alt-text", {
  severity: "warning",
  about: "A `media` element has no `alt` text, or an empty one.",
  message: "This has no alt text, so readers who cannot see it miss it.",
  hint: 'Say what it shows: <media alt="…">.',
});

export const malformedMath = problem<Wording>("malformed-mathml", {
  severity: "warning",
  about: "MathML has the wrong number of parts, bare text, an unknown element or a private-use character.",
  ...WORDED,
});

export const repeatedId = problem<{ id: string; line: number }>("repeated-id", {
  severity: "warning",
  about: "Two elements of a page have the same id.",
  message: ({ id, line }) => `The id "${id}" is already used on line ${line}.`,
  hint: "Give this element another id.",
});

export const missingId = problem<{ name: string }>("missing-id", {
  severity: "warning",
  about: "An element that CNXML gives an id, such as a paragraph, figure or exercise, has none.",
  message: ({ name }) => `This <${name}> has no id, so nothing can link to it.`,
  hint: 'Add id="…". In an editor, the quick fix "Add missing ids" does the whole page.',
});

export const missingInlineId = problem<{ name: string }>("missing-term-id", {
  severity: "warning",
  about: "A `term` or a `cite` has no id. Only `nisaba validate --poet` asks for these.",
  message: ({ name }) => `This <${name}> has no id.`,
  hint: 'Add id="…". In an editor, the quick fix "Add missing ids" does the whole page.',
});

export const notAnAncillary = problem<{ isAncillary: boolean }>("super-without-class", {
  severity: "warning",
  about: "A page has `md:super`, but the class of its `document` is not exactly `super`.",
  message: ({ isAncillary }) =>
    isAncillary
      ? 'This ancillary has other classes beside "super", which POET refuses.'
      : 'The page has <md:super> but not the class "super", so it is published as an ordinary page of the book.',
  hint: 'To make it an ancillary, write <document class="super" …>. Otherwise remove <md:super>.',
});

export const malformedTag = problem<{ text?: string }>("malformed-ancillary-tag", {
  severity: "error",
  about: "An `md:tag` of an ancillary has no type, or does not name a page or another resource.",
  message: ({ text }) => (text === undefined ? "This tag has no type." : `The tag "${text}" does not name a page.`),
  hint: 'Write <md:tag type="…">, with the UUID of a page, BOOK-UUID:PAGE-UUID, or https://openstax.org/orn/… in it.',
});

export const linkToAncillary = problem<{ id: string }>("link-to-ancillary", {
  severity: "warning",
  about: "A link leads to an ancillary, which has no address in the book. Only the link's words are kept.",
  message: ({ id }) => `The page ${id} is an ancillary, which is not in the book, so this link becomes plain text.`,
  hint: 'Link to it with url="…", and the address at which it is published.',
});
