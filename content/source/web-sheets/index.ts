import { createHash } from "node:crypto";
import { posix } from "node:path";
import { GENERIC_SHEET } from "../../../support/web-names.ts";
import type { Report } from "../../diagnostics/index.ts";
import { SourceText } from "../../xml/index.ts";
import { isInside, joinPath, type RepositoryFiles } from "../repository/index.ts";
import { missingSheetFile } from "./problems.ts";

/** A style sheet for the web archive that a repository or an operator supplies. Paths start from its folder. */
export interface WebSheet {
  name: string;
  /** The sheet, its source map, and the fonts, pictures and other sheets that it names. */
  files: string[];
}

/** Comments and strings are matched too, so that nothing in them is taken for an address. */
const TOKENS =
  /\/\*(?:[#@]\s*sourceMappingURL=(?<map>\S+?)\s*\*\/|.*?\*\/)|\burl\(\s*(?<url>"[^"]*"|'[^']*'|[^)]*)|@import\s*(?<sheet>"[^"]*"|'[^']*')|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/gis;
const NOT_A_FILE = /^(?:[/#]|[a-z][a-z\d+.-]*:|$)/i;

/** As enki does, this takes `STYLE-web.css` from the folder if it is there, and else `webview-generic.css`. */
export function findWebSheet(
  files: RepositoryFiles,
  folder: string,
  style: string,
  report: Report,
): WebSheet | undefined {
  const candidates = [`${style}-web.css`, GENERIC_SHEET].map((name) => files.find(joinPath(folder, name)));
  const sheet = candidates.find(({ kind, path }) => kind === "file" && isInside(path, folder));
  if (!sheet) return undefined;
  const found = new Set([sheet.path]);
  for (const file of found) {
    if (!/\.css$/i.test(file)) continue;
    const source = new SourceText(file, new TextDecoder().decode(files.bytes(file)));
    for (const { groups = {}, index } of source.text.matchAll(TOKENS)) {
      const written = (groups.map ?? groups.url ?? groups.sheet ?? "").trim().replace(/^["']|["']$/g, "");
      if (NOT_A_FILE.test(written)) continue;
      const { kind, path } = files.resolve(file, written);
      if (kind === "file" && isInside(path, folder)) found.add(path);
      // Only a developer's tools ask for the map.
      else if (!groups.map) report(missingSheetFile(source.positionAt(index), { written }));
    }
  }
  const fromFolder = (path: string): string => posix.relative(`/${folder}`, `/${path}`);
  return { name: fromFolder(sheet.path), files: [...found].map(fromFolder) };
}

/** Twelve hex digits that change whenever the sheet or one of its files does. */
export function digestOf(sheet: WebSheet, files: RepositoryFiles, folder: string): string {
  const hash = createHash("sha256");
  for (const file of sheet.files) hash.update(`${file}\0`).update(files.bytes(joinPath(folder, file)));
  return hash.digest("hex").slice(0, 12);
}
