import type { Diagnostic } from "../schemas/diagnostic.ts";

/** The errors that a book can be built in spite of. docs/broken-books.md says what readers see of each. */
const PASSABLE = new Set([
  "missing-file",
  "ambiguous-file",
  "missing-link-target",
  "ambiguous-link-target",
  "link-to-unlisted-page",
  "malformed-url",
  "missing-page",
  "ambiguous-page",
  "page-listed-twice",
  "slug-mismatch",
  "repeated-chapter-title",
  "same-page-address",
  "shared-page-address",
  "malformed-glossary",
  "malformed-bibliography",
]);

export function isPassable({ severity, code, file = "", line }: Diagnostic): boolean {
  // A page that names a file outside the repository lacks that file. A symbolic link that leads out is never passed over.
  const namesOutsideFile = code === "outside-repository" && file.endsWith(".cnxml") && line !== undefined;
  return severity === "error" && (PASSABLE.has(code) || namesOutsideFile);
}

/** Turns the errors that a build can go on after into warnings. */
export function passOver(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return diagnostics.map((one) => (isPassable(one) ? { ...one, severity: "warning", passedOver: true } : one));
}

export const NOT_PUBLISHED: Diagnostic = {
  code: "broken-book-not-published",
  severity: "warning",
  message: "This build went on in spite of errors in the book, so it is not published.",
  hint: "Mend them, or set publishBroken: true in the config.",
};
