import type { StepDeclaration } from "../../schemas/step.ts";
import { declaration as pdf } from "../pdf/declaration.ts";
import { UNSTAMPED_INPUTS } from "../runtime/format-inputs.ts";

export const declaration: StepDeclaration = {
  name: "print",
  description: "Typesets a book for a printer: its pages with bleed and crop marks, and its cover with the spine.",
  scope: "book",
  inputs: { ...UNSTAMPED_INPUTS, design: { from: "fetch", files: ["repository/styles/**", "repository/fonts/**"] } },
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
