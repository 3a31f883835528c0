import { problem } from "../../diagnostics/index.ts";

export const unconvertedElement = problem<{ name: string }>("unconverted-element", {
  severity: "warning",
  about: "An element has no form in the finished book, so only its text is kept.",
  message: ({ name }) => `<${name}> is not an element that can be shown. Its text is kept, without formatting.`,
  hint: "Check the spelling and the prefix of its name, or use a CNXML element in its place.",
});

export const unsafeAddress = problem<{ address: string }>("unsafe-address", {
  severity: "warning",
  about: "A link or media address would run a script in the reader's browser, and is left out.",
  message: ({ address }) => `The address "${address.slice(0, 60)}" could run a script, so it is left out.`,
  hint: "Use an https:// address, or a file of the repository.",
});

export const replacedExercise = problem<{ text: string }>("replaced-exercise-content", {
  severity: "warning",
  about: "An exercise holds other content beside the link to an embedded exercise, which takes its place.",
  message: ({ text }) =>
    `The embedded exercise takes the place of this one, so "${text.replace(/(?<=^.{40}).+/u, "…")}" is not shown.`,
  hint: "Leave only the link in the exercise, or move the link out of it.",
});

export const unknownSymbol = problem<{ name: string }>("unknown-math-symbol", {
  severity: "warning",
  about: "An empty csymbol names an operator that has no known sign, so its name is shown.",
  message: ({ name }) => `There is no sign for the symbol "${name}", so the formula shows that name.`,
  hint: "Write the sign inside the csymbol, or check the spelling of its definitionURL after the #.",
});
