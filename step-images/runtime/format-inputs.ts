import type { StepInput } from "../../schemas/step.ts";

/** The inputs of a step that calls `readBookSource`. It also needs the parameter `pageUrl`. */
export const FORMAT_INPUTS: Record<string, StepInput> = {
  book: { from: "link", files: ["{book}.linked-print.xhtml", "{book}.publishing.json"] },
  metadata: { from: "bake-meta", files: ["{book}.baked-metadata.json"] },
  resources: { from: "fetch-metadata", files: ["resources/*", "resources.json", "covers.json"] },
  commit: { from: "fetch", files: ["commit.json"] },
};
