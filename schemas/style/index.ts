import { type Static, type TSchema, Type } from "@sinclair/typebox";
import { Brand } from "../brand.ts";
import { PrintDesign } from "../print-design.ts";
import {
  bySelector,
  Counter,
  definitions,
  either,
  flag,
  LANGUAGE,
  oneOf,
  options,
  parts,
  selector,
  type Text,
  text,
  word,
} from "./common.ts";
import { ExerciseRule, NoteRule, Questions } from "./exercises.ts";
import { GeneratedPage } from "./pages.ts";

export type { Counter, Part, Text } from "./common.ts";
export type { ExerciseRule, NoteRule } from "./exercises.ts";
export type { GeneratedPage, SolutionArea } from "./pages.ts";

const Titles = options(
  {
    unit: parts("A unit's title, from `%{number}` and `%{title}`."),
    unitPage: parts("The title of a page that opens a unit."),
    chapter: parts("A chapter's title."),
    section: parts("The title of a chapter's page."),
    appendix: parts("An appendix's title."),
    unnumbered: parts("The title of a preface, an introduction or a generated page."),
  },
  "How titles are put together, each from a list of parts.",
);

const Introduction = options(
  {
    outline: flag("Whether it lists the chapter's sections."),
    outlineTitle: parts("The heading of that list."),
    outlineObjectives: flag("Whether that list has each section's learning objectives."),
    before: selector("What stands beside the outline, before the introduction's text."),
  },
  "How a chapter's opening page is laid out.",
);

const Objectives = options(
  {
    select: selector("What holds a section's learning objectives."),
    show: oneOf(
      ["plain", "titled", "numbered", "discard"],
      "Whether they stay as they are, get a heading, get a heading and numbers, or are removed.",
    ),
    title: parts("Their heading."),
    number: Type.String({ description: "The number of each, from `%{chapter}`, `%{section}` and `%{count}`." }),
    keepOthers: flag("Keeps the abstract of a page that is no section, such as a preface."),
    appendixes: flag("Whether an appendix's objectives are treated likewise."),
  },
  "How the learning objectives of a section are shown.",
);

const order = oneOf(
  ["source", "chapter", "final", "reading"],
  "When they are counted: as they were written (`source`), after the chapter's generated pages are made (`chapter`), " +
    "or after its solutions have left it (`final`). `reading` is like `final`, and then counts on in the answer key.",
);

const captioned = {
  number: Counter,
  order,
  caption: parts("The caption, from `%{number}`, `%{title}` and `%{caption}`."),
  appendixCaption: parts("The caption in an appendix, if it differs."),
  unnumberedCaption: parts("The caption of one that has no number."),
};

const Figures = options(
  {
    ...captioned,
    wrapUnnumbered: flag("Whether a figure with neither number nor caption gets its frame too."),
    subfigureLetter: Type.String({ description: "Letters the subfigures of a figure in this form: `(a)`, `A`." }),
  },
  "How figures are numbered and captioned.",
);

const Tables = options(
  {
    ...captioned,
    untouched: selector("Tables that are left as they are."),
    wrapUnnumbered: flag("Whether a table without a number gets its frame too."),
    titleInCaption: flag("Leaves a numbered table's title in its `%{caption}`, with a divider after the first part."),
    captionOnTop: Type.Unsafe<boolean | "numbered">({
      enum: [true, false, "numbered"],
      description: "Puts the caption before every table, or before those that have a number.",
    }),
    containers: Type.Array(word("A class."), {
      description: "A table of such a class is in an `os-CLASS-container`. `a.b` asks for two.",
    }),
  },
  "How tables are numbered and captioned.",
);

const numbered = {
  number: Counter,
  order,
  title: parts("Shows the number, which is `%{number}`."),
  appendixes: flag("Whether those in appendixes are numbered too."),
};

const Examples = options(
  {
    ...numbered,
    appendixTitle: parts("The heading in an appendix, if it differs."),
    inlineTitles: flag("Leaves the title of a paragraph in an example inline, not a heading."),
  },
  "How examples are numbered and headed.",
);

const Lessons = options(
  {
    unnumberedUnits: Type.String({ format: "regex", description: "A unit whose title matches this has no number." }),
    unnumberedChapters: Type.String({
      format: "regex",
      description: "A chapter whose title matches this has no number. Nor has the first chapter of a unit.",
    }),
  },
  "Numbers chapters as the lessons of their unit (`2.3`), and their pages from nought (`2.3.0`).",
);

const Unnumbered = options(
  {
    within: selector("The elements in which the rule holds. Without it, the rule holds anywhere."),
    select: selector("What gets no number there."),
  },
  "Figures, tables, examples, exercises or equations that get no number.",
);

const Openings = options(
  {
    elements: selector("Where a picture or table that opens one is marked."),
    inlineLists: selector("Where a numbered list that opens one is marked."),
  },
  "Marks problems and solutions whose first element cannot share a line with their number.",
);

