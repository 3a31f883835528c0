import { problem } from "../../diagnostics/index.ts";

interface Fault {
  reason: string;
  hint?: string | undefined;
}

const worded = { message: ({ reason }: Fault) => reason, hint: ({ hint }: Fault) => hint };

export const invalidEdition = problem<Fault>("invalid-edition", {
  severity: "error",
  about: "The file of an edition, or its lock, is not valid YAML, or has a key or a value that cannot be used.",
  ...worded,
});

export const notInSource = problem<Fault>("not-in-source", {
  severity: "error",
  about: "An edition asks for a book, a chapter or a page that its source does not have, or has several of.",
  ...worded,
});

export const sourceUnavailable = problem<{ name: string; reason: string }>("source-unavailable", {
  severity: "error",
  about: "A source of an edition cannot be fetched, or may not be.",
  message: ({ name, reason }) => `The source "${name}" cannot be had. ${reason}`,
  hint: "Give a folder, counted from the edition's file, or the https URL of a repository.",
});

export const licenceConflict = problem<Fault>("license-conflict", {
  severity: "error",
  about: "The licence of an edition's source forbids adaptation, is unknown, or cannot be combined with another.",
  ...worded,
});

export const unpinnedSource = problem<Fault>("unpinned-source", {
  severity: "warning",
  about: "No lock holds a source of an edition to one commit, or the source has changes that are in no commit.",
  ...worded,
});

export const linkLeftOut = problem<{ source: string; label: string }>("link-left-out", {
  severity: "warning",
  about: "A link leads to what an edition leaves out, and the source book has no address, so it is plain text.",
  message: ({ label }) => `The edition leaves out "${label}", so this link is plain text.`,
  hint: ({ source }) => `Add that page to the edition, or give the source "${source}" a pageUrl to link to.`,
});

export const incompleteAttribution = problem<{ name: string; lacks: string; key: string }>("incomplete-attribution", {
  severity: "warning",
  about: "A source of an edition names no authors or has no address, so the attribution lacks them.",
  message: ({ name, lacks }) => `The attribution of the source "${name}" has no ${lacks}.`,
  hint: ({ key }) => `Give that source the key "${key}".`,
});

export const styleNotTaken = problem<{ style: string }>("style-not-taken", {
  severity: "warning",
  about: "An edition names no style, and that of its first source is the source's own, so the default style is used.",
  message: ({ style }) =>
    `The style "${style}" belongs to the source's repository, so the edition has the default style.`,
  hint: ({ style }) =>
    `Copy it into styles/ beside the edition's file and write "style: ${style}", or name another style.`,
});
