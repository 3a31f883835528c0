import { realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import { type Command, Option } from "commander";
import { type Diagnostic, isError } from "../../content/diagnostics/index.ts";
import { type ValidateOptions, validateFolder } from "../../content/tools/authoring/validate.ts";
import { ignoredIn } from "../../git/folder-state.ts";
import { EXIT } from "../../support/exit-status.ts";
import { githubAnnotation } from "../annotations.ts";
import { requireFolder } from "../book-folder.ts";
import { printDiagnostics } from "../diagnostics.ts";
import { editionFileOf } from "../edition/file.ts";
import { count, paint, printable } from "../terminal.ts";

interface Options extends ValidateOptions {
  json?: boolean;
  github?: boolean;
  strict?: boolean;
  quiet?: boolean;
}

const POET_EXIT = 111;

export function define(command: Command): void {
  command
    .argument("[dirs...]", "book repositories: folders that hold META-INF, or the YAML files of editions", ["."])
    .option("--json", "print one object with the diagnostics")
    .addOption(new Option("--github", "add GitHub annotations (the default in GitHub Actions)").conflicts("json"))
    .option("--strict", "exit with 1 on warnings too")
    .addOption(new Option("--quiet", "leave out the warnings").conflicts("strict"))
    .option("--quick", "only check the files, and leave out what building the books would show")
    .option("--allow-recipes", "run the repository's styles that are programs, as a build does")
    .option("--poet", `raise the errors that POET raises, and exit with ${POET_EXIT} on errors`)
    .action(validate);
}

async function validate(folders: string[], options: Options): Promise<void> {
  const [only] = folders.length === 1 ? folders.map(folderOf) : [];
  const all: Diagnostic[] = [];
  let books = 0;
  for (const given of folders) {
    const edition = editionFileOf(given);
    const folder = folderOf(given);
    const result = await (edition
      ? validateEdition(edition, options)
      : validateFolder(folder, { ...options, isIgnored: await ignoredIn(realpathSync(folder)) }));
    // With several folders, only the whole path says which file is meant.
    for (const one of result.diagnostics) all.push(only ? one : { ...one, file: join(folder, one.file ?? "") });
    books += result.books;
    for (const slug of result.skipped) {
      console.error(
        printable(
          `${slug} was not built, because that would run a style that is a program. To allow that, add --allow-recipes.`,
        ),
      );
    }
  }
  const errors = all.filter(isError);
  const diagnostics = options.quiet ? errors : all;
  const valid = (options.strict ? all : errors).length === 0;
  if (!valid) process.exitCode = options.poet ? POET_EXIT : EXIT.bookHasErrors;
  if (options.json) {
    const summary = { valid, errors: errors.length, warnings: all.length - errors.length };
    console.log(JSON.stringify({ ...summary, diagnostics }, null, 2));
    return;
  }
  if (options.github || process.env.GITHUB_ACTIONS === "true") {
    for (const diagnostic of diagnostics) console.log(githubAnnotation(diagnostic, only ?? ""));
  }
  printDiagnostics(diagnostics, process.stdout);
  if (diagnostics.length > 0) return;
  const verdict = paint("green", all.length > 0 ? "No errors" : "No problems", process.stdout);
  console.log(`${verdict} in ${count(books, "book")}.`);
}

/** The folder from which the files of the diagnostics are counted. */
function folderOf(given: string): string {
  const edition = editionFileOf(given);
  return edition ? dirname(edition) : requireFolder(given);
}

async function validateEdition(file: string, options: Options): ReturnType<typeof validateFolder> {
  const edition = await (await import("../edition/local.ts")).LocalEdition.open(file);
  try {
    const { composition, diagnostics } = await edition.compose();
    return composition ? await validateFolder(edition.repository, options) : { diagnostics, books: 0, skipped: [] };
  } finally {
    edition.close();
  }
}
