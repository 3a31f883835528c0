import { missingExercise } from "../../assemble/exercises/problems.ts";
import { recipesNotAllowed } from "../../bake/recipes/problems.ts";
import { type Diagnostic, isError } from "../../diagnostics/index.ts";
import { withFrames } from "../../source/checks/frames.ts";
import type { Preview } from "./preview.ts";

export interface Rehearsal {
  /** What a build of the web archive and the site would say beyond the authors' checks. */
  diagnostics: Diagnostic[];
  /** The books that were not built, because a style that is a program may not run. */
  skipped: string[];
}

/** Builds every book and reads every page, only to hear what that says. A build too stops at an error of the checks. */
export async function rehearse(preview: Preview, { keep = false } = {}): Promise<Rehearsal> {
  const found = new Map<string, Diagnostic>();
  const skipped: string[] = [];
  const { diagnostics: checked, repository } = preview.snapshot;
  for (const { slug } of checked.some(isError) ? [] : ((await preview.survey())?.repository.books ?? [])) {
    const { site, said } = await preview.built(slug);
    site?.warn?.();
    if (said.some(({ code }) => code === recipesNotAllowed.code)) skipped.push(slug);
    // Books share pages. The exercise service is not asked, so nothing is known to be missing from it.
    for (const one of [...said, ...withFrames(site?.warnings ?? [], repository.files)]) {
      if (one.code !== missingExercise.code && one.code !== recipesNotAllowed.code) found.set(JSON.stringify(one), one);
    }
    if (!keep) preview.forget(slug);
  }
  return { diagnostics: [...found.values()], skipped };
}
