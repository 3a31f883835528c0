import type { StepDeclaration } from "../../schemas/step.ts";

export const declaration: StepDeclaration = {
  name: "link",
  description: "Points links to other books at their pages, and gathers what the formats need of the publisher.",
  scope: "book",
  inputs: {
    bake: { from: "bake", files: ["{book}.baked.xhtml", "{book}.baked-print.xhtml"] },
    "bake-meta": { from: "bake-meta", books: "linked" },
    publisher: {
      from: "fetch",
      files: ["repository/META-INF/publication.yaml", "repository/styles/**", "repository/fonts/**"],
    },
  },
  outputs: [
    { files: "{book}.linked.xhtml", rules: ["book-links"] },
    { files: "{book}.linked-print.xhtml", rules: ["book-links"], optional: true },
    { files: "{book}.publishing.json", rules: ["schema:publishing"], optional: true },
  ],
  params: ["pageUrl"],
  reuses: { across: ["bake"], reads: ["*.xhtml"] },
  memoryMb: 1024,
  timeoutSeconds: 300,
  image: { assets: ["content/bake/styles/house"] },
};
