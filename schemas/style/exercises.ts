import { type Static, Type } from "@sinclair/typebox";
import { Counter, flag, oneOf, options, parts, selector, text, word } from "./common.ts";

const solutions = oneOf(
  ["stay", "linked", "discard", "chapter", "book"],
  "Where solutions go. With `linked` they stay, and the numbers of problem and solution link to each other. " +
    "`chapter` and `book` mean the generated page of the kind `solutions` there.",
);

export const ExerciseRule = options(
  {
    number: Type.Unsafe<Counter | false>({ ...Counter, type: ["object", "boolean"], not: { const: true } }),
    order: oneOf(["source", "final"], "Whether they are numbered where they were written, or where they end up."),
    appendixes: flag("Whether the rule holds outside chapters too."),
    solutions,
    keep: oneOf(["all", "odd", "even"], "The exercises whose solutions are kept."),
    heading: parts("Goes before the problem, in place of the exercise's own title."),
    problem: parts("Starts the problem. A part `a.…` links to the solution."),
    solution: parts("Starts the solution. A part `a.…` links to the problem."),
    commentary: parts("Starts a commentary, whose own title is `%{title}`."),
    class: word("A class that each exercise gets."),
    markSolved: flag("Whether an exercise with a solution gets the class `os-hasSolution`."),
    markDiscarded: flag("Whether one that loses its solution by `keep` gets the class `os-hasSolution-trashed`."),
    discard: selector("What is removed from each exercise."),
    untouched: flag("Leaves these exercises as they are."),
  },
  "How the exercises in one kind of place are numbered, and where their solutions go.",
);
export type ExerciseRule = Static<typeof ExerciseRule>;

export const NoteRule = options(
  {
    label: text("The title of every note of this class. The note's own title becomes its subtitle."),
    within: selector("Makes the rule hold only there. The first rule that fits a note is taken."),
    number: Counter,
    numberOf: selector("Takes the number of the nearest sibling before it that matches, and is not counted."),
    title: parts("The heading, from `%{label}`, `%{number}` and `%{title}`."),
    subtitle: Type.Unsafe<boolean | "untouched">({
      enum: [true, false, "untouched"],
      description: "Whether the note's own title becomes a subtitle, is dropped, or stays as it is.",
    }),
    solutions,
    exercises: ExerciseRule,
  },
  "How the notes of one class are headed and numbered.",
);
export type NoteRule = Static<typeof NoteRule>;

export const Questions = options(
  {
    answerLetters: oneOf(
      ["none", "only", "with-solution"],
      "Whether the letter of the right choice is the solution, or goes before the written one.",
    ),
    letterSuffix: Type.String({
      description: "What follows that letter. By default it is a full stop, and only where a written solution follows.",
    }),
    letterCase: oneOf(["lower", "upper"], "The case of that letter."),
    partLetter: Type.String({ description: "Makes one exercise of several questions, each marked so: `(a)`, `A.`." }),
  },
  "Exercises from the exercise service or from H5P.",
);
