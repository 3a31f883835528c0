import { problem } from "../../diagnostics/index.ts";

const NO_CLAIM = "so the PDF is not marked as accessible (PDF/UA)";

export const pdfMissingAlt = problem<{ picture: string }>("pdf-missing-alt", {
  severity: "warning",
  about: "A picture has no alt text. The PDF is written, but without the claim to be PDF/UA.",
  message: ({ picture }) => `The picture "${picture}" has no alt text, ${NO_CLAIM}.`,
  hint: "Say what the picture shows in the alt attribute of its media element.",
});

export const pdfMissingGlyph = problem<{ characters: string[] }>("pdf-missing-glyph", {
  severity: "warning",
  about: "No font has a character, which is printed as a box. The PDF is written, but without the claim to be PDF/UA.",
  message: ({ characters }) => {
    const more = characters.length > 5 ? ` and ${characters.length - 5} more` : "";
    return `No font has ${characters.slice(0, 5).map(describeCharacter).join(", ")}${more}, ${NO_CLAIM}.`;
  },
  hint: ({ characters }) =>
    characters.every((character) => /\p{Co}/u.test(character))
      ? "A private-use character has a meaning only in the font that it was typed in. Put the real character in its place."
      : "Put a font that has it (.ttf or .otf) into the folder fonts/ of the repository.",
});

function describeCharacter(character: string): string {
  const number = `U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}`;
  return /\p{C}/u.test(character) ? number : `"${character}" (${number})`;
}

export const pdfUnreadablePicture = problem<{ picture: string; reason: string }>("pdf-unreadable-picture", {
  severity: "warning",
  about: "A picture's file is damaged. In the PDF, its alt text and a link to the web stand in its place.",
  message: ({ picture, reason }) => `The PDF has a link in place of the picture "${picture}": ${reason}.`,
  hint: "Open the picture in an image editor, and save it again as PNG or JPEG.",
});

export const pdfHtmlInSvg = problem<{ picture: string }>("pdf-html-in-svg", {
  severity: "warning",
  about: "An SVG picture holds HTML (a foreignObject), which the PDF does not show.",
  message: ({ picture }) => `The PDF leaves out the HTML in the picture "${picture}", so labels may be missing.`,
  hint: "Export the picture with plain SVG text, or as PNG.",
});

export const pdfNotAccessible = problem<{ reason: string }>("pdf-not-accessible", {
  severity: "warning",
  about: "Something else stands in the way of PDF/UA, such as text in an SVG picture that no font can show.",
  message: ({ reason }) => `The typesetter reports that ${reason}, ${NO_CLAIM}.`,
  hint: "For an SVG picture, turn its text into outlines, or put its font into the folder fonts/ of the repository.",
});

export const pdfUnusableFont = problem<{ reason: string }>("pdf-unusable-font", {
  severity: "warning",
  about: "A file in the repository's folder fonts/ cannot be embedded in a PDF, and is not used.",
  message: ({ reason }) => `This font is not used, because ${reason}.`,
  hint: "Put the font's static TrueType (.ttf) or OpenType (.otf) files into fonts/.",
});

export const pdfUnknownFont = problem<{ family: string; role: string; known: string[] }>("pdf-unknown-font", {
  severity: "error",
  about: "The style's print design names a font family that is not there, or one for formulas that cannot set them.",
  message: ({ family, role }) => `The style's print.fonts.${role} is "${family}", but there is no such ${role} font.`,
  hint: ({ known }) => `Put its files into the folder fonts/ of the repository, or take one of: ${known.join(", ")}.`,
});

export const pdfPageTooSmall = problem<{ width: number; height: number }>("pdf-page-too-small", {
  severity: "error",
  about: "The style's page size and margins leave too little room for text.",
  message: ({ width, height }) =>
    `The style's print.pageSize and print.margins leave ${Math.round(width)} by ${Math.round(height)} points for the text.`,
  hint: "Leave at least 144 points (2 in, 51 mm) each way.",
});

export const pdfFormulaAsText = problem<{ reason: string }>("pdf-formula-as-text", {
  severity: "warning",
  about: "The typesetter fails at a formula, so the PDF has it as one line of text.",
  message: ({ reason }) => `The PDF has this formula as one line of text, because the typesetter reports: ${reason}.`,
  hint: "Write the formula in a simpler way, or in several parts.",
});

export const pdfFormulaTooHigh = problem("pdf-formula-too-high", {
  severity: "warning",
  about: "A formula is much higher than the page and has no rows to break between, so it is set very small.",
  message: "This formula is much higher than the page, so the PDF has it in very small type.",
  hint: "Write it in several parts, or as the rows of an mtable.",
});

export const pdfUnknownCss = problem<{ picture: string; css: string }>("pdf-unknown-css", {
  severity: "warning",
  about: "An SVG picture uses CSS that the PDF cannot follow, so parts of it may be black or missing.",
  message: ({ picture, css }) =>
    `The PDF cannot follow ${css} in the picture "${picture}", so parts of it may be black or missing.`,
  hint: "Export the picture with plain colours and lengths, or as PNG.",
});

export const pdfFailed = problem<{ reason: string }>("pdf-failed", {
  severity: "error",
  about: "The typesetter fails at something in the book that is neither a picture nor a formula.",
  message: ({ reason }) => `The PDF cannot be made, because the typesetter reports: ${reason}.`,
  hint: "This is a fault of Nisaba's. Please report it with the book.",
});

export const printLowResolution = problem<{ picture: string; dpi: number; needed: number; unnamed: number }>(
  "print-low-resolution",
  {
    severity: "warning",
    about: "A picture is printed with fewer than 200 dots per inch, and will look blurred. The worst 200 are named.",
    message: ({ picture, dpi }) => `The picture "${picture}" is printed at ${dpi} dpi, and needs at least 200.`,
    hint: ({ needed, unnamed }) =>
      `Use a file that is at least ${needed} pixels wide, or give the image a smaller print-width.` +
      (unnamed > 0 ? ` Another ${unnamed} such pictures are not named.` : ""),
  },
);
