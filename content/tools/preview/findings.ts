import { type Diagnostic, isError } from "../../diagnostics/index.ts";
import { checkStyles } from "../authoring/styles.ts";
import type { Snapshot } from "../authoring/workspace.ts";
import { pageInNoBook } from "./problems.ts";

/** A warning stays the same one while the text above it grows. */
function keyOf({ code, file, message }: Diagnostic): string {
  return `${code} ${file} ${message.replace(/line \d+/, "")}`;
}

/** What the checks say of a repository, and which of that its author has caused since the preview began. */
export class Findings {
  readonly #atStart: Set<string>;
  /** The version at the start of each page that was in no book then. */
  readonly #drafts = new Map<string, string>();

  constructor(
    first: Snapshot,
    private readonly versionOf: (file: string) => string,
  ) {
    this.#atStart = new Set(first.diagnostics.map(keyOf));
    for (const { file } of unlistedPages(first)) this.#drafts.set(file, versionOf(file));
  }

  async of(snapshot: Snapshot): Promise<Diagnostic[]> {
    const worked = unlistedPages(snapshot).filter(({ file }) => this.#drafts.get(file) !== this.versionOf(file));
    const styles = snapshot.survey ? await checkStyles(snapshot.repository) : [];
    return [...snapshot.diagnostics, ...styles, ...worked.map(({ id, file }) => pageInNoBook({ file }, id))];
  }

  /** For a page that an editor asks to see. If it is in no book, its author is told why it does not show. */
  opened(file: string): void {
    this.#drafts.delete(file);
  }

  /** Whether a warning of the checks, which may be far from the open page, should be shown all the same. */
  isNews(diagnostic: Diagnostic): boolean {
    return !isError(diagnostic) && !this.#atStart.has(keyOf(diagnostic));
  }
}

function unlistedPages({ survey }: Snapshot): { id: string; file: string }[] {
  return survey?.complete ? [...survey.pages.values()].filter(({ id }) => !survey.holders.has(id)) : [];
}
