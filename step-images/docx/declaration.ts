import type { StepDeclaration } from "../../schemas/step.ts";
import { FORMAT_INPUTS, STAMPED_LAST } from "../runtime/format-inputs.ts";

export const declaration: StepDeclaration = {
  name: "docx",
  description: "Makes a Word document of each page.",
  scope: "book",
  inputs: { ...FORMAT_INPUTS, templates: { from: "fetch", files: ["repository/templates/*"] } },
  // A book without pages is only worth a warning.
  outputs: [
    { files: "{book}/*.docx", rules: ["office-package", "word-references", "document-for-each-page"], optional: true },
  ],
  params: ["pageUrl"],
  reuses: STAMPED_LAST,
  memoryMb: 1536,
  timeoutSeconds: 900,
  delivers: { format: "docx", folder: "docx", title: "Word", download: "page" },
  image: { packages: ["sharp"] },
};
