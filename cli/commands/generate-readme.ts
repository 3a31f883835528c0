import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Command } from "commander";
import { Repository } from "../../content/source/repository/index.ts";
import { isGenerated, readmeOf } from "../../content/tools/authoring/readme.ts";
import { replaceFile } from "../../content/tools/authoring/save.ts";
import { completeSurvey } from "../../content/tools/authoring/usage.ts";
import { UsageError } from "../../support/errors.ts";
import { FOLDER_ARGUMENT, requireFolder } from "../book-folder.ts";

export function define(command: Command): void {
  command
    .argument(...FOLDER_ARGUMENT)
    .argument("[key=value...]", "such as repoOwner=openstax repoName=osbooks-physics")
    .option("--print", "print it, and write nothing")
    .option("--force", "replace a README.md that somebody wrote or edited")
    .action(generate);
}

function generate(folder: string, pairs: string[], { print, force }: { print?: boolean; force?: boolean }): void {
  const values = pairs.map((pair) => {
    const [, key, value] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
    if (key === undefined) throw new UsageError(`Write "${pair}" as KEY=VALUE.`);
    return [key, value];
  });
  const { collections } = completeSurvey(new Repository(requireFolder(folder)));
  const readme = readmeOf([...collections.values()], Object.fromEntries(values));
  const file = join(folder, "README.md");
  if (print) process.stdout.write(readme);
  else if (!existsSync(file)) writeFileSync(file, readme, { flag: "wx" });
  else if (force || isGenerated(readFileSync(file, "utf8"))) replaceFile(file, Buffer.from(readme));
  else throw new UsageError(`${file} holds text that this command did not write. Add --force to replace it.`);
  if (!print) console.log(`Wrote ${file}.`);
}
