import { problem } from "../../diagnostics/index.ts";
import { didYouMean, nearest } from "../../diagnostics/suggest.ts";

export const recipeWarning = problem<string>("recipe-warning", {
  severity: "warning",
  about: "The book's recipe found something that it wants the author to look at.",
  message: (message) => message,
});

export const recipeFailed = problem<{ reason: string; where?: string; hint?: string }>("recipe-failed", {
  severity: "error",
  about: "The style's recipe threw an error. The message has the recipe's line, and the place is that of the element.",
  message: ({ reason, where }) => `The recipe failed${where ? ` at ${where}` : ""}: ${reason}`,
  hint: ({ hint }) => hint,
});

export const invalidRecipe = problem<{ reason: string; hint?: string }>("invalid-recipe", {
  severity: "error",
  about: "The file of a style or recipe cannot be read, or does not export a recipe.",
  message: ({ reason }) => reason,
  hint: ({ hint }) => hint,
});

export const recipesNotAllowed = problem<string>("recipes-not-allowed", {
  severity: "error",
  about: "The book's style is code from its repository, and this installation does not run such code.",
  message: (style) => `The style "${style}" is a recipe, and recipes from a book's repository may not run here.`,
  hint: "Write the style as a YAML config, or ask the operator to run the steps in containers. A fork's recipe never runs.",
});

export const unknownStyle = problem<{ style: string; known: string[] }>("unknown-style", {
  severity: "warning",
  about: "A book names a style that neither Nisaba nor the repository has.",
  message: ({ style }) => `There is no style "${style}", so the book gets the style "default".`,
  hint: ({ style, known }) =>
    didYouMean(
      nearest(style, known),
      `Add styles/${style}.yaml to the repository, or name one of these: ${known.join(", ")}.`,
    ),
});

export const unlabelledLink = problem<string>("unlabelled-link", {
  severity: "warning",
  about: "A link has no text of its own, and the style has no label for what it leads to.",
  message: (text) => `This link has no text, and its target has no number, so it reads "${text}".`,
  hint: "Write the link's text between <link> and </link>.",
});

export const linkToDroppedContent = problem<boolean>("link-to-dropped-content", {
  severity: "warning",
  about: "A link leads to something that the style leaves out of the book, such as a solution for teachers.",
  message: (kept) =>
    `The style leaves out what this link leads to, so ${kept ? "it leads to where that stood" : "only its text is kept"}.`,
  hint: "Link to something that readers see, or remove the link.",
});

export const faultInInput = problem<string>("fault-in-bake-input", {
  severity: "warning",
  about: "The file given to `nisaba bake` has a repeated id or a link that leads nowhere, and so has the baked file.",
  message: (fault) => `${fault} The input had this fault already.`,
});

export const faultOfRecipe = problem<string>("fault-in-bake-output", {
  severity: "error",
  about: "A recipe run by `nisaba bake` repeated an id, or made a link that leads nowhere. A build would stop there.",
  message: (fault) => `${fault} The input did not have this fault.`,
  hint: "Mend the recipe. Its copy() and paste() keep ids unique, where the raw node's clone() does not.",
});
