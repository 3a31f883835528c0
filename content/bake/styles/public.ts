import type { StyleConfig } from "../../../schemas/style/index.ts";
import { type Book, RecipeError } from "../recipes/index.ts";
import { houseConfig } from "./config/house.ts";
import { merge } from "./config/merge.ts";
import { identifyTerms } from "./directions/book-index.ts";
import * as contents from "./directions/contents.ts";
import { markContentsLikeEnki } from "./directions/contents-marks.ts";
import * as examples from "./directions/examples.ts";
import * as exercises from "./directions/exercises.ts";
import * as figures from "./directions/figures.ts";
import * as footnotes from "./directions/footnotes.ts";
import { identifyGeneratedPages } from "./directions/generated-pages.ts";
import * as introductions from "./directions/introductions.ts";
import * as links from "./directions/links.ts";
import * as media from "./directions/media.ts";
import * as notes from "./directions/notes.ts";
import * as pages from "./directions/pages.ts";
import { prepareQuestions } from "./directions/questions.ts";
import * as tables from "./directions/tables.ts";
import * as titles from "./directions/titles.ts";
import { Baking, type Direction } from "./engine/baking.ts";

const bakings = new WeakMap<Book, Baking>();

/** Sets the config by which the directions of this file work on a book. Without it, they go by the style `default`. */
export function configureDirections(book: Book, config: StyleConfig): void {
  if (bakings.has(book)) throw new RecipeError("configureDirections must come before the first direction, and once.");
  const parent = houseConfig(config.extends ?? "default");
  if (!parent) throw new RecipeError(`There is no house style "${config.extends}" to extend.`);
  const style = merge(parent, config) as StyleConfig;
  book.labels.extend(style.labels ?? {});
  bakings.set(book, new Baking(book, style));
}

/** The parts of a house style, for a recipe that wants only some of them, or work of its own between them. */
function onBook(...steps: Direction[]): (book: Book) => void {
  return (book) => {
    if (!bakings.has(book)) configureDirections(book, {});
    for (const step of steps) step(bakings.get(book) as Baking);
    book.finder.forget();
  };
}

/** Numbers the titles of units, chapters, sections and appendixes. */
export const numberTitles = onBook(titles.numberTitles);
/** Titles, numbers or drops each section's learning objectives. */
export const titleObjectives = onBook(introductions.bakeObjectives);
/** Gives each example its heading and its number. */
export const numberExamples = onBook(examples.numberExamples);
/** Gives each note its heading, by its class. */
export const titleNotes = onBook(notes.titleNotes);
/** Numbers, captions and frames the figures. */
export const numberFigures = onBook(figures.numberFigures);
/** Numbers, captions and frames the tables. */
export const numberTables = onBook(tables.numberTables);
/** Numbers the displayed equations. */
export const numberEquations = onBook(examples.numberEquations);
/** Gives each chapter's opening page its outline. */
export const layOutIntroductions = onBook(introductions.layOutIntroductions);
/** Makes the generated pages at the end of each section and chapter, such as its glossary. */
export const makeChapterPages = onBook(pages.makeSectionPages, pages.makeChapterPages, identifyGeneratedPages);
/** Numbers the exercises, and moves the solutions that belong at the end of their chapter. */
export const numberExercises = onBook(prepareQuestions, exercises.numberExercises, pages.fillPages("chapter"));
/** Makes the generated pages at the end of the book, such as the answer key and the index. */
export const makeBookPages = onBook(
  pages.fillPages("chapter"),
  pages.makeBookPages,
  pages.fillPages("book"),
  identifyTerms,
  pages.fillPages("index"),
  identifyGeneratedPages,
);
/** Numbers the footnotes through each chapter. */
export const numberFootnotes = onBook(footnotes.numberFootnotes);
/** Pairs each iframe with a link, which print shows in its place. */
export const linkIframes = onBook(media.linkIframes);
/** Writes the table of contents from the titles as they are now. */
export const writeContents = onBook(identifyGeneratedPages, contents.writeContents, markContentsLikeEnki);
/** Gives each link without text the number or title of what the other directions have numbered. */
export const labelLinks = onBook(links.labelLinks);
