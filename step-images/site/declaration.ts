import type { StepDeclaration } from "../../schemas/step.ts";
import { ownResources } from "../runtime/listings.ts";
import { DOWNLOADS } from "./downloads.ts";

export const declaration: StepDeclaration = {
  name: "site",
  description: "Makes a static site of the web archive, with search, and offers the other formats for download.",
  scope: "book",
  inputs: {
    jsonify: {
      from: "jsonify",
      files: ["contents/+([^:]).json", "contents/*:*.json", "resources/**"],
      namesOnly: true,
      but: ["contents/*"],
    },
    "fetch-metadata": ownResources(["resources.json", "covers.json"], ["resources/+([0-9a-f])"]),
    pictures: { from: "pictures", files: ["{book}.pictures.json"] },
    "picture-files": { from: "pictures", files: ["screen/*"], namesOnly: true },
    // For what the archive does not have: the credits, the brand, and the source line of what is warned of.
    link: { from: "link", files: ["{book}.linked.xhtml", "{book}.publishing.json"] },
    ...Object.fromEntries(DOWNLOADS.map(({ name }) => [name, { from: name, optional: true }])),
  },
  outputs: [
    { files: "{book}/index.html", rules: ["site-links"] },
    { files: "{book}/pages/*.html", rules: ["site-links"], optional: true },
    { files: "{book}/**" },
  ],
  reuses: {
    across: ["jsonify", "fetch-metadata", "link", "pictures", "picture-files", ...DOWNLOADS.map(({ name }) => name)],
    reads: ["*/pages/*"],
  },
  memoryMb: 1024,
  timeoutSeconds: 300,
  delivers: { format: "site", folder: "site", title: "Site" },
  image: {
    assets: ["content/formats/site/browser", "content/formats/web/styles"],
    packages: [
      "@fontsource-variable/source-sans-3",
      "@fontsource-variable/source-serif-4",
      "@fontsource/stix-two-math",
      "@orama/stemmers",
      "minisearch",
      "sharp",
    ],
  },
};
