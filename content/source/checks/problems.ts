import { problem } from "../../diagnostics/index.ts";
import { didYouMean } from "../../diagnostics/suggest.ts";

/** For kinds whose wording depends on more than a name or two. */
export interface Wording {
  message: string;
  hint: string;
}

export const WORDED = { message: ({ message }: Wording) => message, hint: ({ hint }: Wording) => hint };

export const wrongRoot = problem<{ found: string; name: string; ns: string }>("wrong-root-element", {
  severity: "error",
  about: "The outermost element of a page, a collection or books.xml is not the right one.",
  message: ({ found, name }) =>
    found === name ? `<${name}> is in the wrong namespace.` : `This file starts with <${found}>, not <${name}>.`,
  hint: ({ name, ns }) => `Start the file with <${name} xmlns="${ns}">.`,
});

export const missingMetadata = problem<{ what: string; example: string }>("missing-metadata", {
  severity: "error",
  about: "A title, UUID, slug, language or licence is missing or empty.",
  message: ({ what }) => `${what} is missing or empty.`,
  hint: ({ example }) => `Write it as ${example}.`,
});

export const repeatedMetadata = problem<{ what: string }>("repeated-metadata", {
  severity: "error",
  about: "A title or a field of the metadata is given twice.",
  message: ({ what }) => `${what} is given more than once.`,
  hint: "Keep one, and delete the others.",
});

export const NEW_UUID = 'The command "uuidgen" makes a new one.';

export const malformedUuid = problem<{ uuid: string }>("malformed-uuid", {
  severity: "error",
  about: "The `md:uuid` of a page or a book is not a UUID.",
  message: ({ uuid }) => `"${uuid}" is not a UUID.`,
  hint: `A UUID has groups of 8, 4, 4, 4 and 12 digits or letters from a to f, joined by hyphens. ${NEW_UUID}`,
});

export const malformedLanguage = problem<{ language: string; suggestion?: string }>("malformed-language", {
  severity: "warning",
  about: "`md:language` is not a language tag, so labels and sorting cannot follow it.",
  message: ({ language }) => `"${language}" is not a language tag.`,
  hint: ({ suggestion }) => didYouMean(suggestion, "Write a tag such as en, pl or es-MX."),
});

export const grammar = problem<Wording>("grammar", {
  severity: "warning",
  about: "An element, attribute or text breaks the RELAX NG grammar of CNXML 0.7, CollXML or books.xml.",
  ...WORDED,
});

export const malformedGlossary = problem<Wording>("malformed-glossary", {
  severity: "error",
  about: "A glossary is not right after `content`, or a definition in it lacks its one term or a meaning.",
  ...WORDED,
});

export const malformedBibliography = problem<Wording>("malformed-bibliography", {
  severity: "error",
  about: "A `bib:file` is not last in its page, has no entry, or has an entry that is not one known kind of work.",
  ...WORDED,
});

export const namesDifferInCase = problem<{ path: string; other: string }>("names-differ-in-case", {
  severity: "warning",
  about: "Two files or folders have names that Windows and macOS take for the same.",
  message: ({ path, other }) =>
    path.normalize("NFC") === other.normalize("NFC")
      ? `There are two files named ${path}, whose accents are stored in different ways.`
      : `${path} and ${other} differ only in case.`,
  hint: "Rename or delete one of them: on Windows and macOS one overwrites the other.",
});

export const notAPicture = problem<{ path: string; what: string }>("not-a-picture", {
  severity: "warning",
  about: "The file of a picture or a cover is empty, or holds something else, such as a web page.",
  message: ({ path, what }) => `${path} is not a picture, but ${what}.`,
  hint: "Download or export the picture again, as PNG, JPEG or SVG, and check that it opens.",
});
