import type { StepDeclaration } from "../../schemas/step.ts";

export const declaration: StepDeclaration = {
  name: "link",
  description: "Points links to other books at their pages.",
  scope: "book",
  inputs: {
    bake: { from: "bake", files: ["{book}.baked.xhtml", "{book}.baked-print.xhtml"] },
    "bake-meta": { from: "bake-meta", books: "linked" },
  },
  outputs: [
    { files: "{book}.linked.xhtml", rules: ["book-links"] },
    { files: "{book}.linked-print.xhtml", rules: ["book-links"], optional: true },
  ],
  params: ["pageUrl"],
  memoryMb: 1024,
  timeoutSeconds: 300,
};
