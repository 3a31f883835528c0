import { existsSync, statSync } from "node:fs";
import { UsageError } from "../support/errors.ts";

export const FOLDER_ARGUMENT = ["[dir]", "the book repository: the folder that holds META-INF", "."] as const;

export function requireFolder(folder: string): string {
  if (!existsSync(folder)) throw new UsageError(`There is no folder "${folder}".`);
  if (!statSync(folder).isDirectory())
    throw new UsageError(`"${folder}" is a file. Name the folder that holds META-INF.`);
  return folder;
}
