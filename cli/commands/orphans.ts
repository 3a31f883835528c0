import type { Command } from "commander";
import { Repository } from "../../content/source/repository/index.ts";
import { completeSurvey, findOrphans } from "../../content/tools/authoring/usage.ts";
import { FOLDER_ARGUMENT, requireFolder } from "../book-folder.ts";
import { count, printable } from "../terminal.ts";

export function define(command: Command): void {
  command
    .argument(...FOLDER_ARGUMENT)
    .option("--json", "print one object with the files")
    .action(orphans);
}

function orphans(folder: string, { json }: { json?: boolean }): void {
  const found = findOrphans(completeSurvey(new Repository(requireFolder(folder))));
  if (json) {
    console.log(JSON.stringify({ orphans: found }, null, 2));
    return;
  }
  for (const path of found) console.log(printable(path));
  console.error(found.length > 0 ? `${count(found.length, "file")} that no book uses.` : "Every file is in use.");
}
