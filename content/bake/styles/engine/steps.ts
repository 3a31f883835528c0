import { openLinksInNewTab } from "../../recipes/directions/index.ts";
import { identifyTerms } from "../directions/book-index.ts";
import { numberEndnotes } from "../directions/citations.ts";
import { writeContents } from "../directions/contents.ts";
import { markTitledProblems, numberEquations, numberExamples } from "../directions/examples.ts";
import { numberExercises } from "../directions/exercises.ts";
import { numberFigures } from "../directions/figures.ts";
import { numberFootnotes } from "../directions/footnotes.ts";
import { identifyGeneratedPages } from "../directions/generated-pages.ts";
import { bakeObjectives, layOutIntroductions } from "../directions/introductions.ts";
import { labelLinks } from "../directions/links.ts";
import { checkAllowed, linkIframes } from "../directions/media.ts";
import { titleNotes } from "../directions/notes.ts";
import { fillPages, makeBookPages, makeChapterPages, makeSectionPages } from "../directions/pages.ts";
import { prepareQuestions } from "../directions/questions.ts";
import { renamePages, titleSections } from "../directions/sections.ts";
import { frameOtherTables, numberTables } from "../directions/tables.ts";
import * as tidy from "../directions/tidy.ts";
import { numberTitles } from "../directions/titles.ts";
import type { Baking } from "./baking.ts";

export type Direction = (baking: Baking) => void;

const numberAt =
  (order: "source" | "chapter" | "final"): Direction =>
  (baking) => {
    if (baking.style.figures?.order === order) numberFigures(baking);
    if (baking.style.tables?.order === order) numberTables(baking);
    if (baking.style.equations?.order === order) numberEquations(baking);
  };

/** What every style does, in order. */
export const PHASES = {
  clean: [tidy.discardUnwanted, tidy.addClasses, checkAllowed],
  titles: [numberTitles, titleSections, bakeObjectives, tidy.renameElements],
  features: [numberExamples, titleNotes, prepareQuestions, numberAt("source")],
  chapterPages: [layOutIntroductions, makeSectionPages, makeChapterPages],
  exercises: [numberExercises, fillPages("chapter"), numberAt("chapter")],
  bookPages: [numberEndnotes, makeBookPages, fillPages("book"), numberAt("final"), frameOtherTables],
  details: [
    ({ book }) => openLinksInNewTab(book),
    numberFootnotes,
    linkIframes,
    tidy.separateInlineListItems,
    tidy.markOpenings,
    markTitledProblems,
  ],
  index: [identifyTerms, fillPages("index"), identifyGeneratedPages],
  links: [writeContents, labelLinks, renamePages],
} satisfies Record<string, Direction[]>;

export type Phase = keyof typeof PHASES;

/** A direction that a style asks for by name. It runs at the end of its phase. */
export interface SpecialDirection {
  after: Phase;
  run: Direction;
}
