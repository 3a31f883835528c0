import type { Diagnostic } from "../../diagnostics/index.ts";
import { withFrames } from "../../source/checks/frames.ts";
import { byPlace, checkRepository } from "../../source/checks/index.ts";
import { asStrictAsPoet } from "../../source/checks/poet.ts";
import { Repository } from "../../source/repository/index.ts";
import { checkStyles } from "./styles.ts";

/** Every problem of a repository that shows without building it, with code frames. */
export async function validateFolder(
  folder: string,
  { poet = false } = {},
): Promise<{ diagnostics: Diagnostic[]; books: number }> {
  const repository = new Repository(folder);
  const { diagnostics, survey } = checkRepository(repository);
  if (survey) diagnostics.push(...(await checkStyles(repository)));
  const all = survey && poet ? asStrictAsPoet(diagnostics, survey) : diagnostics;
  return { diagnostics: withFrames(all.sort(byPlace), repository.files), books: survey ? repository.books.length : 0 };
}
