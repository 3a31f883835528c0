import type { Diagnostic } from "../../schemas/diagnostic.ts";
import { XmlError } from "../xml/index.ts";
import { BookError, problem } from "./catalogue.ts";

export const malformedXml = problem<XmlError>("malformed-xml", {
  severity: "error",
  about: "A file is not well-formed XML, or uses a feature that is refused, such as entities of its own.",
  message: (error) => error.reason,
  hint: (error) => error.hint ?? "Mend the markup at this place. Later faults in the file show once it can be read.",
});

/** What a thrown error says about the book, or nothing when the book is not at fault. */
export function diagnosticsOf(error: unknown): Diagnostic[] | undefined {
  if (error instanceof XmlError) return [malformedXml(error.position, error)];
  return error instanceof BookError ? error.diagnostics : undefined;
}