const SectionRule = options(
  {
    heading: parts("A heading that takes the place of its title, made from `%{title}` and the page's `%{number}`."),
    keepTitle: flag("Keeps its own title below the heading."),
    prefix: text("Goes before the words of its title."),
  },
  "The fixed heading of one kind of section.",
);

const Allow = options(
  {
    iframes: flag("With `false`, each iframe is an error."),
    simulationLinks: flag("With `false`, each link to a simulation is an error."),
    missingExercises: flag("With `false`, an exercise that could not be fetched is an error."),
  },
  "What the book may hold.",
);

const Index = options(
  {
    symbols: Type.String({ format: "regex", description: "A term whose start matches this is listed under Symbols." }),
    sortLikeEnki: flag("Keeps enki's order of glossary terms, in which leading white space and formulas count oddly."),
    dropLookalikes: flag(
      "Leaves out, with a warning, a term that differs from an earlier one only by an invisible character.",
    ),
    collation: Type.String({ pattern: LANGUAGE, description: "The alphabet's language, if not the book's." }),
  },
  "How indexes and glossaries are sorted.",
);

const Citations = options(
  {
    endnotes: flag("Numbers the citations that link to notes in a section of references, and those notes."),
    footnotes: selector(
      "Footnotes that are references. They are counted apart, and a generated page can collect them.",
    ),
    separator: Type.String({ description: "Stands between two citations that follow each other." }),
  },
  "Citations. A generated page of the kind `citations` lists the references inside them.",
);

const Labels = Type.Record(
  Type.String(),
  Type.Record(Type.String(), Type.Union([Type.String(), Type.Record(Type.String(), Type.String())])),
  {
    propertyNames: { pattern: LANGUAGE },
    description: "Words to add or replace, by language. Each is a text, or a text for each grammatical case.",
  },
);

const Note = Type.Unsafe<Text | NoteRule>(
  either(
    { type: "object", not: { minProperties: 1, propertyNames: { pattern: LANGUAGE } } },
    NoteRule,
    text("The note's label."),
  ),
);

const pages = (description: string) => Type.Array(GeneratedPage, { description });

/** A style's config, once `extends` has been followed. */
export const StyleConfig = options(
  {
    extends: word("The style that this one changes. The default is `base`."),
    description: Type.String({ description: "What the style is for." }),
    labels: Labels,
    titles: Titles,
    lessons: Lessons,
    introduction: Introduction,
    objectives: Objectives,
    figures: Figures,
    tables: Tables,
    examples: Examples,
    equations: options(numbered, "How displayed equations are numbered."),
    notes: Type.Record(Type.String(), Note, {
      propertyNames: { pattern: "^\\S+$" },
      description: "For each class of notes, the label that heads them or a fuller rule.",
    }),
    otherNotes: oneOf(
      ["titled", "untouched", "ignored"],
      "What becomes of a note whose class is not in `notes`. One without a class is titled unless they are `ignored`.",
    ),
    exercises: bySelector(
      ExerciseRule,
      "Rules for exercises, by a selector for the place that they stand in. The nearest place round an exercise wins.",
    ),
    questions: Questions,
    sections: bySelector(SectionRule, "Sections that stay where they are, and get a fixed heading."),
    pageTitles: Type.Record(Type.String(), text("A title."), {
      description: "A fixed title for the pages of each class. A page's own title becomes its subtitle.",
    }),
    openings: Openings,
    unnumbered: Type.Array(Unnumbered, { description: "What stays unnumbered, beside the class `unnumbered`." }),
    discard: Type.Array(selector("What is removed."), { description: "What is removed before anything else." }),
    addClasses: bySelector(word("A class."), "Classes that are added before anything else."),
    removeClasses: bySelector(word("A class."), "Classes that are removed before anything else."),
    ignoreClasses: Type.Array(word("A class."), {
      description: "Classes of sections, notes and exercises that need no rule. It adds to the extended style's list.",
    }),
    rename: bySelector(Type.String({ pattern: "^[a-z][a-z0-9]*$" }), "New names for elements, once titles are made."),
    sectionPages: pages("What is gathered at the end of each section."),
    chapterPages: pages("The generated pages at the end of each chapter."),
    bookPages: pages("The generated pages at the end of the book."),
    links: bySelector(
      text("From `%{number}`, `%{title}` and `%{label}`."),
      "The texts of links that have none, by a selector for their target. The last one that fits wins.",
    ),
    contentsLikeEnki: flag("Gives the contents the empty attributes that OpenStax's metadata files have."),
    index: Index,
    citations: Citations,
    footnotes: oneOf(["arabic", "roman", "untouched"], "The numerals of footnotes."),
    allow: Allow,
    directions: Type.Array(word("A direction's name."), {
      description: "Named operations that the other keys cannot state. [Styles](styles.md#directions) lists them.",
    }),
    brand: Brand,
    print: PrintDesign,
  },
  "These keys stand at the top level of a config.",
);
export type StyleConfig = Static<typeof StyleConfig>;

export const styleSchema: TSchema = { ...StyleConfig, $defs: definitions };
