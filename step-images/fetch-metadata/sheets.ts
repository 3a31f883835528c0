import { existsSync } from "node:fs";
import type { Report } from "../../content/diagnostics/index.ts";
import { webStyleFiles } from "../../content/formats/web/styles/index.ts";
import {
  type Book,
  folderSource,
  joinPath,
  RepositoryFiles,
  STYLES_FOLDER,
} from "../../content/source/repository/index.ts";
import { digestOf, findWebSheet } from "../../content/source/web-sheets/index.ts";
import type { WebSheets } from "../../schemas/hand-offs/web-sheets.ts";
import { UsageError } from "../../support/errors.ts";
import { GENERIC_SHEET } from "../../support/web-names.ts";
import type { InputFolder } from "../runtime/folders.ts";
import type { StepContext } from "../runtime/step.ts";

/** A fault in the operator's sheets is not the book's, and has no place in its repository. */
const refuse: Report = ({ file, line, message }) => {
  throw new UsageError(`webStyles: ${file}:${line}: ${message}`);
};

/** Puts each book's style sheet under `resources/styles/`: the repository's, else the operator's, else Nisaba's. */
export function placeSheets(books: readonly Book[], files: RepositoryFiles, context: StepContext): WebSheets {
  const { input, output, report } = context;
  const operator = input("webStyles");
  const supplied = existsSync(operator.root) ? new RepositoryFiles(folderSource(operator.root)) : undefined;
  if (supplied?.entries("").every(({ name }) => name !== GENERIC_SHEET && !name.endsWith("-web.css"))) {
    throw new UsageError(`The folder of the setting webStyles has neither ${GENERIC_SHEET} nor a STYLE-web.css.`);
  }
  const placed = new Map<string, [InputFolder, string]>();
  const sheets: WebSheets = {};
  for (const { slug, style } of books) {
    const own = findWebSheet(files, STYLES_FOLDER, style, report);
    const sheet = own ?? (supplied && findWebSheet(supplied, "", style, refuse));
    if (!sheet) continue;
    // Many repositories are published into one `resources/`, and none of them may replace the sheet of another.
    const folder = own ? digestOf(own, files, STYLES_FOLDER) : "";
    for (const file of sheet.files) {
      placed.set(
        joinPath(folder, file),
        own ? [input("fetch"), `repository/${STYLES_FOLDER}/${file}`] : [operator, file],
      );
    }
    sheets[slug] = { folder, ...sheet };
  }
  // This name is shared too, so what it holds must not depend on the styles of these books.
  const generic = supplied && findWebSheet(supplied, "", "", refuse);
  for (const file of generic?.files ?? []) placed.set(file, [operator, file]);
  for (const [name, [from, file]] of placed) output.passOn(`resources/styles/${name}`, from, file);
  for (const [name, text] of placed.has(GENERIC_SHEET) ? [] : Object.entries(webStyleFiles())) {
    output.write(`resources/styles/${name}`, text);
  }
  return sheets;
}
