import { problem } from "../../diagnostics/index.ts";

export const missingSheetFile = problem<{ written: string }>("missing-sheet-file", {
  severity: "error",
  about: "A style sheet for the web archive names a font, a picture or another sheet that is not in its folder.",
  message: ({ written }) => `The style sheet needs "${written}", which is not in the folder of the style sheets.`,
  hint: "Put the file beside the sheet or in a folder below it, or correct the address.",
});

export const unusedSheet = problem<{ names: string[] }>("unused-web-sheet", {
  severity: "warning",
  about: "A file in `styles/` is named like a style sheet for the web archive, but no book has that style.",
  message: "No book uses this style sheet.",
  hint: ({ names }) => `A book takes the sheet that is named after its style: ${names.join(", ")}.`,
});
