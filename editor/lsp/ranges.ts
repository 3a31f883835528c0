import {
  DiagnosticSeverity,
  type Diagnostic as LspDiagnostic,
  type Position as LspPosition,
  type Range,
} from "vscode-languageserver/node.js";
import type { Diagnostic } from "../../content/diagnostics/index.ts";
import type { SourceText } from "../../content/xml/index.ts";

/** The text as the parser sees it. Lines and columns are the same in both, while offsets are not. */
export function normalized(text: string): string {
  return text.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");
}

export function offsetOf(text: string, { line, character }: LspPosition): number {
  const lines = text.split("\n", line + 1);
  const lineStart = lines.slice(0, line).reduce((sum, { length }) => sum + length + 1, 0);
  return Math.min(lineStart + Math.min(character, lines[line]?.length ?? 0), text.length);
}

export function rangeOf(source: SourceText, { start, end }: { start: number; end: number }): Range {
  return { start: pointOf(source.positionAt(start)), end: pointOf(source.positionAt(end)) };
}

export function pointOf({ line = 1, column = 1 }: { line?: number; column?: number }): LspPosition {
  return { line: line - 1, character: column - 1 };
}

/** It underlines the tag or the word at the problem's place. */
export function toLspDiagnostic(diagnostic: Diagnostic, lines: readonly string[]): LspDiagnostic {
  const { code, severity, message, hint } = diagnostic;
  const start = pointOf(diagnostic);
  const rest = lines[start.line]?.slice(start.character, start.character + 1000) ?? "";
  const length = /^(?:<(?:[^<>"']|"[^"]*"|'[^']*')*>?|[^\s<]+|.)/.exec(rest)?.[0].length ?? 0;
  return {
    range: { start, end: { line: start.line, character: start.character + length } },
    severity: severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    code,
    source: "nisaba",
    message: hint ? `${message}\n${hint}` : message,
  };
}
