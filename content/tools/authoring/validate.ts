import type { Diagnostic } from "../../diagnostics/index.ts";
import { withFrames } from "../../source/checks/frames.ts";
import { byPlace } from "../../source/checks/index.ts";
import { asStrictAsPoet } from "../../source/checks/poet.ts";
import { checkStyles } from "./styles.ts";
import { Workspace } from "./workspace.ts";

export interface ValidateOptions {
  /** Leaves out what only building shows. */
  quick?: boolean;
  /** POET builds nothing, so this is quick too. */
  poet?: boolean;
  allowRecipes?: boolean;
  isIgnored?: Workspace["isIgnored"];
}

/** Every problem of a repository, with code frames. `skipped` are the books whose style is a program that may not run. */
export async function validateFolder(
  folder: string,
  { quick, poet, allowRecipes = false, isIgnored }: ValidateOptions = {},
): Promise<{ diagnostics: Diagnostic[]; books: number; skipped: string[] }> {
  const workspace = Object.assign(new Workspace(folder), { isIgnored });
  const { repository, survey, diagnostics: checked } = workspace.check();
  const found = [...checked, ...(survey ? await checkStyles(repository) : [])];
  const diagnostics = withFrames(survey && poet ? asStrictAsPoet(found, survey) : found, repository.files);
  const books = survey ? repository.books.length : 0;
  if (quick || poet || !survey) return { diagnostics: diagnostics.sort(byPlace), books, skipped: [] };
  const [{ Preview }, { rehearse }] = await Promise.all([
    import("../preview/preview.ts"),
    import("../preview/rehearsal.ts"),
  ]);
  const { diagnostics: built, skipped } = await rehearse(new Preview(workspace, { allowRecipes }));
  return { diagnostics: [...diagnostics, ...built].sort(byPlace), books, skipped };
}
