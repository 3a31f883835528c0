import { problem } from "../../diagnostics/index.ts";
import { didYouMean } from "../../diagnostics/suggest.ts";

export const languageWithoutWords = problem<{ language: string; known: string[] }>("language-without-words", {
  severity: "warning",
  about: "Neither Nisaba nor the book's style has words for the book's language, so English ones are used.",
  message: ({ language }) =>
    `Nisaba has no words for the language "${language}", so those that it adds are in English.`,
  hint: ({ language, known }) =>
    `It has words for ${known.join(", ")}. Give yours in a style, under "labels" and "${language}".`,
});

export const unknownWord = problem<{ key: string; suggestion: string | undefined }>("unknown-word", {
  severity: "warning",
  about: "A style's labels replace a word of the group book, site or accessibility that Nisaba does not have.",
  message: ({ key }) => `Nisaba has no word "${key}", so this label has no effect.`,
  hint: ({ suggestion }) => didYouMean(suggestion, "content/languages/en.ts lists the words."),
});
