import type { FetchedExercises } from "../../schemas/hand-offs/exercises.ts";
import type { H5pExercises } from "../../schemas/hand-offs/h5p.ts";
import type { Report } from "../diagnostics/index.ts";
import { h, POSITION_ATTRIBUTE, type XmlElement } from "../xml/index.ts";
import { contextLink, wantedContext } from "./context.ts";
import { ambiguousExercise, missingContext, missingExercise, unsupportedH5p } from "./exercises/problems.ts";
import type { Embedded } from "./exercises/render.ts";
import type { Library } from "./library.ts";

export interface ExerciseSources {
  /** What fetch-exercises wrote. */
  fetched?: FetchedExercises;
  h5p?: H5pExercises;
}

type Found = (Embedded & { context: string[] }) | XmlElement;

/** Puts each embedded exercise, or a placeholder, where its link stands. */
export async function embedExercises(library: Library, sources: ExerciseSources, report: Report): Promise<void> {
  for (const page of library.own) {
    for (const link of page.exerciseLinks()) {
      const name = link.attr("data-exercise-search-string") ?? "";
      let element = lookUp(link, name, sources, report);
      if (!("kind" in element)) {
        const wanted = wantedContext(element.exercise.tags ?? [], element.context);
        const context = contextLink(wanted, page, library);
        if (!context && wanted.elements.length > 0) {
          report(missingContext(link, { name, wanted: wanted.elements.map(({ id }) => id).join('", "') }));
        }
        // Most books embed none, and then need no HTML parser.
        const { renderExercise } = await import("./exercises/render.ts");
        element = renderExercise(element).setAttr("class", link.attr("class")).prepend(context);
      }
      dropSpaceAfter(link);
      link.replaceWith(element.setAttr(POSITION_ATTRIBUTE, link.attr(POSITION_ATTRIBUTE)));
      // Links to the exercise that it replaces lead to its first question, which baking numbers.
      const id = link.attr("id");
      if (id) page.register(id, element.find((part) => part.attr("data-type") === "exercise-question") ?? element);
      for (const inner of element.findAll((each) => each.attr("id") !== undefined)) {
        if (!page.find(inner.attr("id") ?? "")) page.register(inner.attr("id") ?? "", inner);
      }
    }
  }
}

/** The web reader's pages have none between exercises, which are blocks. */
function dropSpaceAfter(link: XmlElement): void {
  const [next, further] = link.parent?.children.slice(link.parent.children.indexOf(link) + 1) ?? [];
  if (next?.kind === "text" && next.value.trim() === "" && further?.kind !== "text") next.remove();
}

function lookUp(link: XmlElement, name: string, { fetched = {}, h5p = {} }: ExerciseSources, report: Report): Found {
  const href = link.attr("href") ?? "";
  const missing = h("span", { "data-type": "missing-exercise" }, `MISSING EXERCISE: tag:${name}`);
  if (!href.startsWith("#")) {
    const entry = Object.hasOwn(h5p, name) ? h5p[name] : undefined;
    // The authors' checks have warned of an H5P folder that is not there.
    if (!entry) return missing;
    if ("exercise" in entry) return { ...entry, url: entry.folder, keepRemote: true };
    report(unsupportedH5p(link, { library: entry.unsupported }));
    return h("span", { "data-type": "unsupported-library" }, `UNSUPPORTED LIBRARY: ${entry.unsupported}`);
  }
  const entry = fetched[`${href.startsWith("#exercise/") ? "nickname" : "tag"}:${name}`];
  const items = entry?.reply.items ?? [];
  const [exercise] = items;
  if (items.length > 1) report(ambiguousExercise(link, { name, found: items.map(({ uid }) => uid ?? "unnamed") }));
  if (entry && exercise) return { ...entry, exercise, context: [] };
  report(missingExercise(link, { name, asked: entry !== undefined }));
  return missing;
}
