import { problem } from "../../diagnostics/index.ts";

export const missingExercise = problem<{ name: string; asked: boolean }>("missing-exercise", {
  severity: "warning",
  about: "An embedded exercise is unknown to the exercise service, or the build is offline. A placeholder is shown.",
  message: ({ name, asked }) =>
    asked ? `The exercise service does not know "${name}".` : `The exercise "${name}" was not fetched.`,
  hint: ({ asked }) =>
    asked ? "Check its nickname or tag, and that it is published." : "Build without --offline to put it in the book.",
});

export const ambiguousExercise = problem<{ name: string; found: string[] }>("ambiguous-exercise", {
  severity: "warning",
  about: "Several exercises of the service have the nickname or tag that a page embeds. The first is shown.",
  message: ({ name, found }) =>
    `The exercise service has ${found.length} exercises for "${name}" (${found.slice(0, 5).join(", ")}). The first is shown.`,
  hint: "Take the nickname or tag off all but one of them, or embed that one by a tag of its own.",
});

export const unsupportedH5p = problem<{ library: string }>("unsupported-h5p", {
  severity: "warning",
  about: "An H5P exercise is of a kind that has no form in a book. A placeholder is shown.",
  message: ({ library }) => `H5P exercises of the kind "${library}" cannot be shown in a book.`,
  hint: "Use multiple choice, true or false, fill in the blanks, an essay, or a question set of these.",
});

export const malformedH5p = problem<{ file: string; reason: string }>("malformed-h5p", {
  severity: "error",
  about: "A file of an H5P exercise cannot be read.",
  message: ({ file, reason }) => `${file} cannot be read: ${reason}`,
  hint: "Save the exercise again from the H5P editor, or mend its JSON.",
});

export const missingExercisePicture = problem<{ name: string; address: string; reason: string }>(
  "missing-exercise-picture",
  {
    severity: "warning",
    about: "A picture of an embedded exercise cannot be had.",
    message: ({ name, address, reason }) => `The picture ${address} of the exercise "${name}" is left out: ${reason}`,
    hint: "Correct the picture's address in the exercise. Until then its description is shown.",
  },
);

export const missingContext = problem<{ name: string; wanted: string }>("missing-exercise-context", {
  severity: "warning",
  about: "An embedded exercise refers to an element or a page that no book of the repository has.",
  message: ({ name, wanted }) => `The exercise "${name}" refers to "${wanted}", which is in none of the books.`,
  hint: "Correct the exercise's context-cnxfeature tag, or give the element that id.",
});

export const malformedTex = problem<{ tex: string; reason: string }>("malformed-tex", {
  severity: "warning",
  about: "A formula written in TeX cannot be read, and is shown as it was typed.",
  message: ({ tex, reason }) => `The formula "${tex.slice(0, 80)}" cannot be read: ${reason}`,
  hint: "Correct the TeX in its data-math attribute.",
});
