import { positionOf } from "../../content/xml/index.ts";
import type { Diagnostic } from "../../schemas/diagnostic.ts";
import type { Violation } from "./rule.ts";

export function describeViolation(
  step: string,
  file: string,
  rule: string,
  { message, element }: Violation,
): Diagnostic {
  const written = element?.source?.positionAt(element.offset);
  const origin = element && positionOf(element);
  const from = origin && origin.file !== written?.file ? ` It comes from ${origin.file}:${origin.line}.` : "";
  return {
    code: "invalid-hand-off",
    severity: "error",
    message: `Step ${step}, file ${file}, rule ${rule}: ${message}${from}`,
    file,
    ...(written && { line: written.line, column: written.column }),
    hint: `The fault is in the step ${step} or in the style that it ran, so nothing was cached or handed on.`,
  };
}
