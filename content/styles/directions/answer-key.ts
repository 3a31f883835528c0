import type { GeneratedPage, SolutionArea } from "../../../schemas/style/index.ts";
import { h, type XmlElement } from "../../xml/index.ts";
import type { Baking, PendingSolution } from "../engine/baking.ts";
import { isAttached, matcher } from "../engine/dom.ts";
import type { Division, Page } from "../engine/structure.ts";
import { createPage, nameOf } from "./generated-pages.ts";

/** Takes a chapter's solutions that are bound for this place, in the areas that the page lists. */
export function collectSolutions(
  baking: Baking,
  spec: GeneratedPage,
  division: Division,
  destination: PendingSolution["destination"],
): XmlElement[] {
  const isWanted = spec.select ? matcher(spec.select) : () => true;
  const pending = (baking.solutions.get(division) ?? []).filter(
    (each) => each.destination === destination && isAttached(each.exercise) && isWanted(each.solution),
  );
  const left = new Set(pending);
  const areas = (spec.areas ?? []).flatMap((area) => {
    const isSource = area.from ? matcher(area.from) : () => true;
    const taken = [...left].filter(({ exercise }) => exercise.closest(isSource));
    for (const each of taken) left.delete(each);
    return areasOf(baking, area, taken);
  });
  const others = [...left].map(({ solution }) => solution);
  for (const solution of others) solution.remove();
  return [...areas, ...others];
}

function bySection(baking: Baking, solutions: PendingSolution[]): Map<Page | undefined, XmlElement[]> {
  const groups = new Map<Page | undefined, XmlElement[]>();
  for (const { exercise, solution } of solutions) {
    const page = baking.pageOf(exercise);
    groups
      .set(page, groups.get(page) ?? [])
      .get(page)
      ?.push(solution);
  }
  return groups;
}

function areasOf(baking: Baking, area: SolutionArea, solutions: PendingSolution[]): XmlElement[] {
  if (solutions.length === 0) return [];
  const create = (page: Page | undefined, content: XmlElement[]) => {
    const title = area.title && baking.fill(area.title, { number: page?.number, title: page?.title });
    const heading = title && h("h3", { "data-type": "title" }, h("span", { class: "os-title-label" }, title));
    return h("div", { class: area.class ?? "os-solution-area" }, heading, content);
  };
  if (area.cluster === "section") return [...bySection(baking, solutions)].map(([page, each]) => create(page, each));
  if (!area.sectionTitles)
    return [
      create(
        undefined,
        solutions.map(({ solution }) => solution),
      ),
    ];

  const content = [...bySection(baking, solutions)].flatMap(([page, each]) => {
    const title = baking.render(baking.style.titles?.section, { number: page?.number, title: page?.title });
    return h(
      "div",
      { class: "os-solution-area" },
      h("div", {}, h("h3", { "data-type": "document-title" }, title)),
      each,
    );
  });
  return [create(undefined, content)];
}

/** The pages of the answer key: one for each chapter or appendix. */
export function answerKeyPages(baking: Baking, spec: GeneratedPage): XmlElement[] {
  const counts = new Map<string, number>();
  return baking.divisions.flatMap((division) => {
    const { kind, number } = division;
    counts.set(kind, (counts.get(kind) ?? 0) + 1);
    return (spec.pages ?? [spec]).flatMap((page) => {
      const name = nameOf(page);
      const key = `.${kind === "chapter" ? "" : kind}${name}${counts.get(kind)}`;
      const content = collectSolutions(baking, page, division, "book");
      if (content.length === 0 && !(page.keepEmpty && kind === "chapter")) return [];
      const title = baking.fill(`%{${kind}} %{number}`, { number }) ?? division.title;
      return [createPage(baking, { end: "eob", name, key, title, level: 2 }, content)];
    });
  });
}
