import { relative } from "node:path";
import type { BuildRecord } from "../../schemas/build.ts";
import type { Diagnostic } from "../../schemas/diagnostic.ts";
import { EXIT } from "../../support/exit-status.ts";
import { isPassable } from "../../support/keep-going.ts";
import { formatDiagnostic, printDiagnostics } from "../diagnostics.ts";
import { count, paint, printable } from "../terminal.ts";
import { label } from "./progress.ts";

const WARNINGS_SHOWN = 10;

export function exitStatus({ status, failure }: BuildRecord): number {
  if (status === "cancelled") return EXIT.interrupted;
  if (!failure) return EXIT.done;
  return failure.kind === "book"
    ? EXIT.bookHasErrors
    : failure.kind === "usage"
      ? EXIT.wrongUsage
      : EXIT.machineryFailed;
}

/** The failures that no step's diagnostics tell of, as diagnostics, so that a program finds every reason in one list. */
function otherFailures(record: BuildRecord): Diagnostic[] {
  const failed = record.steps.filter((step) => step.failure && !step.errors);
  const messages = failed.map((step) => `${label(step)}: ${step.failure?.message}`);
  if (record.failure && !record.steps.some((step) => step.failure)) messages.push(record.failure.message);
  const code = failed.length === 0 && record.failure?.kind === "usage" ? "unknown-book" : "step-failed";
  return messages.map((message) => ({ code, severity: "error", message }));
}

export function allDiagnostics(record: BuildRecord, ofSteps: Diagnostic[]): Diagnostic[] {
  return [...ofSteps, ...otherFailures(record)];
}

/** The object that `--json` prints. */
export function buildJson(record: BuildRecord, diagnostics: Diagnostic[]): object {
  const placed = diagnostics.map(({ code, severity, message, file, line, column, ...rest }) => {
    return { code, severity, message, file: file ?? null, line: line ?? null, column: column ?? null, ...rest };
  });
  return { ...record, diagnostics: placed };
}

export function printJson(value: unknown): void {
  console.log(JSON.stringify(value, null, 2));
}

export function sourceName({ request: { source } }: BuildRecord): string {
  return `${source.kind === "git" ? source.url : source.name}${source.ref ? ` at ${source.ref}` : ""}`;
}

export function duration({ createdAt, finishedAt }: BuildRecord): string {
  return `${(((finishedAt ? Date.parse(finishedAt) : Date.now()) - Date.parse(createdAt)) / 1000).toFixed(1)} s`;
}

/** Every error, and the first warnings, as a published book can have hundreds. */
export function printProblems(record: BuildRecord, diagnostics: Diagnostic[]): void {
  printSome(record, diagnostics);
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  if (errors.length > 0 && errors.every(isPassable)) {
    console.error("To build the book in spite of these, with a mark at each broken place, add --keep-going.");
  }
}

function printSome(record: BuildRecord, diagnostics: Diagnostic[]): void {
  const warnings = diagnostics.filter(({ severity }) => severity === "warning");
  if (warnings.length <= WARNINGS_SHOWN) {
    printDiagnostics(diagnostics);
    return;
  }
  // One of each kind first, so that a common kind hides no other.
  const firsts = warnings.filter((one, at) => warnings.findIndex(({ code }) => code === one.code) === at);
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  const shown = [...new Set([...firsts, ...warnings])].slice(0, Math.max(WARNINGS_SHOWN, firsts.length));
  for (const diagnostic of [...shown, ...errors]) console.error(`${formatDiagnostic(diagnostic)}\n`);
  console.error(
    `${count(errors.length, "error")}, ${count(warnings.length, "warning")}. See all: nisaba show ${record.id}`,
  );
}

export function printEnding(record: BuildRecord, out: string, parts: string[], stream: NodeJS.WriteStream): void {
  const colour = { completed: "green", failed: "red", cancelled: "yellow", running: "cyan" } as const;
  const lines = [
    `Build ${record.id} ${paint(["bold", colour[record.status]], record.status, stream)} after ${duration(record)}.`,
  ];
  const near = relative(".", out).startsWith("..") ? out : relative(".", out) || ".";
  const places = new Set(parts.map((part) => (/^(web|steps)\//.test(part) ? `${part.split("/")[0]}/` : part)));
  for (const place of places)
    lines.push(printable(place.startsWith("site/") ? `  Open ${out}/${place}/index.html` : `  Wrote ${near}/${place}`));
  for (const { book, address } of record.steps) if (address) lines.push(printable(`  Uploaded ${book} to ${address}`));
  const broken = record.steps.find((step) => step.failure?.kind === "machinery" || step.failure?.kind === "hand-off");
  if (broken) lines.push(`  Its log: nisaba logs ${record.id} ${broken.key}`, `  To go on: nisaba retry ${record.id}`);
  stream.write(`${lines.join("\n")}\n`);
}
