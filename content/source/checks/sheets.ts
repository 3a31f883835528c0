import type { Diagnostic, Report } from "../../diagnostics/index.ts";
import { ANCILLARY_CLASS } from "../repository/ancillary.ts";
import { type Repository, STYLES_FOLDER } from "../repository/index.ts";
import { findWebSheet } from "../web-sheets/index.ts";
import { unusedSheet } from "../web-sheets/problems.ts";

/** Checks the style sheets that a repository supplies for the web archive. */
export function checkSheets({ files, books }: Repository, report: Report): void {
  if (files.find(STYLES_FOLDER).kind !== "folder") return;
  const styles = [...new Set(books.map(({ style }) => style))];
  // Several styles may share one sheet.
  const problems = new Map<string, Diagnostic>();
  const note: Report = (diagnostic) => void problems.set(JSON.stringify(diagnostic), diagnostic);
  const used = styles.flatMap((style) => findWebSheet(files, STYLES_FOLDER, style, note)?.files ?? []);
  for (const diagnostic of problems.values()) report(diagnostic);
  const names = styles.map((style) => `${style}-web.css`);
  for (const { name } of files.entries(STYLES_FOLDER)) {
    if (!name.endsWith("-web.css") || used.includes(name) || name === `${ANCILLARY_CLASS}-web.css`) continue;
    report(unusedSheet({ file: `${STYLES_FOLDER}/${name}` }, { names }));
  }
}
