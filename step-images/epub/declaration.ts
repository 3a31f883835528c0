import type { StepDeclaration } from "../../schemas/step.ts";
import { FORMAT_INPUTS, STAMPED_LAST } from "../runtime/format-inputs.ts";

export const declaration: StepDeclaration = {
  name: "epub",
  description: "Makes an EPUB 3 book.",
  scope: "book",
  inputs: FORMAT_INPUTS,
  outputs: [{ files: "{book}.epub", rules: ["epub-package"] }],
  params: ["pageUrl"],
  reuses: STAMPED_LAST,
  memoryMb: 1536,
  timeoutSeconds: 900,
  delivers: { format: "epub", folder: "epub", title: "EPUB", download: "book" },
  image: { assets: ["content/formats/epub/styles"], packages: ["sharp"] },
};
