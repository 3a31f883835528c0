import type { StepDeclaration } from "../../schemas/step.ts";

export const declaration: StepDeclaration = {
  name: "assemble-meta",
  description: "Lists the abstract and the date of each page.",
  scope: "book",
  inputs: { assemble: { from: "assemble" } },
  outputs: [{ files: "{book}.assembled-metadata.json", rules: ["schema:assembled-metadata"] }],
  memoryMb: 1024,
  timeoutSeconds: 300,
};
