import type { StepDeclaration } from "../../schemas/step.ts";

export const declaration: StepDeclaration = {
  name: "assemble",
  description: "Converts a book's pages to XHTML and joins them, with their exercises, in one file.",
  scope: "book",
  inputs: {
    "fetch-metadata": {
      from: "fetch-metadata",
      files: ["!(resources)/**/*", "*.xml", "h5p.json", "page-uuids.json"],
      except: "unread-pages.json",
      digests: true,
    },
    "fetch-exercises": { from: "fetch-exercises", files: ["exercises.json"], optional: true },
  },
  outputs: [
    { files: "{book}.assembled.xhtml", rules: ["well-formed", "unique-ids", "no-dangling-links", "book-structure"] },
  ],
  reuses: { across: ["fetch-metadata"], reads: ["*.xhtml"] },
  memoryMb: 1024,
  timeoutSeconds: 600,
  // Outside the bundle, these cost a book without code or TeX nothing.
  image: { packages: ["highlight.js", "temml"] },
};
