import { openLinksInNewTab } from "../recipes/directions/index.ts";
import { identifyTerms } from "./directions/book-index.ts";
import { numberEndnotes } from "./directions/citations.ts";
import { writeContents } from "./directions/contents.ts";
import { markContentsLikeEnki } from "./directions/contents-marks.ts";
import { markTitledProblems, numberEquations, numberExamples } from "./directions/examples.ts";
import { numberExercises } from "./directions/exercises.ts";
import { frameOtherFigures, numberFigures } from "./directions/figures.ts";
import { numberFootnotes } from "./directions/footnotes.ts";
import { identifyGeneratedPages } from "./directions/generated-pages.ts";
import { bakeObjectives, layOutIntroductions } from "./directions/introductions.ts";
import { labelLinks } from "./directions/links.ts";
import { checkAllowed, linkIframes } from "./directions/media.ts";
import { noteRules, titleNotes } from "./directions/notes.ts";
import { fillPages, makeBookPages, makeChapterPages, makeSectionPages } from "./directions/pages.ts";
import { prepareQuestions } from "./directions/questions.ts";
import { renamePages, titleSections } from "./directions/sections.ts";
import { frameOtherTables, numberTables } from "./directions/tables.ts";
import * as tidy from "./directions/tidy.ts";
import { numberTitles } from "./directions/titles.ts";
import { reportUnknownClasses } from "./directions/unknown-classes.ts";
import type { Direction } from "./engine/baking.ts";

const numberAt =
  (...orders: unknown[]): Direction =>
  (baking) => {
    if (orders.includes(baking.style.figures?.order)) numberFigures(baking);
    if (orders.includes(baking.style.tables?.order)) numberTables(baking);
    if (orders.includes(baking.style.equations?.order)) numberEquations(baking);
  };

const numberExamplesAt =
  (...orders: string[]): Direction =>
  (baking) => {
    // A note that borrows an example's number is titled before anything moves.
    const lends = noteRules(baking.style).some(([, rule]) => rule.numberOf);
    if (orders.includes((!lends && baking.style.examples?.order) || "source")) numberExamples(baking);
  };

/** What every style does, in order. */
export const PHASES = {
  clean: [tidy.discardUnwanted, reportUnknownClasses, tidy.changeClasses, checkAllowed],
  titles: [numberTitles, titleSections, bakeObjectives, tidy.renameElements],
  features: [numberExamplesAt("source"), titleNotes, prepareQuestions, numberAt("source")],
  chapterPages: [layOutIntroductions, makeSectionPages, makeChapterPages],
  exercises: [numberExercises, fillPages("chapter"), numberExamplesAt("chapter"), numberAt("chapter")],
  bookPages: [
    numberEndnotes,
    makeBookPages,
    fillPages("book"),
    numberExamplesAt("final", "reading"),
    numberAt("final", "reading"),
    frameOtherFigures,
    frameOtherTables,
  ],
  details: [
    ({ book }) => openLinksInNewTab(book),
    numberFootnotes,
    linkIframes,
    tidy.separateInlineListItems,
    tidy.markOpenings,
    markTitledProblems,
  ],
  index: [identifyTerms, fillPages("index"), identifyGeneratedPages],
  links: [writeContents, markContentsLikeEnki, labelLinks, renamePages],
} satisfies Record<string, Direction[]>;

export type Phase = keyof typeof PHASES;

/** A direction that a style asks for by name. It runs at the end of its phase. */
export interface SpecialDirection {
  after: Phase;
  run: Direction;
}
