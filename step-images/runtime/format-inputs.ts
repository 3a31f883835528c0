import type { Reusing, StepInput } from "../../schemas/step.ts";
import { ownResources } from "./listings.ts";

/**
 * The inputs of a step that calls `readBookSource`, for a format that states no version and no date. It also needs the
 * parameter `pageUrl`.
 */
export const UNSTAMPED_INPUTS: Record<string, StepInput> = {
  book: { from: "link", files: ["{book}.linked-print.xhtml", "{book}.publishing.json"] },
  metadata: { from: "bake-meta", files: ["{book}.baked-metadata.json"] },
  resources: ownResources(["resources.json", "covers.json"], ["resources/*"]),
  pictures: { from: "pictures" },
};

/** And for one that does. */
export const FORMAT_INPUTS: Record<string, StepInput> = {
  ...UNSTAMPED_INPUTS,
  commit: { from: "fetch", files: ["commit.json"] },
};

/** For a step that is wrapped in `stampedLast`. Its notes are small, and save so much that every worker gets them. */
export const STAMPED_LAST: Reusing = { across: ["commit"], reads: ["**"], shared: true };
