import type { GeneratedPage, SolutionArea } from "../../../../schemas/style/index.ts";
import { type Content, h, type XmlElement } from "../../../xml/index.ts";
import type { Baking, PendingSolution } from "../engine/baking.ts";
import { isAttached, matcher, ofType } from "../engine/dom.ts";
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
  const areas = (spec.areas ?? (spec.cluster === "section" ? [{ cluster: "section" }] : [])).flatMap((area) => {
    const isSource = area.from ? matcher(area.from) : () => true;
    const taken = [...left].filter(({ exercise }) => exercise.closest(isSource));
    for (const each of taken) left.delete(each);
    return areasOf(baking, area, taken);
  });
  const others = [...left].map(({ solution }) => solution);
  for (const solution of others) solution.remove();
  return [...areas, ...others];
}

function grouped<Key>(solutions: PendingSolution[], keyOf: (exercise: XmlElement) => Key): [Key, XmlElement[]][] {
  const groups = new Map<Key, XmlElement[]>();
  for (const { exercise, solution } of solutions) {
    const key = keyOf(exercise);
    if (!groups.get(key)?.push(solution)) groups.set(key, [solution]);
  }
  return [...groups];
}

function areasOf(baking: Baking, area: SolutionArea, solutions: PendingSolution[]): XmlElement[] {
  if (solutions.length === 0) return [];
  const create = (...content: Content[]) => h("div", { class: area.class ?? "os-solution-area" }, content);
  const sectionTitle = (page: Page | undefined) =>
    baking.render(baking.style.titles?.section, { number: page?.number, title: page?.title });
  const heading = (page?: Page) => {
    const values = { number: page?.number, title: page?.title };
    const title = area.title === undefined ? page && sectionTitle(page) : area.title && baking.fill(area.title, values);
    return title ? [h("h3", { "data-type": "title" }, h("span", { class: "os-title-label" }, title))] : [];
  };
  const sections = grouped(solutions, (exercise) => baking.pageOf(exercise));

  if (area.cluster === "section") return sections.map(([page, each]) => create(heading(page), each));
  if (area.cluster === "note") {
    const notes = grouped(solutions, (exercise) => exercise.closest(ofType("note")));
    const numberOf = (note?: XmlElement) =>
      h("span", { class: "os-note-number" }, note && baking.targets.get(note)?.number);
    return [...heading(), ...notes.map(([note, each]) => create(numberOf(note), each))];
  }
  const content = area.sectionTitles
    ? sections.map(([page, each]) =>
        h(
          "div",
          { class: "os-solution-area" },
          h("div", {}, h("h3", { "data-type": "document-title" }, sectionTitle(page))),
          each,
        ),
      )
    : solutions.map(({ solution }) => solution);
  return [create(heading(), content)];
}

/** The pages of the answer key: one for each chapter or appendix. */
export function answerKeyPages(baking: Baking, spec: GeneratedPage): XmlElement[] {
  return baking.divisions.flatMap((division) => {
    const { kind, number, ordinal } = division;
    return (spec.pages ?? [spec]).flatMap((page) => {
      const name = nameOf(page);
      const key = `.${kind === "chapter" ? "" : kind}${name}${ordinal}`;
      const content = collectSolutions(baking, page, division, "book");
      const isKept = kind === "chapter" ? page.keepEmpty : kind === "appendix" && page.keepAppendixes;
      if (content.length === 0 && !isKept) return [];
      const title = baking.fill(`%{${kind}} %{number}`, { number }) ?? division.title;
      return [createPage(baking, { end: "eob", name, key, title, level: 2 }, content)];
    });
  });
}
