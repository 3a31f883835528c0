import type { StepDeclaration } from "../../schemas/step.ts";

export const declaration: StepDeclaration = {
  name: "disassemble",
  description: "Splits the linked book into one XHTML file a page, and points links at those files.",
  scope: "book",
  inputs: {
    link: { from: "link", files: ["{book}.linked.xhtml"] },
    "bake-meta": { from: "bake-meta", files: ["{book}.baked-metadata.json"] },
  },
  outputs: [
    { files: "{book}.disassembled-metadata.json", rules: ["schema:disassembled-metadata", "listed-pages"] },
    { files: "*@*.xhtml", rules: ["well-formed", "unique-ids", "page-links"] },
  ],
  reuses: { across: ["link"], reads: ["*.xhtml"] },
  memoryMb: 1024,
  timeoutSeconds: 300,
};
