import { existsSync, lstatSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { type Command, Option } from "commander";
import { BookError, isError } from "../../content/diagnostics/index.ts";
import { isSafeSlug } from "../../content/source/checks/books/container.ts";
import { withFrames } from "../../content/source/checks/frames.ts";
import { checkRepository } from "../../content/source/checks/index.ts";
import { isLanguageTag } from "../../content/source/checks/metadata.ts";
import { type FileSource, folderSource, overlaySource, Repository } from "../../content/source/repository/index.ts";
import { encodeLike } from "../../content/tools/authoring/edits.ts";
import { replaceFile } from "../../content/tools/authoring/save.ts";
import { type Imported, type ImportOptions, importFiles } from "../../content/tools/import/index.ts";
import { UsageError } from "../../support/errors.ts";
import { requireFolder } from "../book-folder.ts";
import { printDiagnostics } from "../diagnostics.ts";
import { count, printable } from "../terminal.ts";

interface Flags extends ImportOptions {
  into: string;
  dryRun?: boolean;
  json?: boolean;
}

export function define(command: Command): void {
  command
    .argument("<files...>", "Word (.docx) or Markdown (.md) files, in the order of the book")
    .requiredOption("--into <dir>", "a book repository, or the folder for a new one")
    .option("--book <slug>", "the book that gets the pages, if the repository has several")
    .addOption(
      new Option("--top <what>", "what the highest headings become (default: worked out from them)").choices([
        "book",
        "chapter",
        "page",
      ]),
    )
    .option("--chapter <title>", "put pages into this chapter, which is made if the book lacks it")
    .option("--title <title>", "a new book's title (default: the manuscript's)")
    .option("--slug <slug>", "a new book's name in files and addresses (default: from the title)")
    .option("--language <tag>", "a new book's language (default: the manuscript's, or en)")
    .option("--style <name>", "a new book's style (default: default)")
    .option("--dry-run", "say what would be imported, and write nothing")
    .option("--json", "print one object with the files and the diagnostics")
    .action(run);
}

async function run(paths: string[], { into, dryRun, json, ...options }: Flags): Promise<void> {
  const missing = paths.find((path) => !statSync(path, { throwIfNoEntry: false })?.isFile());
  if (missing !== undefined) throw new UsageError(`There is no file "${missing}".`);
  const twice = paths.find((path, index) => paths.findIndex((other) => resolve(other) === resolve(path)) < index);
  if (twice) throw new UsageError(`${twice} is named twice.`);
  const { slug, language, chapter } = options;
  if (slug !== undefined && !(slug && isSafeSlug(slug)))
    throw new UsageError(`"${slug}" cannot be a slug. Use letters, digits and hyphens.`);
  if (language && !isLanguageTag(language))
    throw new UsageError(`"${language}" is not a language tag such as en, pl or es-MX.`);
  const folder = existsSync(into) ? folderSource(requireFolder(into)) : overlaySource(new Map());
  const imported = await importFiles(paths, folder, { ...options, top: options.top ?? (chapter ? "page" : undefined) });
  refuseNewErrors(imported, folder);
  const inTheWay = [...imported.files.keys()].find((file) => lstatSync(join(into, file), { throwIfNoEntry: false }));
  if (inTheWay)
    throw new UsageError(`${join(into, inTheWay)} is in the way, so nothing was imported. Name another folder.`);
  if (!dryRun) write(imported, into);

  const { files, edited, title, counts, diagnostics } = imported;
  if (json)
    return console.log(
      JSON.stringify({ ...counts, files: [...files.keys(), ...(edited ? [edited.file] : [])], diagnostics }, null, 2),
    );
  printDiagnostics(diagnostics);
  const what = `${count(counts.pages, "page")} in ${count(counts.chapters, "chapter")}, with ${count(counts.pictures, "picture")},`;
  console.log(
    printable(`${dryRun ? "Would import" : "Imported"} ${what} into ${edited ? "" : "the new book "}"${title}".`),
  );
  if (!edited) console.log("Its licence is CC BY 4.0 until you change md:license in its collection.");
  if (!dryRun)
    console.log(`See it in a browser with:\n\n  nisaba preview ${/^[\w./-]+$/.test(into) ? into : `"${into}"`}`);
}

/** An import never leaves a book with an error that it did not have. */
function refuseNewErrors({ files, edited }: Imported, folder: FileSource): void {
  const after = new Repository(
    overlaySource(new Map([...files, ...(edited ? [[edited.file, edited.text] as const] : [])]), folder),
  );
  const errors = checkRepository(after).diagnostics.filter((one) => isError(one) && files.has(one.file ?? ""));
  if (errors.length > 0) throw new BookError(withFrames(errors, after.files));
}

/** The collection comes last, so that a failure leaves the book as it was. */
function write({ files, edited }: Imported, into: string): void {
  const written: string[] = [];
  try {
    for (const [file, data] of files) {
      mkdirSync(dirname(join(into, file)), { recursive: true });
      writeFileSync(join(into, file), data, { flag: "wx" });
      written.push(join(into, file));
    }
    if (edited) replaceFile(join(into, edited.file), encodeLike(edited.text, readFileSync(join(into, edited.file))));
  } catch (error) {
    for (const path of written) rmSync(path, { force: true });
    throw error;
  }
}
