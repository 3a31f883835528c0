import type { StepDeclaration } from "../../schemas/step.ts";

export const declaration: StepDeclaration = {
  name: "bake-meta",
  description: "Gives the baked book's pages their ids and slugs, and lists what other books can link to.",
  scope: "book",
  inputs: {
    assemble: { from: "assemble", files: ["{book}.assembled.xhtml"] },
    bake: { from: "bake", files: ["{book}.baked.xhtml"] },
    "assemble-meta": { from: "assemble-meta" },
  },
  outputs: [
    { files: "{book}.baked-metadata.json", rules: ["schema:baked-metadata", "unique-slugs"] },
    { files: "{book}.link-targets.json", rules: ["schema:link-targets"] },
  ],
  params: ["keepGoing", "withholdBroken"],
  reuses: { across: ["assemble", "bake"] },
  memoryMb: 1024,
  timeoutSeconds: 300,
};
