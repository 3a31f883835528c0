import type { StepDeclaration } from "../../schemas/step.ts";
import { declaration as pdf } from "../pdf/declaration.ts";
import { FORMAT_INPUTS } from "../runtime/format-inputs.ts";

// It states no version and no date, so a commit that changes nothing in it leaves it cached.
const { commit: _, ...unstamped } = FORMAT_INPUTS;

export const declaration: StepDeclaration = {
  name: "print",
  description: "Typesets a book for a printer: its pages with bleed and crop marks, and its cover with the spine.",
  scope: "book",
  inputs: { ...unstamped, design: { from: "fetch", files: ["repository/styles/**", "repository/fonts/**"] } },
  outputs: [
    { files: "{book}.pdf", rules: ["complete-pdf"] },
    { files: "{book}.cover.pdf", rules: ["complete-pdf"] },
  ],
  params: ["pageUrl"],
  memoryMb: pdf.memoryMb,
  timeoutSeconds: pdf.timeoutSeconds,
  delivers: { format: "print", folder: "print", title: "Print edition" },
  image: pdf.image,
};
