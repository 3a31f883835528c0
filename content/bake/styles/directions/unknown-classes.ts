import type { GeneratedPage, StyleConfig } from "../../../../schemas/style/index.ts";
import { nearest } from "../../../diagnostics/suggest.ts";

import type { XmlElement } from "../../../xml/index.ts";
import type { Baking } from "../engine/baking.ts";
import { ofType, select } from "../engine/dom.ts";
import { classWithoutRule } from "../problems.ts";

const collected = (specs: GeneratedPage[] = []): string[] =>
  specs.flatMap((spec) => [...(spec.collect?.split(".") ?? []), ...collected(spec.pages)]);

/** The classes that the style's selectors name, and those that it knowingly leaves alone. */
function namedClasses({ labels: _, print: __, notes: ___, ignoreClasses = [], ...rules }: StyleConfig): string[] {
  return [...ignoreClasses, ...(JSON.stringify(rules).match(/(?<=\.)[\p{L}_][\p{L}\p{N}_-]*/gu) ?? [])];
}

/** Warns once of each class that stands on an element none of whose classes is known. */
function report({ book }: Baking, kind: string, elements: XmlElement[], known: Set<string>): void {
  const found = new Map<string, XmlElement[]>();
  for (const element of elements) {
    const classes = element.classes().filter((name) => name !== "unnumbered");
    if (classes.length === 0 || classes.some((name) => known.has(name))) continue;
    const name = classes.sort().join(" ");
    if (!found.get(name)?.push(element)) found.set(name, [element]);
  }
  for (const [name, [first, ...others]] of found) {
    const suggestion = name.split(" ").flatMap((word) => nearest(word, known) ?? [])[0];
    book.report(classWithoutRule(first, { kind, name, count: others.length + 1, suggestion }));
  }
}

/** Tells the author of sections and notes that look as if they were meant for a rule. */
export function reportUnknownClasses(baking: Baking): void {
  const { body, style } = baking;
  const named = namedClasses(style);
  const moved = new Set([style.sectionPages, style.chapterPages, style.bookPages].flatMap(collected));
  // The parts of a section that moves go with it, and their classes only sort its exercises.
  const goesAlong = (section: XmlElement) => section.closest((at) => at.classes().some((name) => moved.has(name)));
  const sections = select(body, "section[class]").filter((section) => !goesAlong(section));
  report(baking, "section", sections, new Set([...named, ...moved]));

  if (style.otherNotes === "titled") return;
  const notes = select(body, ofType("note")).filter((note) => !note.closest(ofType("cite")));
  const ruled = Object.keys(style.notes ?? {}).flatMap((classes) => classes.split("."));
  report(baking, "note", notes, new Set([...ruled, ...(style.ignoreClasses ?? [])]));
}

/** The same for exercises that stand in no place that has a rule. */
export function reportUnknownExercises(baking: Baking, exercises: XmlElement[]): void {
  if (exercises.length > 0) report(baking, "exercise", exercises, new Set(namedClasses(baking.style)));
}
