import { statSync } from "node:fs";
import { join } from "node:path";
import { EDITION_FILE } from "../../schemas/edition.ts";
import { isEditionFolder } from "../../step-images/fetch/edition.ts";

/** The file of the edition that a command was given: a YAML file, or a folder that is built as an edition. */
export function editionFileOf(given: string): string | undefined {
  const stats = statSync(given, { throwIfNoEntry: false });
  if (stats?.isFile()) return /\.ya?ml$/i.test(given) ? given : undefined;
  return stats && isEditionFolder(given) ? join(given, EDITION_FILE) : undefined;
}
