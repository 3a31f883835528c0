import type { StepDeclaration } from "../../schemas/step.ts";
import { FORMAT_INPUTS, STAMPED_LAST } from "../runtime/format-inputs.ts";

export const declaration: StepDeclaration = {
  name: "pptx",
  description: "Makes a deck of slides for each chapter.",
  scope: "book",
  inputs: { ...FORMAT_INPUTS, templates: { from: "fetch", files: ["repository/templates/*"] } },
  outputs: [{ files: "{book}/*.pptx", rules: ["office-package", "titled-slides"] }],
  params: ["pageUrl"],
  reuses: STAMPED_LAST,
  memoryMb: 1536,
  timeoutSeconds: 900,
  delivers: { format: "pptx", folder: "pptx", title: "PowerPoint", download: "chapter" },
  image: { packages: ["sharp"] },
};
