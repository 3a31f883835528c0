import type { Composed } from "../schemas/composed.ts";
import type { Diagnostic } from "../schemas/diagnostic.ts";

/** A problem in a repository composed from an edition, at its place in the real file. `text` is the path of that file's text. */
export function atOrigin(
  diagnostic: Diagnostic,
  origins: Composed["origins"] = {},
): { diagnostic: Diagnostic; text: string | undefined } {
  const { file, line, column } = diagnostic;
  const origin = file !== undefined && Object.hasOwn(origins, file) ? origins[file] : undefined;
  if (!origin) return { diagnostic, text: file };
  const [, from = 0, to = 0] = origin.shifts?.findLast(([at, start]) => at === line && start <= (column ?? 0)) ?? [];
  const generated = origin.lines?.[(line ?? 1) - 1];
  const shifted = origin.lines ? { line: undefined, column: undefined } : column && { column: column + to - from };
  const place = generated ? { line: generated[0], column: generated[1] } : shifted;
  // A message may name a second file.
  const message = diagnostic.message.replace(/[^\s("]+\.\w+/g, (path) =>
    Object.hasOwn(origins, path) ? (origins[path]?.file ?? path) : path,
  );
  return { diagnostic: { ...diagnostic, message, file: origin.file, ...place }, text: origin.copy ?? file };
}
