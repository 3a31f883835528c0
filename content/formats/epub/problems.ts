import { problem } from "../../diagnostics/index.ts";

export const svgMalformed = problem<{ picture: string; reason: string }>("svg-malformed", {
  severity: "warning",
  about: "An SVG picture is not well-formed. It goes into the EPUB as it is, where readers may not show it.",
  message: ({ picture, reason }) =>
    `The picture "${picture}" is not well-formed SVG, which makes the EPUB invalid. ${reason}`,
  hint: "Export the picture again from its drawing program.",
});
