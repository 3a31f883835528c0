import type { Diagnostic } from "../../diagnostics/index.ts";
import { lacksInlineId } from "./page/elements.ts";
import { missingH5p, missingInlineId, notAnAncillary, pageOutside, spaceInUrl } from "./page/problems.ts";
import type { Survey } from "./survey.ts";

/** Errors to POET. Nisaba only warns of them, because it can build such a book. */
const POET_ERRORS = new Set([notAnAncillary, pageOutside, missingH5p, spaceInUrl].map(({ code }) => code));

/** The diagnostics of a repository as strictly as POET, OpenStax's checker, would give them. */
export function asStrictAsPoet(diagnostics: readonly Diagnostic[], { pages, repository }: Survey): Diagnostic[] {
  const readable = [...pages.values()].filter(({ source }) => source);
  const withoutId = readable.flatMap(({ id }) =>
    repository
      .readPage(id)
      .root.findAll(lacksInlineId)
      .map((element) => missingInlineId(element, { name: element.name })),
  );
  const raised = diagnostics.map(
    (one): Diagnostic => (POET_ERRORS.has(one.code) ? { ...one, severity: "error" } : one),
  );
  return [...raised, ...withoutId];
}
