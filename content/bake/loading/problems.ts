import { problem } from "../../diagnostics/index.ts";

export const languageWithoutWords = problem<{ language: string; known: string[] }>("language-without-words", {
  severity: "warning",
  about: "Neither Nisaba nor the book's style has words for the book's language, so English ones are used.",
  message: ({ language }) =>
    `Nisaba has no words for the language "${language}", so those that it adds are in English.`,
  hint: ({ language, known }) =>
    `It has words for ${known.join(", ")}. Give yours in a style, under "labels" and "${language}".`,
});
