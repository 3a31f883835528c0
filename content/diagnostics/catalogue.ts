import type { Diagnostic } from "../../schemas/diagnostic.ts";
import { positionOf, type XmlNode } from "../xml/index.ts";

/** A node, a place in a file, a whole file, or nowhere. */
export type Place = XmlNode | { file: string; line?: number; column?: number } | undefined;

export interface ProblemKind<Details> {
  severity: Diagnostic["severity"];
  /** One sentence for the page of codes in the docs. */
  about: string;
  /** What happened, in an author's words. */
  message: string | ((details: Details) => string);
  /** What to do about it. */
  hint?: string | ((details: Details) => string | undefined);
}

export interface Problem<Details> extends Pick<ProblemKind<Details>, "severity" | "about"> {
  (place: Place, details: Details): Diagnostic;
  code: string;
}

export type Report = (diagnostic: Diagnostic) => void;

/** Declares a kind of problem. Export it from a `problems.ts`, where the docs find it. Its code never changes. */
export function problem<Details = void>(code: string, kind: ProblemKind<Details>): Problem<Details> {
  const { severity, about } = kind;
  const describe = (place: Place, details: Details): Diagnostic => {
    const message = typeof kind.message === "string" ? kind.message : kind.message(details);
    const hint = typeof kind.hint === "function" ? kind.hint(details) : kind.hint;
    const position = place && "kind" in place ? positionOf(place) : place;
    return { code, severity, message, ...position, ...(hint && { hint }) };
  };
  return Object.assign(describe, { code, severity, about });
}

/** The book is wrong, so trying again cannot help. */
export class BookError extends Error {
  override name = "BookError";
  readonly diagnostics: Diagnostic[];

  constructor(diagnostics: Diagnostic | Diagnostic[]) {
    const list = [diagnostics].flat();
    super(list.find(isError)?.message ?? "The book has errors.");
    this.diagnostics = list;
  }
}

export function isError(diagnostic: Diagnostic): boolean {
  return diagnostic.severity === "error";
}
