import type { Counter, ExerciseRule, Part } from "../../../../schemas/style/index.ts";
import type { XmlElement } from "../../../xml/index.ts";
import type { Baking } from "../engine/baking.ts";
import {
  childOfType,
  isAttached,
  isExercise,
  isSolution,
  matcher,
  ofType,
  select,
  type Test,
  takeTitle,
  wrapChildren,
} from "../engine/dom.ts";
import type { Division } from "../engine/structure.ts";
import { noteRules } from "./notes.ts";
import { reportUnknownExercises } from "./unknown-classes.ts";

const NUMBER: Part[] = [{ "a.os-number": "%{number}" }, { "os-divider": ". ", if: "number" }];
const NOTE_NUMBER: Part[] = [{ "a.os-number": "%{note}" }, { "os-divider": " ", if: "note" }];

interface Place {
  test: Test;
  rule: ExerciseRule;
  counter: Counter | false;
}

function placesOf({ style }: Baking): Place[] {
  const inNotes = noteRules(style).flatMap(([classes, { solutions, exercises }]): [string, ExerciseRule][] => {
    if (!solutions && !exercises) return [];
    const solution = exercises?.number ? NUMBER : NOTE_NUMBER;
    const rule = { number: false as const, solution, ...(solutions && { solutions }), ...exercises };
    return [[`[data-type="note"].${classes}`, rule]];
  });
  return [...Object.entries(style.exercises ?? {}), ...inNotes]
    .map(([selector, rule]) => ({ test: matcher(selector), rule, counter: rule.number ?? {} }))
    .reverse();
}

/** Numbers each exercise by the rule of the nearest place around it, and sends its solution on its way. */
export function numberExercises(baking: Baking): void {
  const everywhere = placesOf(baking);
  const withoutRule: XmlElement[] = [];
  for (const division of baking.divisions) {
    const places = everywhere.filter(({ rule }) => division.kind === "chapter" || rule.appendixes || rule.untouched);
    const groups = new Map<XmlElement, { place: Place; group: XmlElement }>();
    for (const exercise of select(division.element, isExercise)) {
      const group = exercise.closest((at) => places.some(({ test }) => test(at)));
      const place = group && places.find(({ test }) => test(group));
      if (!place) withoutRule.push(exercise);
      else if (!place.rule.untouched) groups.set(exercise, { place, group });
    }
    const all = [...groups.keys()];
    const early = baking.inSourceOrder(all.filter((exercise) => groups.get(exercise)?.place.rule.order === "source"));
    for (const exercise of new Set([...early, ...all])) {
      const { place, group } = groups.get(exercise) as { place: Place; group: XmlElement };
      if (isAttached(exercise)) bakeExercise(baking, division, exercise, place, group);
    }
  }
  reportUnknownExercises(baking, withoutRule);
}

function bakeExercise(baking: Baking, division: Division, exercise: XmlElement, place: Place, group: XmlElement): void {
  const { rule, counter } = place;
  const counted = counter && !baking.isUnnumbered(exercise) ? baking.count(counter, exercise, group) : undefined;
  const note = exercise.closest(ofType("note"));
  const values = { number: counted?.number, chapter: division.number, note: note && baking.targets.get(note)?.number };
  baking.targets.set(exercise, { number: counted?.number, place: counted?.place });
  if (!counted && ofType("exercise")(exercise)) exercise.addClass("unnumbered");
  if (rule.class) exercise.addClass(rule.class);
  if (rule.discard) for (const element of select(exercise, rule.discard)) element.remove();

  const solutions = keptSolutions(exercise, rule, counted?.count);
  const destination = rule.solutions === "chapter" || rule.solutions === "book" ? rule.solutions : undefined;
  const id = exercise.attr("id");
  const [first] = solutions;
  const isLinked = destination !== undefined || rule.solutions === "linked";
  if (first && (rule.markSolved ?? isLinked)) {
    exercise.addClass("os-hasSolution");
    const written = first.attr("id");
    if (id && written) baking.renamed.set(`#${written}`, `#${id}-solution`);
    if (id) first.setAttr("id", `${id}-solution`);
  }

  const problem = childOfType(exercise, "problem") ?? exercise;
  if (problem === exercise) for (const solution of solutions) solution.remove();
  wrapChildren(problem, "os-problem-container");
  const href = isLinked && first?.attr("id") ? `#${first.attr("id")}` : undefined;
  problem.prepend(baking.render(rule.problem ?? NUMBER, values, { href }));
  if (problem === exercise) exercise.append(solutions);
  if (rule.heading) exercise.prepend(baking.render(rule.heading, { ...values, title: takeTitle(exercise) }));

  const pending = baking.solutions.get(division) ?? [];
  baking.solutions.set(division, pending);
  for (const solution of solutions) {
    wrapChildren(solution, "os-solution-container");
    solution.prepend(baking.render(rule.solution ?? NUMBER, values, { href: isLinked && id ? `#${id}` : undefined }));
    if (destination) pending.push({ solution, exercise, destination });
  }
  for (const commentary of rule.commentary ? exercise.elements().filter(ofType("commentary")) : []) {
    const title = takeTitle(commentary);
    const heading = baking.render(rule.commentary, { title });
    if (heading[0]?.kind === "element") heading[0].setAttr("id", title?.attr("id"));
    commentary.prepend(heading);
  }
}

function keptSolutions(exercise: XmlElement, rule: ExerciseRule, count: number | undefined): XmlElement[] {
  const solutions = exercise.elements().filter(isSolution);
  const skipped = count !== undefined && rule.keep === (count % 2 ? "even" : "odd");
  if (solutions.length === 0 || (rule.solutions !== "discard" && !skipped)) return solutions;
  if (skipped && rule.markDiscarded) exercise.addClass("os-hasSolution-trashed");
  if (!skipped && rule.markSolved) exercise.addClass("os-hasSolution");
  for (const solution of solutions) solution.remove();
  return [];
}
