import { type Command, Option } from "commander";
import { isError } from "../../content/diagnostics/index.ts";
import { inspectRepository } from "../../content/source/checks/index.ts";
import { githubAnnotation } from "../annotations.ts";
import { FOLDER_ARGUMENT, requireFolder } from "../book-folder.ts";
import { printDiagnostics } from "../diagnostics.ts";
import { EXIT } from "../exit.ts";
import { count, paint } from "../terminal.ts";

interface Options {
  json?: boolean;
  github?: boolean;
  strict?: boolean;
  quiet?: boolean;
}

export function define(command: Command): void {
  command
    .argument(...FOLDER_ARGUMENT)
    .option("--json", "print one object with the diagnostics")
    .addOption(new Option("--github", "add GitHub annotations (the default in GitHub Actions)").conflicts("json"))
    .option("--strict", "exit with 1 on warnings too")
    .addOption(new Option("--quiet", "leave out the warnings").conflicts("strict"))
    .action(validate);
}

async function validate(folder: string, options: Options): Promise<void> {
  const { diagnostics: all, facts } = await inspectRepository(requireFolder(folder));
  const errors = all.filter(isError);
  const diagnostics = options.quiet ? errors : all;
  const valid = (options.strict ? all : errors).length === 0;
  if (!valid) process.exitCode = EXIT.bookHasErrors;
  if (options.json) {
    const summary = { valid, errors: errors.length, warnings: all.length - errors.length };
    console.log(JSON.stringify({ ...summary, diagnostics }, null, 2));
    return;
  }
  if (options.github || process.env.GITHUB_ACTIONS === "true") {
    for (const diagnostic of diagnostics) console.log(githubAnnotation(diagnostic, folder));
  }
  printDiagnostics(diagnostics, process.stdout);
  if (diagnostics.length > 0) return;
  const verdict = paint("green", all.length > 0 ? "No errors" : "No problems", process.stdout);
  console.log(`${verdict} in ${count(facts?.books.length ?? 0, "book")}.`);
}
