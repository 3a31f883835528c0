import type { XmlElement } from "../../content/xml/index.ts";
import type { Files } from "./files.ts";

export interface HandOff {
  book: string | undefined;
  output: Files;
  input(name: string): Files;
}

export interface Violation {
  message: string;
  /** The element at fault, whose line in the output and place in the CNXML are then named. */
  element?: XmlElement;
}

/** The export `check` of a file in `rules/`. An error that it throws counts as a violation. */
export type Rule = (file: string, handOff: HandOff) => Iterable<Violation> | Promise<Iterable<Violation>>;
