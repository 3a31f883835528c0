import type { Diagnostic } from "../schemas/diagnostic.ts";
import { count, paint, printable } from "./terminal.ts";

export function formatDiagnostic(diagnostic: Diagnostic, stream: NodeJS.WriteStream = process.stderr): string {
  const { severity, code, message, file, line, column, frame, hint } = diagnostic;
  const place = printable([file, line, column].filter((part) => part !== undefined).join(":"));
  const label = paint(["bold", severity === "error" ? "red" : "yellow"], severity, stream);
  return [
    `${place && `${paint("bold", place, stream)}: `}${label}: ${printable(message)} ${paint("dim", `[${code}]`, stream)}`,
    frame && printable(frame).replace(/^/gm, "  "),
    hint && `  ${paint("cyan", "hint:", stream)} ${printable(hint)}`,
  ]
    .filter(Boolean)
    .join("\n");
}

/** Prints warnings first, so that the errors are what stays on the screen, and then the totals. */
export function printDiagnostics(
  diagnostics: readonly Diagnostic[],
  stream: NodeJS.WriteStream = process.stderr,
): void {
  if (diagnostics.length === 0) return;
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  const warnings = diagnostics.filter(({ severity }) => severity === "warning");
  for (const diagnostic of [...warnings, ...errors]) stream.write(`${formatDiagnostic(diagnostic, stream)}\n\n`);
  stream.write(`${count(errors.length, "error")}, ${count(warnings.length, "warning")}\n`);
}
