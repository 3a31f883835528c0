import { problem } from "../../diagnostics/index.ts";

export const unreadableManuscript = problem<{ reason: string; hint?: string }>("unreadable-manuscript", {
  severity: "error",
  about: "A file that was to be imported is damaged, too large, empty, or neither DOCX nor Markdown.",
  message: ({ reason }) => reason,
  hint: ({ hint }) => hint,
});

export const notImported = problem<{ what: string; hint?: string }>("not-imported", {
  severity: "warning",
  about: "Something in a manuscript could not be carried over as it was.",
  message: ({ what }) => what,
  hint: ({ hint }) => hint,
});

export const trackedChanges = problem<number>("tracked-changes", {
  severity: "warning",
  about: "A Word file has tracked changes, which the import takes as accepted.",
  message: (count) => `Tracked changes were taken as accepted: ${count} in all, and this is the first.`,
  hint: "If some should be rejected, do that in Word and import the file again.",
});

export const importGuess = problem<{ what: string; hint?: string }>("import-guess", {
  severity: "warning",
  about: "The import has taken typed text for structure, such as a bold line for a heading, or has changed a title.",
  message: ({ what }) => what,
  hint: ({ hint }) => hint,
});
