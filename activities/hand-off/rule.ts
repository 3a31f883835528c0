import { editsBetween } from "../../content/xml/edits.ts";
import type { XmlElement } from "../../content/xml/index.ts";
import type { Files } from "./files.ts";

export interface HandOff {
  book: string | undefined;
  output: Files;
  input(name: string): Files;
  /** An output of the step that has passed the same rules. */
  earlier?: Files;
}

export interface Violation {
  message: string;
  /** The element at fault, whose line in the output and place in the CNXML are then named. */
  element?: XmlElement;
}

/** The export `check` of a file in `rules/`. An error that it throws counts as a violation. */
export type Rule = (file: string, handOff: HandOff) => Iterable<Violation> | Promise<Iterable<Violation>>;

/**
 * The export `reach` of a rule, which says what its verdict depends on. The rule is not run again where all of that is
 * as in an earlier output of the step that passed. Without this export it always runs.
 */
export interface Reach {
  /** What it reads beside the file: the names of the output's files, or also what they hold. */
  others?: "names" | "files";
  /** Whether a file has changed only in what the rule does not look at. */
  ignores?(file: string, now: Files, before: Files): boolean;
}

/** For a rule that looks only at tags, and not at their source positions. */
export function isReworded(file: string, now: Files, before: Files): boolean {
  return now.once(`reworded:${file}`, () => editsBetween(before.read(file), now.read(file)) !== undefined);
}
