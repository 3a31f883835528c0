import { join } from "node:path";
import { text } from "node:stream/consumers";
import type { Command } from "commander";
import { BookError, isError } from "../../content/diagnostics/index.ts";
import { Repository, STYLES_FOLDER } from "../../content/source/repository/index.ts";
import { validateFolder } from "../../content/tools/authoring/validate.ts";
import { WorkingCopy } from "../../git/working-copy.ts";
import { UsageError } from "../../support/errors.ts";
import { FOLDER_ARGUMENT, requireFolder } from "../book-folder.ts";
import { count, printable } from "../terminal.ts";

const OTHER_PARTS = ["META-INF", "cover", "fonts", STYLES_FOLDER, "README.md", "LICENSE", ".gitignore"];

export function define(command: Command): void {
  command
    .argument(...FOLDER_ARGUMENT)
    .requiredOption("-m, --message <text>", "what was changed; - reads it from standard input")
    .action(push);
}

async function push(folder: string, options: { message: string }): Promise<void> {
  const message = options.message === "-" ? await text(process.stdin) : options.message;
  if (!message.trim()) throw new UsageError("Say in --message what was changed.");
  await refuseErrors(requireFolder(folder));
  const { roots } = new Repository(folder);
  const book = new WorkingCopy(folder);
  const to = book.destination();
  // The submodule goes first: the book's commit names one of its commits, which others must be able to fetch.
  const answers = roots.private ? WorkingCopy.at(join(folder, roots.private)) : undefined;
  if (answers) {
    const itsOwn = answers.destination({ mayBeDetached: true });
    tell(answers.commit(message, ["."]).map((file) => `${roots.private}/${file}`));
    if (answers.hasUnpushedCommits()) {
      answers.catchUp(itsOwn);
      answers.push(itsOwn);
    }
  }
  // A new file elsewhere, such as a build's output or a file of passwords, is no part of the book.
  tell(book.commit(message, [...Object.values(roots).map((root) => root || "."), ...OTHER_PARTS]));
  if (book.catchUp(to)) await refuseErrors(folder);
  book.push(to);
  console.log(`Pushed to ${printable(to.branch)} of ${printable(to.remote)}.`);
}

async function refuseErrors(folder: string): Promise<void> {
  const errors = (await validateFolder(folder)).diagnostics.filter(isError);
  if (errors.length === 0) return;
  console.error("The book has errors, so it is not pushed.\n");
  throw new BookError(errors);
}

function tell(files: string[]): void {
  if (files.length > 0) console.log(printable(`Committed ${count(files.length, "file")}:\n  ${files.join("\n  ")}`));
}
