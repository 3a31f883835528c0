import { problem } from "../diagnostics/index.ts";

export const recipeWarning = problem<string>("recipe-warning", {
  severity: "warning",
  about: "The book's recipe found something that it wants the author to look at.",
  message: (message) => message,
});
